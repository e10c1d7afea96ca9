package dev.strictpath.internal.io;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.strictpath.internal.parse.Platform;
import dev.strictpath.internal.parse.RawNames;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;

/** The mounts of this process, as Linux lists them. They are read only to explain a failure. */
public final class Mounts {
  private Mounts() {}

  /** Tells whether something is mounted on {@code location}; false where that cannot be told. */
  public static boolean isMountPoint(Path location) {
    if (!Platform.of(location).isLinux()) {
      return false;
    }
    String listed =
        new String(RawNames.bytes(location), ISO_8859_1)
            .replace("\\", "\\134")
            .replace(" ", "\\040")
            .replace("\t", "\\011")
            .replace("\n", "\\012");
    try (Stream<String> mounts = Files.lines(Path.of("/proc/self/mountinfo"), ISO_8859_1)) {
      return mounts
          .map(line -> line.split(" ", 6))
          .anyMatch(f -> f.length > 4 && f[4].equals(listed));
    } catch (IOException | UncheckedIOException e) {
      return false;
    }
  }
}
