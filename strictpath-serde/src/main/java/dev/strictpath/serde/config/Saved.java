package dev.strictpath.serde.config;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.util.JsonGeneratorDelegate;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import com.fasterxml.jackson.databind.util.TokenBuffer;
import java.io.IOException;
import java.util.Collections;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** A value as the tree that it is saved as, with what the tree does not show of its classes. */
final class Saved {
  final ObjectNode tree;
  private final IdentityHashMap<JsonNode, Keys> keys = new IdentityHashMap<>();
  private final IdentityHashMap<JsonNode, Set<String>> nulls = new IdentityHashMap<>();

  /** For each list that is a set, whether it has an order of its own. */
  private final IdentityHashMap<JsonNode, Boolean> sets = new IdentityHashMap<>();

  private final Set<JsonNode> dates = Collections.newSetFromMap(new IdentityHashMap<>());

  Saved(ObjectMapper mapper, Object value) throws IOException {
    if (!(parseRawValues(mapper, mapper.valueToTree(value)) instanceof ObjectNode object)) {
      throw new IllegalArgumentException("a configuration must be an object or a map");
    }
    tree = object;
    try (Observer observer = new Observer(mapper)) {
      mapper.writer().withAttribute(Observer.class, observer).writeValue(observer, value);
    }
  }

  /** Returns null for a map, whose keys are data. */
  @Nullable Keys keysOf(JsonNode object) {
    return keys.get(object);
  }

  /** Returns the properties of an object that are null, and are left out of the tree. */
  Set<String> nullsOf(JsonNode object) {
    return nulls.getOrDefault(object, Set.of());
  }

  boolean isSet(JsonNode list) {
    return sets.containsKey(list);
  }

  /** Tells whether a list is in an order that nobody chose. */
  boolean isUnordered(JsonNode list) {
    return !sets.getOrDefault(list, true);
  }

  boolean isDate(JsonNode text) {
    return dates.contains(text);
  }

  /** Gives each time its seconds, without which it is no time in TOML. */
  void completeTimes() {
    completeTimes(tree);
  }

  private JsonNode completeTimes(JsonNode node) {
    if (!dates.remove(node)) {
      return replaceChildren(node, this::completeTimes);
    }
    JsonNode complete =
        new TextNode(node.asText().replaceFirst("((^|T)\\d\\d:\\d\\d)(?!:)", "$1:00"));
    dates.add(complete);
    return complete;
  }

  private static JsonNode parseRawValues(ObjectMapper mapper, JsonNode node) {
    try {
      return node.isPojo()
          ? mapper.readTree(node.toString())
          : replaceChildren(node, child -> parseRawValues(mapper, child));
    } catch (JsonProcessingException e) {
      throw new IllegalArgumentException("a raw value is not JSON", e);
    }
  }

  private static JsonNode replaceChildren(JsonNode node, UnaryOperator<JsonNode> change) {
    node.properties().forEach(entry -> entry.setValue(change.apply(entry.getValue())));
    for (int i = 0; node instanceof ArrayNode array && i < array.size(); i++) {
      array.set(i, change.apply(array.get(i)));
    }
    return node;
  }

  /** Watches the value being written once more, to see what each node is from. */
  final class Observer extends JsonGeneratorDelegate {
    private final ObjectMapper mapper;
    private final Map<Class<?>, Keys> known = new HashMap<>();

    private Observer(ObjectMapper mapper) {
      super(new TokenBuffer(mapper, false), false);
      this.mapper = mapper;
    }

    @Override
    public void writeEndObject() throws IOException {
      Object owner = getOutputContext().getCurrentValue();
      super.writeEndObject();
      if (owner != null && !(owner instanceof Map) && !(owner instanceof JsonNode)) {
        JsonNode object = written();
        Keys own = known.computeIfAbsent(owner.getClass(), type -> new Keys(mapper, type));
        keys.put(object, own);
        nulls.put(object, own.nullsLeftOut(owner, object));
      }
    }

    @Override
    public void writeEndArray() throws IOException {
      Object owner = getOutputContext().getCurrentValue();
      super.writeEndArray();
      if (owner instanceof Set) {
        sets.put(written(), owner instanceof LinkedHashSet);
      }
    }

    void wroteDate() {
      if (written().isTextual()) {
        dates.add(written());
      }
    }

    private JsonNode written() {
      return tree.at(getOutputContext().pathAsPointer());
    }
  }
}
