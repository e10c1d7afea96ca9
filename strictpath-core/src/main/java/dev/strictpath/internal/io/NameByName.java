package dev.strictpath.internal.io;

import dev.strictpath.internal.parse.Refusal;
import dev.strictpath.internal.resolve.EntryKind;
import dev.strictpath.internal.resolve.Root;
import java.io.IOException;
import java.nio.file.NoSuchFileException;
import java.nio.file.NotDirectoryException;
import java.nio.file.Path;

/** The way to a location at the levels that take it one name at a time. */
public final class NameByName {
  private NameByName() {}

  /** Opens each name from {@code top}, the open anchor, down to {@code location}. */
  public static Directory open(Directory top, Path anchor, Path location) throws IOException {
    Directory here = top;
    for (Path name : Root.namesBetween(anchor, location)) {
      try (Directory parent = here) {
        here = parent.openDirectory(name);
      }
    }
    return here;
  }

  /** Fails as the kernel would on opening this kind of entry as a directory. */
  public static void requireDirectory(EntryKind kind) throws IOException {
    switch (kind) {
      case DIRECTORY -> {}
      case MISSING -> throw new NoSuchFileException(null);
      case LINK -> throw Refusal.linkAppeared();
      case FILE, SPECIAL -> throw new NotDirectoryException(null);
    }
  }
}
