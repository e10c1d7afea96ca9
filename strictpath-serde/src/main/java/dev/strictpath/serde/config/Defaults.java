package dev.strictpath.serde.config;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.HashMap;
import java.util.Map;

/**
 * Gives a file the settings that it lacks. The entries of a map and the items of a list are not
 * settings: one that the user removed stays removed.
 */
final class Defaults {
  private final Saved defaults;

  private Defaults(Saved defaults) {
    this.defaults = defaults;
  }

  static void fill(ObjectNode file, Saved defaults) {
    boolean untyped = defaults.keysOf(defaults.tree) == null;
    new Defaults(defaults).fill(file, defaults.tree, untyped);
  }

  /** In a configuration that is itself a map, maps are all that can hold its settings. */
  private void fill(ObjectNode file, JsonNode fallback, boolean untyped) {
    Keys keys = defaults.keysOf(fallback);
    if (keys != null && keys.isOtherClass(fallback, file)) {
      return;
    }
    Map<String, JsonNode> present = new HashMap<>();
    for (Map.Entry<String, JsonNode> entry : file.properties()) {
      String property = keys == null ? null : keys.property(entry.getKey());
      present.put(property == null ? entry.getKey() : property, entry.getValue());
    }
    for (Map.Entry<String, JsonNode> entry : fallback.properties()) {
      JsonNode value = present.get(entry.getKey());
      if (value instanceof ObjectNode object) {
        fill(object, entry.getValue(), untyped && keys == null);
      } else if (value == null
          && (keys == null ? untyped : keys.property(entry.getKey()) != null)) {
        file.set(entry.getKey(), entry.getValue().deepCopy());
      }
    }
  }
}
