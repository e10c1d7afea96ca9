package dev.strictpath.internal.ops;

import java.io.IOException;

/** Work that does IO and has no result. */
public interface IoRunnable {
  /** Does the work. */
  void run() throws IOException;
}
