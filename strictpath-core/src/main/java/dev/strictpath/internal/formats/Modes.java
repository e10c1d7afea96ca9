package dev.strictpath.internal.formats;

import java.nio.file.attribute.PosixFilePermission;
import java.util.EnumSet;
import java.util.Set;

/** Permissions as the nine bits that archives, patches and journals store. */
public final class Modes {
  private Modes() {}

  /** Returns the bits of {@code permissions}. */
  public static int of(Set<PosixFilePermission> permissions) {
    int mode = 0;
    for (PosixFilePermission permission : permissions) {
      mode |= bit(permission);
    }
    return mode;
  }

  /** Returns the permissions in {@code mode}. */
  public static Set<PosixFilePermission> permissions(int mode) {
    Set<PosixFilePermission> permissions = EnumSet.allOf(PosixFilePermission.class);
    permissions.removeIf(permission -> (mode & bit(permission)) == 0);
    return permissions;
  }

  @SuppressWarnings("EnumOrdinal") // they are declared in the order of the bits
  private static int bit(PosixFilePermission permission) {
    return 0400 >> permission.ordinal();
  }
}
