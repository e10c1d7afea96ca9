package dev.strictpath.archive;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;
import static java.util.Objects.requireNonNull;

import dev.strictpath.PathRejectedException;
import dev.strictpath.PathRejectedException.Kind;
import dev.strictpath.StrictPath;
import dev.strictpath.internal.ops.Modes;
import dev.strictpath.internal.ops.Undo;
import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.attribute.FileTime;
import java.nio.file.attribute.PosixFilePermission;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * Gives extracted entries their times and permissions, less the umask. Never an owner or a setuid
 * bit.
 */
final class Metadata {
  private static final int OWNER = 0700;

  private final Map<StrictPath<Object>, Member> directories = new HashMap<>();
  private final boolean settingModes;

  /** The bits that the umask leaves, as the first new entry shows them; -1 until then. */
  private int permitted = -1;

  Metadata(boolean hasPermissions) {
    settingModes = hasPermissions;
  }

  /** Closes a private file to others before its content is written. */
  void beforeWriting(StrictPath<Object> file, Member member) throws IOException {
    if (hasMode(file, member) && (permitted & ~member.mode() & 0044) != 0) {
      setMode(file, (member.mode() & permitted) | 0600);
    }
  }

  void afterWriting(StrictPath<Object> file, Member member) throws IOException {
    setTime(file, member);
    if (hasMode(file, member) && (member.mode() & permitted) != (permitted & 0666)) {
      setMode(file, member.mode() & permitted);
    }
  }

  /** A directory may be read-only, and each entry made in it changes its time, so it waits. */
  void defer(StrictPath<Object> directory, Member member) throws IOException {
    directories.put(directory, member);
    if (hasMode(directory, member) && (permitted & ~member.mode() & 0055) != 0) {
      setMode(directory, (member.mode() & permitted) | OWNER);
    }
  }

  void finishDirectories() throws IOException {
    List<StrictPath<Object>> deepestFirst = new ArrayList<>(directories.keySet());
    deepestFirst.sort(Comparator.comparingInt(path -> -path.interopPath().getNameCount()));
    for (StrictPath<Object> directory : deepestFirst) {
      setTime(directory, requireNonNull(directories.get(directory)));
    }
    // Last of all, since a read-only directory could not be undone.
    for (StrictPath<Object> directory : deepestFirst) {
      Member member = requireNonNull(directories.get(directory));
      if (hasMode(directory, member) && (member.mode() & permitted) != permitted) {
        setMode(directory, member.mode() & permitted);
      }
    }
  }

  private boolean hasMode(StrictPath<Object> fresh, Member member) throws IOException {
    if (settingModes && member.mode() >= 0 && permitted < 0) {
      int bits = 0;
      for (PosixFilePermission permission : fresh.getPosixPermissions()) {
        bits |= bit(permission);
      }
      permitted = bits | (bits >> 2 & 0111);
    }
    return settingModes && member.mode() >= 0;
  }

  private void setMode(StrictPath<Object> path, int mode) throws IOException {
    Set<PosixFilePermission> permissions = EnumSet.allOf(PosixFilePermission.class);
    permissions.removeIf(permission -> (mode & bit(permission)) == 0);
    try {
      unlessDenied(() -> path.setPosixPermissions(permissions, NOFOLLOW_LINKS));
    } catch (PathRejectedException | AccessDeniedException e) {
      throw e;
    } catch (FileSystemException e) {
      Modes.tolerateRefusal(e); // as tar does on such a mount, it says so and goes on
    }
  }

  static void setTime(StrictPath<Object> path, Member member) throws IOException {
    FileTime time = member.time();
    if (time != null) {
      unlessDenied(() -> path.setLastModifiedTime(time, NOFOLLOW_LINKS));
    }
  }

  /** Under a policy against such changes, the entry keeps its defaults. */
  private static void unlessDenied(Undo.Step change) throws IOException {
    try {
      change.run();
    } catch (PathRejectedException e) {
      if (e.kind() != Kind.DENIED) {
        throw e;
      }
    }
  }

  @SuppressWarnings("EnumOrdinal") // they are declared in the order of the bits
  private static int bit(PosixFilePermission permission) {
    return 0400 >> permission.ordinal();
  }
}
