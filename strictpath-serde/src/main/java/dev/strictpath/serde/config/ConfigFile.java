package dev.strictpath.serde.config;

import static java.nio.charset.StandardCharsets.UTF_8;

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
    if (format.read(TextFile.read(path, origin), origin, origins) instanceof ObjectNode settings) {
      return settings;
    }
    throw new ConfigException(
        origin, "it must hold keys with values, not a list or a single value");
  }

  void write(ObjectNode tree) throws IOException {
    Origin origin = Origin.of(path, "");
    String text = format.write(tree, origin);
    format.read(text, origin, new Origins()); // never save what the limits would refuse to load
    byte[] bytes = text.getBytes(UTF_8);
    if (bytes.length > TextFile.MAX_BYTES) {
      throw new ConfigException(origin, "it would be larger than the limit of 16 MiB");
    }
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
