package dev.strictpath.internal.io;

import java.io.Closeable;
import java.io.IOException;
import java.lang.ref.Cleaner;

/** Closes what its owner has dropped unclosed, as the JDK does for a file channel. */
public final class AutoCloser {
  private static final Cleaner CLEANER = Cleaner.create();

  private AutoCloser() {}

  /**
   * Closes {@code resource}, which must not refer to {@code owner}, once: on request, or when that
   * is gone.
   */
  public static Cleaner.Cleanable closeAfter(Object owner, Closeable resource) {
    return CLEANER.register(
        owner,
        () -> {
          try {
            resource.close();
          } catch (IOException e) {
            // Nobody is left to tell.
          }
        });
  }
}
