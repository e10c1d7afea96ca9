package dev.strictpath.archive;

import java.nio.file.attribute.FileTime;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;

/**
 * One entry, in any format.
 *
 * @param link the target of a link, else empty
 * @param mode the permission bits, or -1 if the archive has none
 */
record Member(String name, Form type, String link, int mode, @Nullable FileTime time) {
  enum Form {
    FILE,
    DIRECTORY,
    SYMBOLIC_LINK,
    HARD_LINK,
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
  static String relative(String name) {
    int end = name.length();
    while (end > 0 && name.charAt(end - 1) == '/') {
      end--; // or a file that a directory is to replace would be an error already
    }
    return "./" + name.substring(0, end);
  }

  /** Returns a name without the slashes and dots that change nothing. */
  static String normal(String name) {
    StringJoiner names = new StringJoiner("/");
    for (String each : name.split("/", -1)) {
      if (!each.isEmpty() && !each.equals(".")) {
        names.add(each);
      }
    }
    return names.toString();
  }
}
