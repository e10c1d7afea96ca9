package dev.strictpath.internal.ops;

import java.io.IOException;
import java.nio.file.FileSystemException;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The kernel looks a whole path up again when a network mount calls a handle stale. An operation
 * here holds each directory by itself, so it has to start again.
 */
public final class StaleHandles {
  private static final int RETRIES = 2;

  private StaleHandles() {}

  /**
   * Runs {@code work}, and again if it met a stale handle, after looking up {@code sites} afresh.
   * No sites means that it cannot be repeated.
   */
  public static <T extends @Nullable Object> T retried(
      IoCallable<T> work, Supplier<List<Site>> sites) throws IOException {
    for (int retry = 0; ; retry++) {
      try {
        return work.call();
      } catch (FileSystemException e) { // never from a transfer, which may have been half done
        List<Site> used = retry < RETRIES && e.getReason() != null ? sites.get() : List.of();
        if (used.stream().noneMatch(site -> site.tree().isStale(e))) {
          throw e;
        }
        used.forEach(site -> site.tree().refresh(site.location()));
      }
    }
  }
}
