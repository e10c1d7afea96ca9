package dev.strictpath.internal.sys;

import dev.strictpath.internal.parse.Printable;

/** Why native calls cannot be used, and what the user can do about it. */
public final class Unavailable extends Exception {
  private static final long serialVersionUID = 1;

  /** Joins both in one printable line. */
  public Unavailable(String cause, String remedy) {
    super(Printable.escape(cause + "; " + remedy));
  }

  /** Returns what the first cause of {@code failure} says, on one line. */
  public static String causeOf(Throwable failure) {
    Throwable cause = failure;
    while (cause.getCause() != null) {
      cause = cause.getCause();
    }
    return cause.toString().replaceAll("\\s+", " ").strip();
  }
}
