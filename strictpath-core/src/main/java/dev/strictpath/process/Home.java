package dev.strictpath.process;

import dev.strictpath.internal.parse.Printable;
import dev.strictpath.internal.parse.Warnings;
import dev.strictpath.roots.TempBoundary;
import java.io.IOException;
import java.nio.file.Path;

/** The directory that is one child's {@code HOME} and {@code TMPDIR}. */
final class Home {
  /** A descendant that outlives the child may still be writing. */
  private static final int TRIES = 3;

  private final TempBoundary<Home> directory;

  Home() throws IOException {
    directory = TempBoundary.create("strictpath-home-");
  }

  Path location() {
    return directory.boundary().root().interopPath();
  }

  void remove() {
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
