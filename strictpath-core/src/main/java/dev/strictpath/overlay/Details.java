package dev.strictpath.overlay;

import java.io.IOException;
import java.nio.file.attribute.BasicFileAttributeView;
import java.nio.file.attribute.BasicFileAttributes;
import java.nio.file.attribute.DosFileAttributeView;
import java.nio.file.attribute.DosFileAttributes;
import java.nio.file.attribute.FileTime;
import java.nio.file.attribute.GroupPrincipal;
import java.nio.file.attribute.PosixFileAttributeView;
import java.nio.file.attribute.PosixFileAttributes;
import java.nio.file.attribute.PosixFilePermission;
import java.nio.file.attribute.UserPrincipal;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** An entry's times, owners, permissions and flags. What is null is not known, or was not set. */
final class Details {
  /** Shared, and so never changed. */
  static final Details NONE = new Details();

  @Nullable FileTime modified;
  @Nullable FileTime accessed;
  @Nullable FileTime created;
  @Nullable Set<PosixFilePermission> permissions;
  @Nullable UserPrincipal owner;
  @Nullable GroupPrincipal group;
  @Nullable Boolean readOnly;
  @Nullable Boolean hidden;
  @Nullable Boolean system;
  @Nullable Boolean archive;

  static Details of(BasicFileAttributes attributes) {
    Details details = new Details();
    details.modified = attributes.lastModifiedTime();
    details.accessed = attributes.lastAccessTime();
    details.created = attributes.creationTime();
    if (attributes instanceof PosixFileAttributes posix) {
      details.permissions = posix.permissions();
      details.owner = posix.owner();
      details.group = posix.group();
    } else if (attributes instanceof DosFileAttributes flags) {
      details.readOnly = flags.isReadOnly();
      details.hidden = flags.isHidden();
      details.system = flags.isSystem();
      details.archive = flags.isArchive();
    }
    return details;
  }

  Details copy() {
    return over(this);
  }

  Details withoutTimes() {
    Details rest = copy();
    rest.modified = null;
    rest.accessed = null;
    rest.created = null;
    return rest;
  }

  boolean hasOwnersOf(Details other) {
    return Objects.equals(owner, other.owner) && Objects.equals(group, other.group);
  }

  /** Returns these, and those of {@code below} where these are null. */
  Details over(Details below) {
    Details both = new Details();
    both.modified = first(modified, below.modified);
    both.accessed = first(accessed, below.accessed);
    both.created = first(created, below.created);
    both.permissions = first(permissions, below.permissions);
    both.owner = first(owner, below.owner);
    both.group = first(group, below.group);
    both.readOnly = first(readOnly, below.readOnly);
    both.hidden = first(hidden, below.hidden);
    both.system = first(system, below.system);
    both.archive = first(archive, below.archive);
    return both;
  }

  boolean isEmpty() {
    return !hasTimes() && access().stream().allMatch(Objects::isNull);
  }

  /** Tells whether all but the times are the same. */
  boolean givesAccessAs(Details other) {
    return access().equals(other.access());
  }

  /** Gives an entry those that are not null, and that it does not have already. */
  void applyTo(BasicFileAttributeView view) throws IOException {
    if (hasTimes()) {
      view.setTimes(modified, accessed, created);
    }
    Details now = of(view.readAttributes());
    if (view instanceof PosixFileAttributeView posix) {
      if (group != null && !group.equals(now.group)) {
        posix.setGroup(group);
      }
      if (owner != null && !owner.equals(now.owner)) {
        posix.setOwner(owner);
      }
      if (permissions != null && !permissions.equals(now.permissions)) {
        posix.setPermissions(permissions);
      }
    } else if (view instanceof DosFileAttributeView flags) {
      Details wanted = over(now);
      flags.setArchive(Boolean.TRUE.equals(wanted.archive));
      flags.setHidden(Boolean.TRUE.equals(wanted.hidden));
      flags.setSystem(Boolean.TRUE.equals(wanted.system));
      flags.setReadOnly(Boolean.TRUE.equals(wanted.readOnly));
    }
  }

  boolean hasTimes() {
    return modified != null || accessed != null || created != null;
  }

  private List<@Nullable Object> access() {
    return Arrays.asList(permissions, owner, group, readOnly, hidden, system, archive);
  }

  static <T> @Nullable T first(@Nullable T preferred, @Nullable T other) {
    return preferred != null ? preferred : other;
  }
}
