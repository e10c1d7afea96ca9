package dev.strictpath.serde.config;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.dataformat.toml.TomlFactory;
import com.fasterxml.jackson.dataformat.yaml.YAMLFactory;
import com.fasterxml.jackson.dataformat.yaml.YAMLGenerator;
import dev.strictpath.serde.internal.edit.Editor;
import dev.strictpath.serde.internal.edit.Hints;
import dev.strictpath.serde.internal.edit.JsonEditor;
import dev.strictpath.serde.internal.edit.TomlEditor;
import java.io.IOException;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/**
 * The file formats. The classes of an optional one are touched only once it is known to be there.
 */
enum Format {
  JSON,
  YAML,
  TOML;

  static final List<String> EXTENSIONS = List.of(".json", ".yaml", ".yml", ".toml");

  /** Returns the format that the extension of {@code name} stands for. */
  static Optional<Format> of(String name) {
    return switch (name.substring(Math.max(0, name.lastIndexOf('.'))).toLowerCase(Locale.ROOT)) {
      case ".json" -> Optional.of(JSON);
      case ".yaml", ".yml" -> Optional.of(YAML);
      case ".toml" -> Optional.of(TOML);
      default -> Optional.empty();
    };
  }

  ObjectNode read(String text, Origin origin, Origins origins) throws IOException {
    JsonFactory factory = factory(origin);
    TreeBuilder tree = new TreeBuilder(origin, origins);
    JsonNode root =
        switch (this) {
          case JSON -> TokenReader.read(factory, text, tree);
          case YAML -> YamlReader.read(text, tree);
          case TOML -> {
            origins.leftOut.addAll(TomlNulls.noted(text));
            yield TomlReader.read(factory, text, tree);
          }
        };
    if (root instanceof ObjectNode settings) {
      return settings;
    }
    throw new ConfigException(
        origin, "it must hold keys with values, not a list or a single value");
  }

  /** Returns an editor for a text that {@link #read} made {@code tree} of. */
  Editor editor(String lines, JsonNode tree, Hints hints) {
    return switch (this) {
      case JSON -> new JsonEditor(lines, tree, hints);
      case YAML -> YamlText.editor(lines, tree, hints);
      case TOML -> new TomlEditor(lines, tree, hints);
    };
  }

  private JsonFactory factory(Origin origin) throws ConfigException {
    try {
      return switch (this) {
        case JSON -> new JsonFactory();
        case YAML -> Yaml.factory();
        case TOML -> Toml.factory();
      };
    } catch (NoClassDefFoundError | IllegalAccessError missing) {
      throw new ConfigException(
          origin,
          this
              + " needs com.fasterxml.jackson.dataformat:jackson-dataformat-"
              + name().toLowerCase(Locale.ROOT)
              + "; add it to the dependencies");
    }
  }

  private static final class Yaml {
    static JsonFactory factory() {
      return YAMLFactory.builder().disable(YAMLGenerator.Feature.WRITE_DOC_START_MARKER).build();
    }
  }

  private static final class Toml {
    static JsonFactory factory() {
      return new TomlFactory();
    }
  }
}
