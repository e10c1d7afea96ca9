package dev.strictpath.internal.engine;

import static java.util.Objects.requireNonNull;

import dev.strictpath.AuditEvent.Operation;
import dev.strictpath.internal.io.Directory;
import dev.strictpath.internal.io.Space;
import dev.strictpath.internal.io.Stat;
import dev.strictpath.internal.ops.Attributes;
import dev.strictpath.internal.ops.CaseVariants;
import dev.strictpath.internal.ops.Site;
import dev.strictpath.internal.resolve.EntryKind;
import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.AccessMode;
import java.nio.file.NotDirectoryException;
import java.nio.file.attribute.BasicFileAttributes;
import java.nio.file.attribute.FileTime;
import java.nio.file.attribute.GroupPrincipal;
import java.nio.file.attribute.PosixFileAttributeView;
import java.nio.file.attribute.PosixFilePermission;
import java.nio.file.attribute.UserPrincipal;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Reads and changes what is known about an entry, apart from its content. */
public final class Status {
  private Status() {}

  /** Tells whether anything is where {@code path} leads, and throws when it cannot tell. */
  public static boolean exists(Operand path) throws IOException {
    try {
      return kind(path, true) != EntryKind.MISSING;
    } catch (NotDirectoryException e) {
      return false;
    }
  }

  /** Tells whether the entry is of this kind; false when it cannot tell. */
  public static boolean is(EntryKind expected, Operand path, boolean follow) {
    try {
      return kind(path, follow) == expected;
    } catch (IOException e) {
      return false;
    }
  }

  /** Reads the attributes, which are POSIX ones where the file system has them. */
  public static BasicFileAttributes read(Operand path, boolean follow) throws IOException {
    return new Call(Operation.INSPECT, path)
        .get(call -> Attributes.read(follow ? call.target() : call.entry(), !follow));
  }

  /** Returns what {@code lstat} would, or null if the directory has no such entry. */
  public static @Nullable Stat stat(Operand path) throws IOException {
    return new Call(Operation.INSPECT, path)
        .get(call -> Optional.ofNullable(Attributes.stat(call.entry())))
        .orElse(null);
  }

  /** Returns the size of what {@code path} leads to. */
  public static long size(Operand path) throws IOException {
    return new Call(Operation.INSPECT, path)
        .get(
            call -> {
              Site site = call.target();
              long size =
                  path.scope().isRoot(site.location())
                      ? -1
                      : call.shortcuts().size(site.location());
              return size >= 0 ? size : Attributes.read(site, false).size();
            });
  }

  /** Tells whether two paths, which must exist, lead to one file. */
  public static boolean isSameFile(Operand path, Operand other) throws IOException {
    Object key = read(path, true).fileKey();
    Object otherKey = read(other, true).fileKey();
    return path.site().sharesFileSystemWith(other.site())
        && (key != null
            ? key.equals(otherKey)
            : path.location().equals(other.location())
                || new Call(Operation.INSPECT, path)
                    .get(
                        call ->
                            path.scope()
                                .tree()
                                .isSameFile(
                                    call.target().location(),
                                    other.scope().follow(other.place()).location())));
  }

  /** Tells whether two entries, which must exist, are one under two spellings. */
  public static boolean isRespelled(Operand path, Operand other) throws IOException {
    return new Call(Operation.INSPECT, path)
        .get(call -> CaseVariants.isSameEntry(call.entry(), other.site()));
  }

  /** Reads the permissions. */
  public static Set<PosixFilePermission> permissions(Operand path, boolean follow)
      throws IOException {
    BasicFileAttributes attributes = read(path, follow);
    path.scope().root().platform().requirePermissions();
    return Attributes.permissions(attributes);
  }

  /** Sets the modification time. Unless it is to be followed, a link is an error. */
  public static void setLastModifiedTime(Operand path, FileTime time, boolean follow)
      throws IOException {
    requireNonNull(time);
    new Call(Operation.SET_TIME, path)
        .run(
            call ->
                Attributes.change(
                    call.unlessLink(call.target(), follow),
                    false,
                    view -> view.setTimes(time, null, null)));
  }

  /** Sets the permissions. Unless it is to be followed, a link is an error. */
  public static void setPermissions(
      Operand path, Set<PosixFilePermission> permissions, boolean follow) throws IOException {
    Set<PosixFilePermission> copy = Set.copyOf(permissions);
    new Call(Operation.SET_PERMISSIONS, path)
        .run(call -> Attributes.setPermissions(call.unlessLink(call.target(), follow), copy));
  }

  /** Sets a directory's permissions, and its set-group-ID and sticky bits. */
  public static void setDirectoryMode(Operand path, int mode) throws IOException {
    new Call(Operation.SET_PERMISSIONS, path)
        .run(call -> Attributes.setDirectoryMode(call.entry(), mode));
  }

  /** Sets the times that are not null; unless it is to be followed, those of a link itself. */
  public static void setTimes(
      Operand path,
      boolean follow,
      @Nullable FileTime modified,
      @Nullable FileTime accessed,
      @Nullable FileTime created)
      throws IOException {
    change(Operation.SET_TIME, path, follow, view -> view.setTimes(modified, accessed, created));
  }

  /** Sets the owner, on a file system that has POSIX owners. That is a permission change. */
  public static void setOwner(Operand path, boolean follow, UserPrincipal owner)
      throws IOException {
    requireNonNull(owner);
    change(
        Operation.SET_PERMISSIONS,
        path,
        follow,
        view -> ((PosixFileAttributeView) view).setOwner(owner));
  }

  /** Sets the group, like {@link #setOwner}. */
  public static void setGroup(Operand path, boolean follow, GroupPrincipal group)
      throws IOException {
    requireNonNull(group);
    change(
        Operation.SET_PERMISSIONS,
        path,
        follow,
        view -> ((PosixFileAttributeView) view).setGroup(group));
  }

  /** Fails unless the entry exists, and both the system and the policies allow these uses. */
  public static void checkAccess(Operand path, AccessMode... modes) throws IOException {
    AccessMode[] copy = List.of(modes).toArray(AccessMode[]::new);
    new Call(Operation.INSPECT, path)
        .run(
            call -> {
              Site site = call.target();
              Attributes.checkAccess(site, copy);
              if (List.of(copy).contains(AccessMode.WRITE)
                  && path.scope().admission().isReadOnly(site.location())) {
                throw new AccessDeniedException(null, null, "the boundary is read-only");
              }
            });
  }

  /** Returns the room that there is for writing in {@code directory}, within any quota. */
  public static Space space(Operand directory) throws IOException {
    return new Call(Operation.INSPECT, directory)
        .get(
            call -> {
              try (Directory open = directory.scope().tree().open(call.target().location())) {
                return open.space();
              }
            });
  }

  /** Returns the block size of the first root's mount. */
  public static long blockSize(Operand path) throws IOException {
    return new Call(Operation.INSPECT, path)
        .get(call -> Space.blockSize(path.scope().root().anchor()));
  }

  private static void change(
      Operation operation, Operand path, boolean follow, Attributes.Change change)
      throws IOException {
    new Call(operation, path)
        .run(call -> Attributes.change(follow ? call.target() : call.entry(), !follow, change));
  }

  /** Returns what the entry is, and throws when it cannot tell. */
  public static EntryKind kind(Operand path, boolean follow) throws IOException {
    return new Call(Operation.INSPECT, path)
        .get(call -> Attributes.kind(follow ? call.target() : call.entry(), !follow));
  }
}
