package dev.strictpath.internal.parse;

import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.slf4j.helpers.NOPLogger;

/** Warnings that a protection is not what its user may think, which must be seen. */
public final class Warnings {
  private Warnings() {}

  /** Logs through SLF4J, or through the JDK if SLF4J has no provider and would drop it. */
  public static void warn(String message) {
    if (log() instanceof NOPLogger) {
      System.getLogger("dev.strictpath").log(System.Logger.Level.WARNING, message);
    } else {
      log().warn(message);
    }
  }

  /** Not a constant: logging needs descriptors to start, and a failed constant is never retried. */
  public static Logger log() {
    return LoggerFactory.getLogger("dev.strictpath");
  }
}
