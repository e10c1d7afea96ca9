package dev.strictpath.internal.engine;

import static java.util.Objects.requireNonNull;

import dev.strictpath.AuditEvent.Operation;
import dev.strictpath.internal.ops.Attributes;
import dev.strictpath.internal.resolve.EntryKind;
import java.io.IOException;
import java.nio.file.NotDirectoryException;
import java.nio.file.attribute.BasicFileAttributes;
import java.nio.file.attribute.FileTime;
import java.nio.file.attribute.PosixFilePermission;
import java.util.Set;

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

  /** Reads the permissions. */
  public static Set<PosixFilePermission> permissions(Operand path, boolean follow)
      throws IOException {
    return Attributes.permissions(read(path, follow));
  }

  /** Sets the modification time. Unless it is to be followed, a link is an error. */
  public static void setLastModifiedTime(Operand path, FileTime time, boolean follow)
      throws IOException {
    requireNonNull(time);
    new Call(Operation.SET_TIME, path)
        .run(call -> Attributes.setLastModifiedTime(call.unlessLink(call.target(), follow), time));
  }

  /** Sets the permissions. Unless it is to be followed, a link is an error. */
  public static void setPermissions(
      Operand path, Set<PosixFilePermission> permissions, boolean follow) throws IOException {
    Set<PosixFilePermission> copy = Set.copyOf(permissions);
    new Call(Operation.SET_PERMISSIONS, path)
        .run(call -> Attributes.setPermissions(call.unlessLink(call.target(), follow), copy));
  }

  private static EntryKind kind(Operand path, boolean follow) throws IOException {
    return new Call(Operation.INSPECT, path)
        .get(call -> Attributes.kind(follow ? call.target() : call.entry(), !follow));
  }
}
