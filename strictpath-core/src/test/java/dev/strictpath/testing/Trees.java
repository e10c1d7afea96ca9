package dev.strictpath.testing;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;

/** Describes real trees in full, so that two can be compared. */
public final class Trees {
  /** Times before this were set on purpose, and the others by the clock. */
  static final long LONG_AGO = 1_000_000;

  private Trees() {}

  /** Gives each entry's type and mode, and its content, even where the owner may not read it. */
  public static Map<String, String> describe(Path top) throws IOException {
    Map<String, String> entries = new TreeMap<>();
    describe(top, "", entries);
    return entries;
  }

  private static void describe(Path path, String name, Map<String, String> entries)
      throws IOException {
    if (Files.isSymbolicLink(path)) {
      entries.put(name, "-> " + Files.readSymbolicLink(path));
      return;
    }
    Map<String, Object> stat = Files.readAttributes(path, "unix:mode,nlink,lastModifiedTime");
    int mode = (int) stat.get("mode");
    long time = ((FileTime) stat.get("lastModifiedTime")).toMillis();
    String text = Integer.toOctalString(mode) + (time < LONG_AGO ? " at " + time : "");
    int needed = Files.isDirectory(path) ? 0500 : 0400;
    boolean shut = (mode & needed) != needed;
    if (shut) {
      Files.setAttribute(path, "unix:mode", mode | needed);
    }
    if (Files.isDirectory(path)) {
      try (Stream<Path> children = Files.list(path)) {
        for (Path child : children.toList()) {
          describe(child, name + "/" + child.getFileName(), entries);
        }
      }
    } else {
      text += " x" + stat.get("nlink") + " " + Files.readString(path, ISO_8859_1);
    }
    if (shut) {
      Files.setAttribute(path, "unix:mode", mode);
    }
    entries.put(name, text);
  }
}
