package dev.strictpath.internal.nio;

import dev.strictpath.internal.engine.Status;
import java.io.IOException;
import java.nio.file.attribute.GroupPrincipal;
import java.nio.file.attribute.PosixFileAttributeView;
import java.nio.file.attribute.PosixFileAttributes;
import java.nio.file.attribute.PosixFilePermission;
import java.nio.file.attribute.UserPrincipal;
import java.util.Set;

/** Owners and permissions, on a file system that has them. */
final class PosixView extends BasicView implements PosixFileAttributeView {
  private final String name;

  PosixView(String name, Locatable subject, boolean follow) {
    super(subject, follow);
    this.name = name;
  }

  @Override
  public String name() {
    return name;
  }

  @Override
  public PosixFileAttributes readAttributes() throws IOException {
    return (PosixFileAttributes) super.readAttributes();
  }

  @Override
  public void setPermissions(Set<PosixFilePermission> permissions) throws IOException {
    Status.setPermissions(subject.locate(true), permissions, follow);
  }

  @Override
  public UserPrincipal getOwner() throws IOException {
    return readAttributes().owner();
  }

  @Override
  public void setOwner(UserPrincipal owner) throws IOException {
    Status.setOwner(subject.locate(follow), follow, owner);
  }

  @Override
  public void setGroup(GroupPrincipal group) throws IOException {
    Status.setGroup(subject.locate(follow), follow, group);
  }
}
