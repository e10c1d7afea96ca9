package dev.strictpath.sqlite;

import dev.strictpath.PathRejectedException.Kind;
import dev.strictpath.internal.io.IsDirectory;
import dev.strictpath.internal.parse.Refusal;
import dev.strictpath.internal.resolve.EntryKind;
import java.io.IOException;
import java.nio.file.DirectoryNotEmptyException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.NoSuchFileException;
import java.nio.file.NotDirectoryException;
import java.nio.file.Path;
import java.sql.SQLException;
import java.time.Instant;

/**
 * Changes the names in one directory as POSIX does. Each method makes all its checks before its
 * first change.
 */
record Entries(Session session, Database database, long directory) {
  /** Returns the number of a new inode that is called {@code name}. */
  long create(String name, int mode, long size) throws IOException, SQLException {
    Instant now = claim(name);
    long inode = Inodes.create(session, mode, size, now);
    Inodes.addEntry(session, directory, name, inode);
    return inode;
  }

  void link(String name, long source, String existing) throws IOException, SQLException {
    Inode file = existing(source, existing);
    if (file.kind() == EntryKind.DIRECTORY) {
      throw new IsDirectory();
    }
    claim(name);
    Inodes.addEntry(session, directory, name, file.number());
    Inodes.countNames(session, file.number(), Math.max(1, file.links()) + 1);
  }

  void delete(String name) throws IOException, SQLException {
    Inode entry = existing(directory, name);
    requireRemovable(name, entry);
    Inodes.removeEntry(session, directory, name);
    Inodes.touch(session, directory, Instant.now());
    unlinked(entry);
  }

  /** {@code location} is where the directory {@code target} was when it was opened. */
  void rename(String name, long target, Path location, String newName, boolean replaces)
      throws IOException, SQLException {
    Inode moved = existing(directory, name);
    Inode old = Inodes.find(session, target, newName);
    boolean tree = moved.kind() == EntryKind.DIRECTORY;
    if (old != null && !replaces) {
      throw new FileAlreadyExistsException(null);
    } else if (old != null && old.number() == moved.number()) {
      return;
    } else if (tree && target != directory) {
      requireOutside(moved, target, location);
    }
    if (old != null && tree != (old.kind() == EntryKind.DIRECTORY)) {
      throw tree ? new NotDirectoryException(null) : new IsDirectory();
    } else if (old != null) {
      requireRemovable(newName, old);
    }
    requireNamed(name);
    Instant now = Instant.now();
    if (!Inodes.touch(session, target, now)) {
      throw new NoSuchFileException(null);
    } else if (target != directory) {
      Inodes.touch(session, directory, now);
    }
    Inodes.removeEntry(session, directory, name);
    Inodes.countNames(session, moved.number(), Math.max(1, moved.links()));
    if (old == null) {
      Inodes.addEntry(session, target, newName, moved.number());
    } else {
      Inodes.redirectEntry(session, target, newName, moved.number());
      unlinked(old);
    }
  }

  private Instant claim(String name) throws IOException, SQLException {
    Instant now = Instant.now();
    if (Inodes.find(session, directory, name) != null) {
      throw new FileAlreadyExistsException(null);
    }
    database.room.require(session, 0);
    if (!Inodes.touch(session, directory, now)) {
      throw new NoSuchFileException(null);
    }
    return now;
  }

  private Inode existing(long parent, String name) throws IOException, SQLException {
    Inode entry = Inodes.find(session, parent, name);
    if (entry == null) {
      throw new NoSuchFileException(null);
    }
    return entry;
  }

  private void requireRemovable(String name, Inode entry) throws IOException, SQLException {
    requireNamed(name);
    if (entry.kind() == EntryKind.DIRECTORY && Inodes.hasEntries(session, entry.number())) {
      throw new DirectoryNotEmptyException(null);
    }
  }

  private static void requireNamed(String name) throws IOException {
    if (name.equals(".")) {
      throw Failures.because("the root cannot be deleted, moved or replaced");
    }
  }

  /** No index leads up from an inode, so it goes down to the target again. */
  private void requireOutside(Inode moved, long target, Path location)
      throws IOException, SQLException {
    long here = Inode.ROOT;
    for (Path name : location) {
      here = SqliteTree.enter(session, here, name);
      if (here == moved.number()) {
        throw Failures.because("a directory cannot be moved into itself");
      }
    }
    if (here != target) {
      throw new Refusal(Kind.CHANGED, "the target's directory was moved meanwhile");
    }
  }

  private void unlinked(Inode entry) throws IOException, SQLException {
    if (entry.kind() == EntryKind.FILE) {
      database.leftovers.unlinked(session, entry);
    } else if (entry.kind() != EntryKind.DIRECTORY && entry.links() > 1) {
      Inodes.countNames(session, entry.number(), entry.links() - 1);
    } else {
      Inodes.remove(session, entry.number());
      LinkTargets.remove(session, entry.number());
    }
  }
}
