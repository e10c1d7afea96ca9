package dev.strictpath.sqlite;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.file.ProviderMismatchException;
import java.nio.file.attribute.FileTime;
import java.nio.file.attribute.GroupPrincipal;
import java.nio.file.attribute.PosixFileAttributeView;
import java.nio.file.attribute.PosixFileAttributes;
import java.nio.file.attribute.PosixFilePermission;
import java.nio.file.attribute.UserPrincipal;
import java.sql.SQLException;
import java.time.Instant;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Changes the inode that {@code finder} finds. */
record SqliteView(SqliteTree tree, SqliteTree.Finder<Attributes> finder)
    implements PosixFileAttributeView {

  @Override
  public String name() {
    return "posix";
  }

  @Override
  public PosixFileAttributes readAttributes() throws IOException {
    return tree.read(this::existing);
  }

  @Override
  public void setTimes(
      @Nullable FileTime modified, @Nullable FileTime accessed, @Nullable FileTime created)
      throws IOException {
    if (modified == null && accessed == null) {
      return;
    }
    tree.write(
        session -> {
          Attributes entry = existing(session);
          Instant mtime = modified == null ? entry.modified() : modified.toInstant();
          Instant atime = accessed == null ? entry.accessed() : accessed.toInstant();
          return Inodes.set(
              session,
              entry.inode().number(),
              "mtime = ?4, mtime_nsec = ?5, atime = ?6, atime_nsec = ?7",
              mtime.getEpochSecond(),
              mtime.getNano(),
              atime.getEpochSecond(),
              atime.getNano());
        });
  }

  @Override
  public void setPermissions(Set<PosixFilePermission> permissions) throws IOException {
    setMode(Attributes.bits(permissions));
  }

  void setMode(int bits) throws IOException {
    set("mode = (mode & ~4095) | ?4", bits);
  }

  @Override
  public UserPrincipal getOwner() throws IOException {
    return readAttributes().owner();
  }

  @Override
  public void setOwner(UserPrincipal owner) throws IOException {
    if (!(requireNonNull(owner) instanceof Owners.User user)) {
      throw new ProviderMismatchException();
    }
    set("uid = ?4", user.number());
  }

  @Override
  public void setGroup(GroupPrincipal group) throws IOException {
    if (!(requireNonNull(group) instanceof Owners.Group ours)) {
      throw new ProviderMismatchException();
    }
    set("gid = ?4", ours.number());
  }

  private void set(String assignment, long value) throws IOException {
    tree.write(
        session -> Inodes.set(session, existing(session).inode().number(), assignment, value));
  }

  private Attributes existing(Session session) throws IOException, SQLException {
    return SqliteDirectory.existing(finder.find(session));
  }
}
