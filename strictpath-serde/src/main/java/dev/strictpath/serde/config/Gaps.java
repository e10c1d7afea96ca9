package dev.strictpath.serde.config;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.POJONode;
import java.util.LinkedHashMap;
import java.util.Map;

/**
 * Remembers what this program gets for the settings that a file lacks. A save may leave a setting
 * out only if every way of loading the file gives its value: a missing {@code enabled} is false to
 * {@code load}, but can be true to {@code loadOrCreate}. Forgetting is safe, since a save then
 * writes the setting. It is not part of a store, because programs make stores as they need them.
 */
final class Gaps {
  /** Stands for defaults that could be anything. A missing node stands for none. */
  static final JsonNode UNKNOWN = new POJONode("unknown");

  private static final int MOST_FILES = 1000;
  private static final Map<String, JsonNode> DEFAULTS = new LinkedHashMap<>();

  private Gaps() {}

  static synchronized void note(ConfigFile file, JsonNode defaults) {
    JsonNode earlier = DEFAULTS.remove(key(file));
    boolean replaces = earlier == null || earlier.isMissingNode();
    DEFAULTS.put(
        key(file),
        replaces
            ? defaults
            : defaults.isMissingNode() || defaults.equals(earlier) ? earlier : UNKNOWN);
    if (DEFAULTS.size() > MOST_FILES) {
      DEFAULTS.remove(DEFAULTS.keySet().iterator().next());
    }
  }

  static synchronized JsonNode of(ConfigFile file) {
    return DEFAULTS.getOrDefault(key(file), UNKNOWN);
  }

  /** Returns the defaults for one setting of an object that has {@code defaults}. */
  static JsonNode below(JsonNode defaults, String key) {
    return defaults.isPojo() ? UNKNOWN : defaults.path(key);
  }

  private static String key(ConfigFile file) {
    return file.path().toString();
  }
}
