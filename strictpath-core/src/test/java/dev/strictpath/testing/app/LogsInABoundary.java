package dev.strictpath.testing.app;

import java.io.IOException;
import java.util.logging.Logger;

/** A logging configuration that opens the first boundary, under the log manager's lock. */
public final class LogsInABoundary {
  public LogsInABoundary() throws IOException {
    Report.main(new String[] {System.getProperty("root")});
  }

  public static void main(String[] args) {
    Logger.getLogger("app").fine("started");
  }
}
