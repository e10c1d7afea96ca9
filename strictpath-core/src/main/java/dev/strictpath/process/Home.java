package dev.strictpath.process;

import dev.strictpath.internal.parse.Printable;
import dev.strictpath.internal.parse.RawNames;
import dev.strictpath.internal.parse.Warnings;
import dev.strictpath.roots.TempBoundary;
import java.io.IOException;
import java.nio.file.Path;

/** The directory that is one child's {@code HOME} and {@code TMPDIR}. */
final class Home {
  /** A descendant that outlives the child may still be writing. */
  private static final int TRIES = 3;

  private final TempBoundary<Home> directory;
  private final Path location;

  Home() throws IOException {
    directory = TempBoundary.create("strictpath-home-");
    location = directory.boundary().root().interopPath();
  }

  Path location() {
    return location;
  }

  void remove() {
    if (RawNames.isText(location) && location.toFile().delete()) {
      return; // most programs leave it empty
    }
    for (int tries = 1; ; tries++) {
      try {
        directory.close();
        return;
      } catch (IOException e) {
        if (tries == TRIES) {
          Warnings.warn(Printable.escape("Could not remove " + location() + ": " + e));
          return;
        }
      }
    }
  }
}
