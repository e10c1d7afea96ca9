package dev.strictpath.internal.sys;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The system properties that JNA reads as it starts, set for just that time unless the user has set
 * them. Left alone, JNA runs {@code ldconfig}, and makes {@code .cache} in a home that may not
 * exist.
 */
final class JnaSettings implements AutoCloseable {
  private static final String DIRECTORY = "jna.tmpdir";

  private final List<String> changed = new ArrayList<>();

  /** JNA deletes files in its directory that look like its own, so it gets a new one. */
  private final @Nullable File scratch;

  /**
   * Applies them. JNA needs a place where its native library can run if it {@code mustUnpack} that,
   * and also if the installed library turns out not to be there.
   */
  JnaSettings(boolean mustUnpack) throws Unavailable {
    List<String> places = System.getProperty(DIRECTORY) == null ? places() : List.of();
    scratch = scratchIn(places);
    if (scratch != null) {
      set(DIRECTORY, scratch.getPath());
    } else if (!places.isEmpty()) {
      if (mustUnpack) {
        throw new Unavailable(
            "JNA cannot unpack its native library, since these are read-only, full or noexec: "
                + String.join(", ", places),
            JnaLoader.REMEDY);
      }
      set("jna.nounpack", "true");
    }
    // We load no library by name. The application's own JNA might, so it gets the usual places.
    String multiarch = (Linux.ARM ? "aarch64" : "x86_64") + "-linux-gnu";
    set(
        "jna.platform.library.path",
        "/usr/lib/"
            + multiarch
            + ":/lib/"
            + multiarch
            + ":/usr/lib64:/lib64:/usr/lib:/lib:/usr/local/lib");
  }

  /** Tells whether the user has pointed JNA to an installed copy of its native library. */
  static boolean nameALibrary() {
    return System.getProperty("jna.boot.library.path") != null
        || !Boolean.parseBoolean(System.getProperty("jna.nosys", "true"));
  }

  @Override
  public void close() {
    changed.forEach(System::clearProperty);
    if (scratch != null) {
      remove(scratch);
    }
  }

  private void set(String property, String value) {
    if (System.getProperties().putIfAbsent(property, value) == null) {
      changed.add(property);
    }
  }

  private static List<String> places() {
    String home = System.getProperty("user.home");
    List<String> places = new ArrayList<>(List.of(System.getProperty("java.io.tmpdir")));
    for (String place :
        Arrays.asList(
            System.getenv("XDG_CACHE_HOME"), home + "/.cache/JNA/temp", home + "/.cache", home)) {
      if (place != null && place.startsWith("/") && new File(place).isDirectory()) {
        places.add(place);
      }
    }
    return places;
  }

  /** Makes a private directory in the first place that allows writing and execution. */
  private static @Nullable File scratchIn(List<String> places) {
    for (String place : places) {
      try {
        File directory = Files.createTempDirectory(Path.of(place), "strictpath-jna").toFile();
        if (canRun(new File(directory, "trial"))) {
          return directory;
        }
        remove(directory);
      } catch (IOException | InvalidPathException e) {
        // Try the next.
      }
    }
    return null;
  }

  private static boolean canRun(File trial) {
    try {
      return trial.createNewFile()
          && trial.setExecutable(true)
          && trial.canExecute()
          && trial.getUsableSpace() != 0;
    } catch (IOException e) {
      return false;
    }
  }

  /** What cannot be deleted, such as a loaded library on NFS, stays behind and does no harm. */
  private static void remove(File directory) {
    new File(directory, "trial").delete();
    directory.delete();
  }
}
