package dev.strictpath.internal.io.kernel;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * The system properties that JNA reads as it starts, set for just that time unless the user has set
 * them. Left alone, JNA runs {@code ldconfig}, and makes {@code .cache} in a home that may not
 * exist.
 */
final class JnaSettings implements AutoCloseable {
  private static final String DIRECTORY = "jna.tmpdir";

  private final List<String> changed = new ArrayList<>();

  /**
   * Applies them. If JNA {@code unpacks} its native library, that needs a place where it can run.
   */
  JnaSettings(boolean unpacks) throws Obstacle {
    set(DIRECTORY, unpacks ? placeToRun() : System.getProperty("java.io.tmpdir"));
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
  }

  private void set(String property, String value) {
    if (System.getProperties().putIfAbsent(property, value) == null) {
      changed.add(property);
    }
  }

  private static String placeToRun() throws Obstacle {
    String chosen = System.getProperty(DIRECTORY);
    if (chosen != null) {
      return chosen;
    }
    String home = System.getProperty("user.home");
    List<String> places = new ArrayList<>(List.of(System.getProperty("java.io.tmpdir")));
    for (String place :
        Arrays.asList(
            System.getenv("XDG_CACHE_HOME"), home + "/.cache/JNA/temp", home + "/.cache", home)) {
      if (place != null && place.startsWith("/") && new File(place).isDirectory()) {
        places.add(place);
      }
    }
    for (String place : places) {
      if (canRun(new File(place))) {
        return place;
      }
    }
    throw new Obstacle(
        "JNA cannot unpack its native library, since these are read-only, full or noexec: "
            + String.join(", ", places),
        JnaLoader.REMEDY);
  }

  private static boolean canRun(File directory) {
    try {
      File trial = File.createTempFile("jna", null, directory);
      try {
        return trial.setExecutable(true) && trial.canExecute() && trial.getUsableSpace() != 0;
      } finally {
        Files.delete(trial.toPath());
      }
    } catch (IOException e) {
      return false;
    }
  }
}
