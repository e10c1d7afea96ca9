package dev.strictpath.sqlite;

import dev.strictpath.internal.io.Stat;
import dev.strictpath.internal.resolve.EntryKind;
import java.nio.file.attribute.FileTime;
import java.nio.file.attribute.GroupPrincipal;
import java.nio.file.attribute.PosixFileAttributes;
import java.nio.file.attribute.PosixFilePermission;
import java.nio.file.attribute.UserPrincipal;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Instant;
import java.util.EnumSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** A whole row of {@code fs_inode}, in the database that {@code space} stands for. */
@SuppressWarnings("EnumOrdinal") // permissions are declared in the order of their bits
record Attributes(
    SqliteSpace space,
    Inode inode,
    long user,
    long userGroup,
    Instant accessed,
    Instant modified,
    Instant changed)
    implements PosixFileAttributes {
  private static final String COLUMNS =
      Inodes.COLUMNS + ", uid, gid, atime, atime_nsec, mtime, mtime_nsec, ctime, ctime_nsec";

  static final String FIND = COLUMNS + Inodes.BY_NAME;

  static @Nullable Attributes get(Session session, SqliteSpace space, long number)
      throws SQLException {
    return session.first(row -> read(row, space), COLUMNS + Inodes.BY_NUMBER, number);
  }

  static @Nullable Attributes find(Session session, SqliteSpace space, long directory, String name)
      throws SQLException {
    return name.equals(".")
        ? get(session, space, directory)
        : session.first(row -> read(row, space), FIND, directory, name);
  }

  static int bits(Set<PosixFilePermission> permissions) {
    int bits = 0;
    for (PosixFilePermission permission : permissions) {
      bits |= 0400 >> permission.ordinal();
    }
    return bits;
  }

  Stat stat() {
    return new Stat(
        inode.kind(),
        inode.size(),
        inode.mode() & (isDirectory() ? 07777 : 0777),
        -1,
        -1,
        accessed,
        modified,
        changed,
        Math.max(1, inode.links()),
        new Stat.Identity(fileKey(), 0, inode.number(), null));
  }

  @Override
  public Object fileKey() {
    return Inode.key(space, inode.number());
  }

  @Override
  public UserPrincipal owner() {
    return new Owners.User(user);
  }

  @Override
  public GroupPrincipal group() {
    return new Owners.Group(userGroup);
  }

  @Override
  public Set<PosixFilePermission> permissions() {
    Set<PosixFilePermission> permissions = EnumSet.allOf(PosixFilePermission.class);
    permissions.removeIf(permission -> (inode.mode() & (0400 >> permission.ordinal())) == 0);
    return permissions;
  }

  @Override
  public FileTime lastModifiedTime() {
    return FileTime.from(modified);
  }

  @Override
  public FileTime lastAccessTime() {
    return FileTime.from(accessed);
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
    return inode.size();
  }

  private static Attributes read(ResultSet row, SqliteSpace space) throws SQLException {
    return new Attributes(
        space,
        Inodes.read(row),
        row.getLong(5),
        row.getLong(6),
        time(row, 7),
        time(row, 9),
        time(row, 11));
  }

  private static Instant time(ResultSet row, int column) throws SQLException {
    long seconds = Math.min(row.getLong(column), Instant.MAX.getEpochSecond());
    return Instant.ofEpochSecond(
        Math.max(seconds, Instant.MIN.getEpochSecond()),
        Math.max(0, Math.min(row.getLong(column + 1), 999_999_999)));
  }
}
