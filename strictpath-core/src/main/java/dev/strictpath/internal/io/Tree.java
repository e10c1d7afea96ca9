package dev.strictpath.internal.io;

import dev.strictpath.AuditEvent.Operation;
import dev.strictpath.Enforcement;
import dev.strictpath.internal.resolve.Cursor;
import dev.strictpath.internal.resolve.PathCursor;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.FileSystemException;
import java.nio.file.Path;
import java.util.concurrent.locks.ReentrantLock;

/**
 * Everything below one anchor, at one enforcement level. It holds no descriptor and remembers
 * nothing about the files.
 *
 * <p>Every location passed in is absolute, at or below the anchor, and free of {@code ..}.
 */
public interface Tree {
  /** Puts a tree in front of the one that a root would have. */
  interface Wrapper {
    /** Returns {@code tree}, or one that passes its steps on to it. */
    Tree around(Tree tree) throws IOException;
  }

  /** Returns the level that this tree enforces. */
  Enforcement enforcement();

  /** Returns a value that is equal for trees whose directories can be handed to each other. */
  default Object family() {
    return enforcement();
  }

  /**
   * Returns a value that is equal for trees in which one location means one entry. An overlay's
   * draft has the locations of its base, and other entries at them.
   */
  default Object namespace() {
    return anchor().getFileSystem();
  }

  /** Returns what stands for {@code location} outside the library. */
  default Path outward(Path location) {
    return location;
  }

  /** Returns the first root, whose ancestors are trusted. */
  Path anchor();

  /** Opens the directory at {@code location}, or refuses if a link is on the way. */
  Directory open(Path location) throws IOException;

  /** Returns a new cursor for the resolver. */
  default Cursor cursor() {
    return new PathCursor(anchor());
  }

  /** Returns the quicker ways that this tree has. Only the engine asks. */
  default Shortcuts shortcuts() {
    return Shortcuts.NONE;
  }

  /**
   * Hears that this thread's steps, until the result is first closed, are one operation on this
   * tree alone. A database makes them one transaction, and closing fails if that does.
   */
  default Closeable begin(Operation operation) {
    return () -> {};
  }

  /**
   * Returns a lock under which to change the tree and count the change. A tree that makes writers
   * wait gives its own, so that there are not two locks to take in either order.
   */
  default ReentrantLock writersLock() {
    return new ReentrantLock();
  }

  /** Returns this tree for a client that acts on what it reads, so that no cache may answer it. */
  default Tree uncached() {
    return this;
  }

  /** Hears what an operation is about, which its steps alone do not tell a draft. */
  default void admitting(Operation operation, Path location) {}

  /** Tells whether two existing entries that are no links, and have no file keys, are one file. */
  default boolean isSameFile(Path location, Path other) throws IOException {
    return false;
  }

  /** Tells whether an entry of {@code directory} might also answer to a name such as ENV~1. */
  default boolean mayHaveShortNames(Path directory) {
    return MountTypes.mayHaveShortNames(directory);
  }

  /** Tells whether a step failed because a server no longer knows a handle that was cached. */
  default boolean isStale(FileSystemException e) {
    return SystemErrors.isStale(e);
  }

  /** Has the stale names on the way to {@code location} looked up again, where no step would. */
  default void refresh(Path location) {}
}
