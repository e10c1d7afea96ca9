package dev.strictpath.serde.config;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.util.JsonGeneratorDelegate;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.util.TokenBuffer;
import java.io.IOException;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A value as the tree that it is saved as, with the class that each object of the tree is from. */
final class Saved {
  final ObjectNode tree;

  private final IdentityHashMap<JsonNode, Keys> keys = new IdentityHashMap<>();

  Saved(ObjectMapper mapper, Object value) throws IOException {
    JsonNode converted = mapper.valueToTree(value);
    if (!(converted instanceof ObjectNode object)) {
      throw new IllegalArgumentException("a configuration must be an object or a map");
    }
    tree = object;
    Map<Class<?>, Keys> known = new HashMap<>();
    try (JsonGenerator observer =
        new JsonGeneratorDelegate(new TokenBuffer(mapper, false), false) {
          @Override
          public void writeEndObject() throws IOException {
            Object owner = getOutputContext().getCurrentValue();
            if (owner != null && !(owner instanceof Map) && !(owner instanceof JsonNode)) {
              keys.put(
                  tree.at(getOutputContext().getParent().pathAsPointer()),
                  known.computeIfAbsent(
                      owner.getClass(), type -> new Keys(mapper.getDeserializationConfig(), type)));
            }
            super.writeEndObject();
          }
        }) {
      mapper.writeValue(observer, value);
    }
  }

  /** Returns null for a map, whose keys are data. */
  @Nullable Keys keysOf(JsonNode object) {
    return keys.get(object);
  }
}
