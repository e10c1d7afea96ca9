package dev.strictpath.sqlite;

import dev.strictpath.internal.resolve.EntryKind;
import org.jspecify.annotations.Nullable;

/**
 * What every step needs of a row of {@code fs_inode}. Each further column costs the driver time.
 */
record Inode(long number, int mode, int links, long size) {
  static final long ROOT = 1;
  static final int TYPE = 0170000;
  static final int FILE = 0100000;
  static final int DIRECTORY = 0040000;
  static final int LINK = 0120000;

  static Object key(SqliteSpace space, long number) {
    return new Key(space, number);
  }

  EntryKind kind() {
    return switch (mode & TYPE) {
      case FILE -> EntryKind.FILE;
      case DIRECTORY -> EntryKind.DIRECTORY;
      case LINK -> EntryKind.LINK;
      default -> EntryKind.SPECIAL;
    };
  }

  /** No number is used twice in a file. */
  private record Key(SqliteSpace space, long number) {
    @Override
    public boolean equals(@Nullable Object other) {
      return other instanceof Key key && number == key.number && space.equals(key.space);
    }

    @Override
    public int hashCode() {
      return Long.hashCode(number);
    }

    @Override
    public String toString() {
      return "(ino=" + number + ")";
    }
  }
}
