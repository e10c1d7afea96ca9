package dev.strictpath.archive;

import static java.util.concurrent.TimeUnit.SECONDS;

import dev.strictpath.PathRejectedException;
import dev.strictpath.PathRejectedException.Kind;
import dev.strictpath.internal.engine.Operand;
import dev.strictpath.internal.engine.Status;
import dev.strictpath.internal.formats.HeapShare;
import dev.strictpath.internal.formats.Member;
import dev.strictpath.internal.formats.Modes;
import dev.strictpath.internal.ops.IoRunnable;
import dev.strictpath.internal.ops.Permissions;
import dev.strictpath.internal.parse.Platform;
import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.attribute.FileTime;
import java.time.Instant;

/**
 * Gives extracted entries their times and permissions, less the umask. Never an owner or a setuid
 * bit.
 */
final class Metadata {
  private static final int OWNER = 0700;

  private final PathMap<Member> directories;
  private final boolean settingModes;

  /** The bits that the umask leaves, as the first new entry shows them; -1 until then. */
  private int permitted = -1;

  Metadata(Operand root, HeapShare heap) {
    settingModes = Platform.of(root.location()).hasPermissions();
    directories = new PathMap<>(root.scope(), heap);
  }

  /** Closes a private file to others before its content is written. */
  void beforeWriting(Operand file, Member member) throws IOException {
    if (hasMode(file, member) && (permitted & ~member.mode() & 0044) != 0) {
      setMode(file, (member.mode() & permitted) | 0600);
    }
  }

  void afterWriting(Operand file, Member member) throws IOException {
    setTime(file, member);
    if (hasMode(file, member) && (member.mode() & permitted) != (permitted & 0666)) {
      setMode(file, member.mode() & permitted);
    }
  }

  /** A directory may be read-only, and each entry made in it changes its time, so it waits. */
  void defer(Operand directory, Member stored) throws IOException {
    Member member = enterable(stored);
    directories.put(directory, member.name(), member);
    if (hasMode(directory, member) && (permitted & ~member.mode() & 0055) != 0) {
      setMode(directory, (member.mode() & permitted) | OWNER);
    }
  }

  void finishDirectories() throws IOException {
    directories.forEach(Metadata::setTime);
    // Last of all, since a read-only directory could not be undone.
    directories.forEachDeepestFirst(
        (directory, member) -> {
          if (hasMode(directory, member) && (member.mode() & permitted) != permitted) {
            setMode(directory, member.mode() & permitted);
          }
        });
  }

  /** Tools on Windows store a directory with the mode of a file, which would lock its owner out. */
  private static Member enterable(Member directory) {
    int mode = directory.mode();
    return mode < 0 || (mode & 0500) == 0500
        ? directory
        : new Member(
            directory.name(),
            directory.type(),
            directory.link(),
            mode | OWNER | (mode >> 2 & 0011),
            directory.time());
  }

  private boolean hasMode(Operand fresh, Member member) throws IOException {
    if (settingModes && member.mode() >= 0 && permitted < 0) {
      int bits = Modes.of(Status.permissions(fresh, true));
      permitted = bits | (bits >> 2 & 0111);
    }
    return settingModes && member.mode() >= 0;
  }

  private void setMode(Operand path, int mode) throws IOException {
    try {
      unlessDenied(() -> Status.setPermissions(path, Modes.permissions(mode), false));
    } catch (PathRejectedException | AccessDeniedException e) {
      throw e;
    } catch (FileSystemException e) {
      Permissions.tolerateRefusal(e); // as tar does on such a mount, it says so and goes on
    }
  }

  static void setTime(Operand path, Member member) throws IOException {
    FileTime time = member.time();
    if (time != null && !Platform.of(path.location()).isStore()) {
      // The JDK turns a time before 1970 that has a fraction of a second into 1970.
      Instant exact = time.toInstant();
      FileTime settable =
          exact.getEpochSecond() < 0 ? FileTime.from(exact.getEpochSecond(), SECONDS) : time;
      unlessDenied(() -> Status.setLastModifiedTime(path, settable, false));
    }
  }

  /** Under a policy against such changes, the entry keeps its defaults. */
  private static void unlessDenied(IoRunnable change) throws IOException {
    try {
      change.run();
    } catch (PathRejectedException e) {
      if (e.kind() != Kind.DENIED) {
        throw e;
      }
    }
  }
}
