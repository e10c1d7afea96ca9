package dev.strictpath.serde.config;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.DeserializationConfig;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.List;

/** The {@code version} field: a file of version 1 goes through all the steps, and so on. */
record Versions(List<ConfigStore.Migration> steps) {
  static final String FIELD = "version";

  int current() {
    return steps.size() + 1;
  }

  /** Returns the version of a file, or refuses one that this program does not know. */
  int check(ObjectNode tree, Origins origins) throws ConfigException {
    JsonNode field = tree.get(FIELD);
    if (field == null) {
      return 1;
    }
    Origin origin = requireNonNull(origins.of(field));
    if (!field.asText().matches("[1-9]\\d{0,8}")) {
      throw new ConfigException(origin, "version must be a whole number from 1 up");
    }
    if (field.asInt() > current()) {
      throw new ConfigException(
          origin,
          "version "
              + field.asInt()
              + " is newer than this program knows ("
              + current()
              + "); upgrade the program");
    }
    return field.asInt();
  }

  void migrate(ObjectNode tree, Origin origin, Origins origins) throws ConfigException {
    for (int version = check(tree, origins); version < current(); version++) {
      try {
        steps.get(version - 1).migrate(tree);
      } catch (RuntimeException e) { // most often a value of a shape that the step did not expect
        ConfigException failure =
            new ConfigException(origin, "cannot migrate from version " + version + ": " + e);
        failure.initCause(e);
        throw failure;
      }
    }
    origins.adopt(tree.put(FIELD, current()), origin);
  }

  static boolean isSettingOf(Class<?> type, DeserializationConfig config) {
    return config.introspect(config.constructType(type)).findProperties().stream()
        .anyMatch(property -> property.getName().equals(FIELD));
  }

  /** Makes the current version the first key. */
  void stamp(ObjectNode tree) {
    ObjectNode rest = tree.objectNode().setAll(tree);
    tree.removeAll().put(FIELD, current()).setAll(rest);
    tree.put(FIELD, current());
  }
}
