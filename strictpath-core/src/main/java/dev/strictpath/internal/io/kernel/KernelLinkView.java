package dev.strictpath.internal.io.kernel;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import java.io.IOException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.nio.file.attribute.GroupPrincipal;
import java.nio.file.attribute.PosixFileAttributeView;
import java.nio.file.attribute.PosixFileAttributes;
import java.nio.file.attribute.PosixFilePermission;
import java.nio.file.attribute.UserPrincipal;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Changes a link itself. To set times, the JDK opens a name that is no longer a link, which hangs
 * on a FIFO; and if that fails as it does on a socket, JDK 17 follows whatever is there by then.
 */
record KernelLinkView(Descriptor directory, Path link) implements PosixFileAttributeView {
  @Override
  public String name() {
    return "posix";
  }

  @Override
  public PosixFileAttributes readAttributes() throws IOException {
    return unfollowed().readAttributes();
  }

  @Override
  public void setTimes(
      @Nullable FileTime modified, @Nullable FileTime accessed, @Nullable FileTime created)
      throws IOException {
    Kernel.check(
        Kernel.setTimes(
            directory.number(),
            link,
            accessed == null ? null : accessed.toInstant(),
            modified == null ? null : modified.toInstant()));
  }

  @Override
  public void setPermissions(Set<PosixFilePermission> permissions) throws IOException {
    throw new FileSystemException(null, null, "a link has no permissions of its own");
  }

  @Override
  public UserPrincipal getOwner() throws IOException {
    return unfollowed().getOwner();
  }

  @Override
  public void setOwner(UserPrincipal owner) throws IOException {
    unfollowed().setOwner(owner); // only lchown(2)
  }

  @Override
  public void setGroup(GroupPrincipal group) throws IOException {
    unfollowed().setGroup(group);
  }

  private PosixFileAttributeView unfollowed() {
    return Files.getFileAttributeView(
        directory.path().resolve(link), PosixFileAttributeView.class, NOFOLLOW_LINKS);
  }
}
