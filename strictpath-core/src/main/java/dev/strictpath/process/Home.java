package dev.strictpath.process;

import dev.strictpath.internal.parse.Printable;
import dev.strictpath.internal.parse.RawNames;
import dev.strictpath.internal.parse.Warnings;
import dev.strictpath.roots.TempBoundary;
import java.io.IOException;
import java.nio.file.Path;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;

/** The directory that is one child's {@code HOME} and {@code TMPDIR}. */
final class Home {
  private final TempBoundary<Home> directory;
  private final Path location;

  Home() throws IOException {
    directory = TempBoundary.create("strictpath-home-");
    location = directory.boundary().root().interopPath();
  }

  Path location() {
    return location;
  }

  /** Takes the quick way, for most programs leave it empty. */
  boolean removeIfEmpty() {
    return RawNames.isText(location) && location.toFile().delete();
  }

  /** Removes it, and tries again each second for as long as a process may be filling it. */
  void remove(BooleanSupplier inUse) {
    while (true) {
      boolean contested = inUse.getAsBoolean();
      try {
        directory.close();
        return;
      } catch (IOException e) {
        if (!contested) {
          Warnings.warn(Printable.escape("Could not remove " + location + ": " + e));
          return;
        }
      }
      LockSupport.parkNanos(TimeUnit.SECONDS.toNanos(1));
    }
  }
}
