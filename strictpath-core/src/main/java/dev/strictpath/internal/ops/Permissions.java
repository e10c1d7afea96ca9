package dev.strictpath.internal.ops;

import dev.strictpath.internal.io.SystemErrors;
import dev.strictpath.internal.parse.Printable;
import java.io.IOException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.attribute.FileAttribute;
import java.nio.file.attribute.PosixFileAttributeView;
import java.nio.file.attribute.PosixFilePermission;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The permissions of new entries, on mounts that refuse {@code chmod} too. */
public final class Permissions {
  private static final Logger LOG = LoggerFactory.getLogger("dev.strictpath");
  private static final AtomicBoolean WARNED = new AtomicBoolean();
  private static final Set<PosixFilePermission> OWNER =
      PosixFilePermissions.fromString("rwx------");
  private static final List<Set<PosixFilePermission>> GROUP_AND_OTHERS =
      Stream.of("---r--r--", "----w--w-", "-----x--x")
          .map(PosixFilePermissions::fromString)
          .toList();

  private Permissions() {}

  /** Throws a failure of {@code chmod} again unless it is a refusal, of which it warns once. */
  public static void tolerateRefusal(FileSystemException e) throws FileSystemException {
    if (!SystemErrors.refusesChmod(e)) {
      throw e;
    }
    if (WARNED.compareAndSet(false, true)) {
      LOG.warn(
          "a mount refuses chmod ({}), so new entries there keep the permissions they start with",
          Printable.escape(String.valueOf(e.getReason())));
    }
  }

  /** Returns the attributes that give a new entry {@code permissions}, or the defaults for null. */
  public static FileAttribute<?>[] atCreation(@Nullable Set<PosixFilePermission> permissions) {
    return permissions == null
        ? new FileAttribute<?>[0]
        : new FileAttribute<?>[] {PosixFilePermissions.asFileAttribute(permissions)};
  }

  /** Returns what a file starts with that is to have {@code wanted} once it has its group. */
  static Set<PosixFilePermission> whileWriting(Set<PosixFilePermission> wanted) {
    Set<PosixFilePermission> safe = forAnyGroup(wanted);
    safe.addAll(PosixFilePermissions.fromString("rw-------"));
    return safe;
  }

  /** Returns as much of {@code wanted} as is safe whatever a file's group is. */
  static Set<PosixFilePermission> forAnyGroup(Set<PosixFilePermission> wanted) {
    Set<PosixFilePermission> safe = new HashSet<>(OWNER);
    safe.retainAll(wanted);
    GROUP_AND_OTHERS.stream().filter(wanted::containsAll).forEach(safe::addAll);
    return safe;
  }

  /** Returns {@code wanted} with all of the owner's permissions. */
  public static Set<PosixFilePermission> withOwner(Set<PosixFilePermission> wanted) {
    Set<PosixFilePermission> more = new HashSet<>(wanted);
    more.addAll(OWNER);
    return more;
  }

  /**
   * Sets the permissions if the mount allows that. As in {@link Files}, a refusal is no failure.
   */
  static void setIfPossible(PosixFileAttributeView view, Set<PosixFilePermission> permissions)
      throws IOException {
    try {
      view.setPermissions(permissions);
    } catch (FileSystemException e) {
      tolerateRefusal(e);
    }
  }
}
