package dev.strictpath.internal.engine;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;

/**
 * Carries a failure of the caller's own stream past {@link Failures}, so that it keeps its type.
 */
final class SourceFailure extends IOException {
  private static final long serialVersionUID = 1;

  private SourceFailure(IOException original) {
    super(original);
  }

  /** Copies {@code in} to {@code out}, marking the failures that come from {@code in}. */
  static void transfer(InputStream in, OutputStream out) throws IOException {
    byte[] buffer = new byte[32 * 1024];
    while (true) {
      int count;
      try {
        count = in.read(buffer);
      } catch (IOException e) {
        throw new SourceFailure(e);
      }
      if (count < 0) {
        return;
      }
      out.write(buffer, 0, count);
    }
  }

  IOException original() {
    return (IOException) requireNonNull(getCause());
  }
}
