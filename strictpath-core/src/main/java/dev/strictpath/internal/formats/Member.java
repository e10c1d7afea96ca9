package dev.strictpath.internal.formats;

import java.nio.file.attribute.FileTime;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;

/**
 * One entry, in any format.
 *
 * @param name its path in the archive
 * @param type what it is
 * @param link the target of a link, else empty
 * @param mode the permission bits, or -1 if the archive has none
 * @param time when it was last modified, if the archive says
 */
public record Member(String name, Form type, String link, int mode, @Nullable FileTime time) {
  /** What an entry is to become. */
  public enum Form {
    /** A regular file. */
    FILE,
    /** A directory. */
    DIRECTORY,
    /** A symbolic link. */
    SYMBOLIC_LINK,
    /** A second name for an earlier entry. */
    HARD_LINK,
    /** A device, FIFO or anything else that is never created. */
    SPECIAL;

    /** Returns what a Unix mode stands for, or without one, what the entry is marked as. */
    static Form of(int mode, boolean directory) {
      return switch (mode & 0170000) {
        case 0120000 -> SYMBOLIC_LINK;
        case 0040000 -> DIRECTORY;
        case 0020000, 0060000, 0140000 -> SPECIAL;
        // Not a FIFO: that is how zip marks what it read from a pipe.
        default -> directory ? DIRECTORY : FILE;
      };
    }
  }

  /**
   * Returns a name as input for a join. As in tar and unzip, it starts at the destination even if
   * it is absolute.
   */
  public static String relative(String name) {
    int end = name.length();
    while (end > 0 && name.charAt(end - 1) == '/') {
      end--; // or a file that a directory is to replace would be an error already
    }
    return "./" + name.substring(0, end);
  }

  /** Returns a name without the slashes and dots that change nothing. */
  public static String normal(String name) {
    StringJoiner names = new StringJoiner("/");
    for (String each : name.split("/", -1)) {
      if (!each.isEmpty() && !each.equals(".")) {
        names.add(each);
      }
    }
    return names.toString();
  }
}
