package dev.strictpath.sqlite;

import dev.strictpath.internal.resolve.EntryKind;
import java.nio.file.attribute.FileTime;
import java.nio.file.attribute.GroupPrincipal;
import java.nio.file.attribute.PosixFileAttributes;
import java.nio.file.attribute.PosixFilePermission;
import java.nio.file.attribute.UserPrincipal;
import java.time.Instant;
import java.util.EnumSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** A row of {@code fs_inode}. */
@SuppressWarnings("EnumOrdinal") // permissions are declared in the order of their bits
record Inode(
    long number,
    int mode,
    int links,
    long user,
    long userGroup,
    long size,
    Instant accessed,
    Instant modified,
    Instant changed) {
  static final long ROOT = 1;
  static final int TYPE = 0170000;
  static final int FILE = 0100000;
  static final int DIRECTORY = 0040000;
  static final int LINK = 0120000;

  static int bits(Set<PosixFilePermission> permissions) {
    int bits = 0;
    for (PosixFilePermission permission : permissions) {
      bits |= 0400 >> permission.ordinal();
    }
    return bits;
  }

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

  /** Returns it as callers see it, in the file that {@code space} stands for. */
  PosixFileAttributes attributes(SqliteSpace space) {
    return new Attributes(this, new Key(space, number));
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

  private record Attributes(Inode inode, Object fileKey) implements PosixFileAttributes {
    @Override
    public UserPrincipal owner() {
      return new Owners.User(inode.user);
    }

    @Override
    public GroupPrincipal group() {
      return new Owners.Group(inode.userGroup);
    }

    @Override
    public Set<PosixFilePermission> permissions() {
      Set<PosixFilePermission> permissions = EnumSet.allOf(PosixFilePermission.class);
      permissions.removeIf(permission -> (inode.mode & (0400 >> permission.ordinal())) == 0);
      return permissions;
    }

    @Override
    public FileTime lastModifiedTime() {
      return FileTime.from(inode.modified);
    }

    @Override
    public FileTime lastAccessTime() {
      return FileTime.from(inode.accessed);
    }

    /** None is stored, and this is what the JDK then gives. */
    @Override
    public FileTime creationTime() {
      return lastModifiedTime();
    }

    @Override
    public boolean isRegularFile() {
      return inode.kind() == EntryKind.FILE;
    }

    @Override
    public boolean isDirectory() {
      return inode.kind() == EntryKind.DIRECTORY;
    }

    @Override
    public boolean isSymbolicLink() {
      return inode.kind() == EntryKind.LINK;
    }

    @Override
    public boolean isOther() {
      return inode.kind() == EntryKind.SPECIAL;
    }

    @Override
    public long size() {
      return inode.size;
    }
  }
}
