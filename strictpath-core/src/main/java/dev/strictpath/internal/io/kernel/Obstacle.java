package dev.strictpath.internal.io.kernel;

import dev.strictpath.internal.parse.Printable;

/** Why {@code KERNEL} cannot be used, and what the user can do about it. */
final class Obstacle extends Exception {
  private static final long serialVersionUID = 1;

  Obstacle(String cause, String remedy) {
    super(Printable.escape(cause + "; " + remedy));
  }

  /** Returns what the first cause of {@code failure} says, on one line. */
  static String causeOf(Throwable failure) {
    Throwable cause = failure;
    while (cause.getCause() != null) {
      cause = cause.getCause();
    }
    return cause.toString().replaceAll("\\s+", " ").strip();
  }
}
