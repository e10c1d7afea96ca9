package dev.strictpath.serde.config;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.strictpath.PathBoundary;
import dev.strictpath.PathRejectedException;
import dev.strictpath.PathRejectedException.Kind;
import dev.strictpath.StrictPath;
import java.io.IOException;
import java.nio.file.AtomicMoveNotSupportedException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** One file that a name stands for, and the format that the name asks for. */
record ConfigFile(StrictPath<?> path, Format format) {
  /** Returns the existing file for an untrusted name, with or without its extension. */
  static Optional<ConfigFile> find(PathBoundary<?> boundary, String name) throws IOException {
    Map<String, ConfigFile> found = new LinkedHashMap<>();
    for (String extension : Format.of(name).isPresent() ? List.of("") : Format.EXTENSIONS) {
      ConfigFile file = named(boundary, name, extension);
      if (file.path.exists()) {
        found.put(name + extension, file);
      }
    }
    if (found.size() > 1) {
      throw new ConfigException(
          Origin.named(name),
          "it could be "
              + String.join(" or ", found.keySet())
              + "; remove one, or give the extension");
    }
    return found.values().stream().findFirst();
  }

  /** Returns where to create {@code name}: in JSON, unless it has an extension. */
  static ConfigFile fresh(PathBoundary<?> boundary, String name) throws IOException {
    return named(boundary, name, Format.of(name).isPresent() ? "" : ".json");
  }

  ObjectNode read(Origin origin, Origins origins) throws IOException {
    return format.read(TextFile.read(path, origin).text(), origin, origins);
  }

  void write(byte[] bytes) throws IOException {
    path.createParentDirectories();
    try {
      path.writeAtomically(bytes);
    } catch (AtomicMoveNotSupportedException mountPoint) {
      InPlaceWrite.write(path, bytes);
    }
  }

  private static ConfigFile named(PathBoundary<?> boundary, String name, String extension)
      throws IOException {
    if (name.isEmpty() || name.endsWith("/") || name.endsWith("\\")) {
      throw new PathRejectedException(Kind.INVALID_NAME, name, "a configuration needs a name");
    }
    return new ConfigFile(
        boundary.join(name + extension), Format.of(name + extension).orElseThrow());
  }
}
