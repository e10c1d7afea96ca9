package dev.strictpath.internal.ops;

import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Files;
import org.jspecify.annotations.Nullable;

/**
 * A file channel closes itself when its thread's interrupt flag is set, which would leave a file
 * truncated and unwritten. The methods of {@link Files} carry on instead, and so do these.
 */
public final class Interrupts {
  private Interrupts() {}

  /** Does {@code work} with the interrupt flag clear, and then puts the flag back. */
  public static <T extends @Nullable Object> T deferred(IoCallable<T> work) throws IOException {
    boolean interrupted = Thread.interrupted();
    try {
      return work.call();
    } finally {
      if (interrupted) {
        Thread.currentThread().interrupt();
      }
    }
  }

  /** Closes a channel, which on a server is one more request. */
  static void close(Closeable channel) throws IOException {
    deferred(
        () -> {
          channel.close();
          return true;
        });
  }
}
