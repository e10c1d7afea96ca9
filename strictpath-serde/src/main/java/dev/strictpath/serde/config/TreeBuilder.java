package dev.strictpath.serde.config;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.ArrayList;
import java.util.Map;

/** Builds one file's tree for any format, and holds it to the limits. */
final class TreeBuilder {
  static final int MAX_DEPTH = 100;
  static final int MAX_VALUES = 250_000;

  private final Origin file;
  private final Origins origins;
  private int values;
  private long characters;

  TreeBuilder(Origin file, Origins origins) {
    this.file = file;
    this.origins = origins;
  }

  JsonNode add(JsonNode node, int line, int depth) throws ConfigException {
    return add(node, file.at(line), depth);
  }

  JsonNode addTyped(JsonNode node, String text, int line, int depth) throws ConfigException {
    return add(node, file.at(line).typedAs(text), depth);
  }

  /** Copies a tree for an alias. Each copy counts, so aliases cannot multiply past the limits. */
  JsonNode copy(JsonNode node, int depth) throws ConfigException {
    Origin origin = requireNonNull(origins.of(node));
    if (node instanceof ObjectNode object) {
      ObjectNode copy = (ObjectNode) add(object.objectNode(), origin, depth);
      for (Map.Entry<String, JsonNode> entry : object.properties()) {
        characters += entry.getKey().length();
        copy.set(entry.getKey(), copy(entry.getValue(), depth + 1));
      }
      return copy;
    }
    if (node instanceof ArrayNode array) {
      ArrayNode copy = (ArrayNode) add(array.arrayNode(), origin, depth);
      for (JsonNode element : array) {
        copy.add(copy(element, depth + 1));
      }
      return copy;
    }
    return add(node, origin, depth);
  }

  void requireNew(ObjectNode object, String key, int line) throws ConfigException {
    if (object.has(key)) {
      throw failure(line, "duplicate key \"" + key + "\"; keep one of the two");
    }
  }

  void merges(ObjectNode mapping, JsonNode value) {
    origins.merges.computeIfAbsent(mapping, first -> new ArrayList<>()).add(value);
  }

  void holdsAnchor(String key) {
    origins.anchorKeys.add(key);
  }

  /** Returns a builder for a second reading of the file, of which nothing is remembered. */
  TreeBuilder scratch() {
    return new TreeBuilder(file, new Origins());
  }

  ConfigException failure(int line, String reason) {
    return new ConfigException(file.at(line), reason);
  }

  private JsonNode add(JsonNode node, Origin origin, int depth) throws ConfigException {
    characters += node.isTextual() ? node.textValue().length() : 0;
    if (depth > MAX_DEPTH) {
      throw new ConfigException(origin, "it is nested deeper than the limit of 100 levels");
    }
    if (++values > MAX_VALUES || characters > TextFile.MAX_BYTES) {
      throw new ConfigException(
          origin, "it passes the limit of 250,000 values or 16 MiB, with any aliases written out");
    }
    return origins.note(node, origin);
  }
}
