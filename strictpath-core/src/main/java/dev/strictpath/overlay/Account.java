package dev.strictpath.overlay;

import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;
import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.strictpath.internal.ops.Attributes;
import dev.strictpath.internal.ops.Create;
import dev.strictpath.internal.ops.Site;
import dev.strictpath.internal.parse.Platform;
import dev.strictpath.internal.resolve.EntryKind;
import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.AccessMode;
import java.nio.file.FileSystemException;
import java.nio.file.attribute.FileTime;
import java.nio.file.attribute.PosixFileAttributeView;
import java.nio.file.attribute.PosixFilePermission;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Instant;
import java.util.HashSet;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * What the system lets this process do, and gives its new entries. Java cannot ask for a umask or
 * for privileges, so they are tried on a directory in the scratch space.
 */
final class Account {
  interface Gift {
    void giveTo(PosixFileAttributeView probe) throws IOException;
  }

  private static final Set<PosixFilePermission> ALL = PosixFilePermissions.fromString("rwxrwxrwx");
  private static final Set<PosixFilePermission> FOR_FILES =
      PosixFilePermissions.fromString("rw-rw-rw-");

  /** Whether permissions are no obstacle, as for root, and on file systems that only store them. */
  final boolean privileged;

  private final Details fresh;

  /** Null unless both layers are on the host's POSIX file system. */
  private final @Nullable Site probe;

  /** {@code free} is an unused name in the scratch space; {@code root} is the base's. */
  Account(Site free, Site root) throws IOException {
    Platform platform = Platform.of(root.location());
    if (platform.storesBytes() && Platform.of(free.location()).isHost()) {
      probe = free;
      Create.directory(free, null);
      fresh = Details.of(Attributes.read(free, false));
      privileged = ignoresPermissions(free);
    } else {
      probe = null;
      fresh = platform.hasPermissions() ? Details.of(Attributes.read(root, false)) : new Details();
      fresh.permissions = PosixFilePermissions.fromString("rwxr-xr-x");
      privileged = !platform.storesBytes();
    }
  }

  private static boolean ignoresPermissions(Site probe) throws IOException {
    try {
      Attributes.setPermissions(probe, PosixFilePermissions.fromString("r-x------"));
      Attributes.checkAccess(probe, AccessMode.WRITE);
      return true;
    } catch (FileSystemException e) {
      return false;
    }
  }

  /**
   * Returns what the system would give a new entry that asks for these permissions, or for none.
   */
  Details forNew(Platform platform, EntryKind kind, @Nullable Set<PosixFilePermission> asked) {
    Details details = new Details();
    details.modified = FileTime.from(Instant.now());
    details.created = details.modified;
    if (platform.hasPermissions()) {
      details.owner = fresh.owner;
      details.group = fresh.group;
      details.permissions =
          new HashSet<>(requireNonNullElse(asked, kind == EntryKind.FILE ? FOR_FILES : ALL));
      if (kind != EntryKind.LINK && (asked == null || platform.isHost())) {
        details.permissions.retainAll(requireNonNull(fresh.permissions));
      }
    } else if (platform.hasFlags()) {
      details.readOnly = false;
      details.hidden = false;
      details.system = false;
      details.archive = kind == EntryKind.FILE;
    }
    return details;
  }

  /** Fails as the system would, unless the owner's permissions in {@code details} allow the use. */
  void require(AccessMode mode, EntryKind kind, Details details) throws AccessDeniedException {
    Set<PosixFilePermission> permissions = requireNonNullElse(details.permissions, ALL);
    boolean allowed =
        switch (mode) {
          case READ -> privileged || permissions.contains(PosixFilePermission.OWNER_READ);
          case WRITE ->
              (privileged || permissions.contains(PosixFilePermission.OWNER_WRITE))
                  && !(kind == EntryKind.FILE && Boolean.TRUE.equals(details.readOnly));
          case EXECUTE ->
              (privileged && kind == EntryKind.DIRECTORY)
                  || permissions.contains(PosixFilePermission.OWNER_EXECUTE);
        };
    if (!allowed) {
      throw new AccessDeniedException(null);
    }
  }

  /** Fails as the system would on setting the times or permissions of another user's entry. */
  void requireOwnership(Details details) throws FileSystemException {
    if (probe != null && !privileged && !Objects.equals(details.owner, fresh.owner)) {
      throw new FileSystemException(null, null, "Operation not permitted");
    }
  }

  /** Fails as the system would, unless this process can give an entry to that owner or group. */
  void requireMayGive(Gift gift) throws IOException {
    if (probe != null) {
      Attributes.change(probe, false, view -> gift.giveTo((PosixFileAttributeView) view));
    }
  }
}
