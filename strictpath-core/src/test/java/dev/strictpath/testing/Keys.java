package dev.strictpath.testing;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.FileSystem;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.spi.FileSystemProvider;
import java.util.Map;
import java.util.TreeMap;

/** Sets up and reads an object store through its provider alone. */
public final class Keys {
  private Keys() {}

  public static boolean holds(Path path) {
    return path.getFileSystem().provider().getScheme().matches("s3x|gs");
  }

  /** Writes a marker for each directory too, as the stores' consoles do. */
  public static Path put(Path file, String content) throws IOException {
    String key = file.toString();
    // The first name is the test's own prefix.
    for (int at = key.indexOf('/', 1); (at = key.indexOf('/', at + 1)) > 0; ) {
      mark(file.getFileSystem().getPath(key.substring(0, at + 1)));
    }
    return Files.writeString(file, content);
  }

  public static Map<String, String> snapshot(Path top) throws IOException {
    Map<String, String> entries = new TreeMap<>();
    String prefix = top.toAbsolutePath().toString().replaceFirst("/?$", "/");
    collect(top.getFileSystem().getPath(prefix), prefix.length(), entries);
    return entries;
  }

  private static void mark(Path directory) throws IOException {
    FileSystemProvider provider = directory.getFileSystem().provider();
    if (provider.getScheme().equals("gs")) {
      FileSystem flat =
          provider.newFileSystem(
              directory.getRoot().toUri(), Map.of("usePseudoDirectories", false));
      Files.write(flat.getPath(directory.toString()), new byte[0]);
    } else {
      Files.createDirectory(directory);
    }
  }

  private static void collect(Path directory, int start, Map<String, String> entries)
      throws IOException {
    try (DirectoryStream<Path> keys = Files.newDirectoryStream(directory)) {
      for (Path key : keys) {
        String name = key.toAbsolutePath().toString().substring(start);
        if (name.endsWith("/")) {
          entries.put(name.substring(0, name.length() - 1), "dir");
          collect(key, start, entries);
        } else {
          entries.put(name, Files.readString(key, ISO_8859_1));
        }
      }
    }
  }
}
