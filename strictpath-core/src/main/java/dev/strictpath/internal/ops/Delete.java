package dev.strictpath.internal.ops;

import dev.strictpath.internal.io.Directory;
import dev.strictpath.internal.io.TemporaryNames;
import dev.strictpath.internal.parse.Platform;
import java.io.IOException;
import java.nio.file.AtomicMoveNotSupportedException;
import java.nio.file.DirectoryNotEmptyException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;

/**
 * Deletes entries and trees. A link is deleted, never entered.
 *
 * <p>A tree can be nested deeper than any descriptor limit, so only the top directory and the
 * deepest ones are open, and the others are opened again on the way back. It can also be deeper
 * than any path, so a directory found that deep is renamed into the top one, where the mount allows
 * it.
 */
public final class Delete {
  private static final int MAX_OPEN = 32;

  /** Room for the longest name below a directory. */
  private static final int HEADROOM = 256;

  private record Level(Path name, int length, Listing listing) {}

  /** From the top down. */
  private final List<Level> levels = new ArrayList<>();

  /** How many levels after the first are closed. */
  private int closed;

  private final Deque<Path> raised = new ArrayDeque<>();
  private final Directory parent;
  private final Platform platform;

  private Delete(Directory parent, Platform platform) {
    this.parent = parent;
    this.platform = platform;
  }

  /** Deletes a file, a link or an empty directory. */
  public static void entry(Site site) throws IOException {
    try (Directory parent = site.openParent()) {
      parent.delete(site.name());
    }
  }

  /** As {@link #entry}, for one that the library set aside, whatever flags it has. */
  public static void own(Site site) throws IOException {
    try (Directory parent = site.openParent()) {
      DosFlags.delete(parent, site.name());
    }
  }

  /** Deletes an entry and everything below it. */
  public static void tree(Site site) throws IOException {
    try (Directory parent = site.openParent()) {
      Delete delete = new Delete(parent, site.platform());
      try {
        delete.begin(site.name(), delete.platform.length(site.location()));
        while (!delete.levels.isEmpty()) {
          delete.step();
        }
      } finally {
        for (Level level : delete.levels) {
          level.listing().close();
        }
      }
    }
  }

  /** Deletes an entry of the deepest directory, or opens it if it has entries of its own. */
  private void begin(Path name, int length) throws IOException {
    try {
      DosFlags.delete(deepest(), name);
    } catch (DirectoryNotEmptyException e) {
      if (length + HEADROOM <= platform.maxPath() || !raise(name)) {
        open(name, length);
      }
    }
  }

  private boolean raise(Path name) throws IOException {
    if (levels.size() <= 1 || !platform.renamesTrees()) {
      return false;
    }
    Path temporary = TemporaryNames.beside(name);
    try {
      deepest().rename(name, levels.get(0).listing().directory(), temporary);
    } catch (AtomicMoveNotSupportedException e) {
      return false; // it is on another mount, or in an overlay's lower layer
    }
    raised.push(temporary);
    return true;
  }

  private void open(Path name, int length) throws IOException {
    levels.add(new Level(name, length, new Listing(deepest().openDirectory(name), name)));
    if (levels.size() - closed > MAX_OPEN) {
      levels.get(++closed).listing().close();
    }
  }

  private void step() throws IOException {
    Level level = levels.get(levels.size() - 1);
    Path name = level.listing().next();
    if (name == null && levels.size() == 1) {
      name = raised.poll();
    }
    try {
      if (name != null) {
        begin(name, level.length() + 1 + platform.length(name));
      } else {
        levels.remove(levels.size() - 1).listing().close();
        reopenIfClosed();
        DosFlags.delete(deepest(), level.name());
      }
    } catch (NoSuchFileException e) {
      // Already gone, which is all that was asked.
    }
  }

  /** Goes down from the top again. A new listing shows only what is still to be deleted. */
  private void reopenIfClosed() throws IOException {
    if (closed > 0 && closed == levels.size() - 1) {
      List<Level> way = List.copyOf(levels.subList(1, levels.size()));
      levels.subList(1, levels.size()).clear();
      closed = 0;
      for (Level level : way) {
        open(level.name(), level.length());
      }
    }
  }

  private Directory deepest() {
    return levels.isEmpty() ? parent : levels.get(levels.size() - 1).listing().directory();
  }
}
