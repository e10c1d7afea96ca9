package dev.strictpath.internal.io;

import dev.strictpath.internal.parse.Platform;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.Arrays;
import java.util.List;
import java.util.Map;

/**
 * The types of mount that have no short names. Any other may have them, or show a disk that has.
 */
public final class MountTypes {
  /** By name, with the number that Linux's {@code statfs} gives. */
  private static final Map<String, Integer> WITHOUT_SHORT_NAMES =
      Map.ofEntries(
          Map.entry("btrfs", 0x9123683E),
          Map.entry("erofs", 0xE0F5E1E2),
          Map.entry("ext4", 0xEF53),
          Map.entry("f2fs", 0xF2F52010),
          Map.entry("overlay", 0x794C7630),
          Map.entry("squashfs", 0x73717368),
          Map.entry("tmpfs", 0x01021994),
          Map.entry("xfs", 0x58465342),
          Map.entry("zfs", 0x2FC12FC1));

  /** The last directory found to have none, as it was then. The JDK is slow to tell a type. */
  private static volatile List<Object> lastWithout = List.of();

  private MountTypes() {}

  /** Tells it from the number that {@code statfs} gives. */
  public static boolean mayHaveShortNames(int magic) {
    return !WITHOUT_SHORT_NAMES.containsValue(magic);
  }

  /** On Windows the resolver has already replaced each short name. */
  static boolean mayHaveShortNames(Path directory) {
    Platform platform = Platform.of(directory);
    try {
      return !platform.hasExactNames()
          && !platform.isWindows()
          && !(platform.isHost() && hasNone(directory));
    } catch (IOException e) {
      return true;
    }
  }

  private static boolean hasNone(Path directory) throws IOException {
    BasicFileAttributes now = Files.readAttributes(directory, BasicFileAttributes.class);
    // With the time, since a later mount can get the same device number.
    List<Object> state = Arrays.asList(directory, now.fileKey(), now.lastModifiedTime());
    if (!state.equals(lastWithout)) {
      String type = Files.getFileStore(directory).type();
      if (!WITHOUT_SHORT_NAMES.containsKey(type) && !type.equals("apfs")) {
        return false;
      }
      lastWithout = state;
    }
    return true;
  }
}
