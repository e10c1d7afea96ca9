package dev.strictpath.serde.config;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.core.JsonPointer;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.BigIntegerNode;
import com.fasterxml.jackson.databind.node.BooleanNode;
import com.fasterxml.jackson.databind.node.DecimalNode;
import com.fasterxml.jackson.databind.node.DoubleNode;
import com.fasterxml.jackson.databind.node.FloatNode;
import com.fasterxml.jackson.databind.node.IntNode;
import com.fasterxml.jackson.databind.node.LongNode;
import com.fasterxml.jackson.databind.node.NullNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Remembers where each node of a tree came from, by identity, through migrations and merges. */
final class Origins {
  private final IdentityHashMap<JsonNode, Origin> known = new IdentityHashMap<>();

  /** The YAML keys under which an anchor is defined. */
  final Set<String> anchorKeys = new HashSet<>();

  /** The values of the {@code <<} keys in each YAML mapping. */
  final IdentityHashMap<JsonNode, List<JsonNode>> merges = new IdentityHashMap<>();

  /** The TOML keys that were saved without a value. */
  final Set<JsonPointer> leftOut = new LinkedHashSet<>();

  /** Returns a node equal to {@code node} that is known to come from {@code origin}. */
  JsonNode note(JsonNode node, Origin origin) {
    JsonNode own = unshared(node);
    known.put(own, origin);
    return own;
  }

  /** Puts down to {@code origin} whatever a migration added under {@code node}. */
  JsonNode adopt(JsonNode node, Origin origin) {
    if (node instanceof ObjectNode object) {
      object.properties().forEach(entry -> entry.setValue(adopt(entry.getValue(), origin)));
    } else if (node instanceof ArrayNode array) {
      for (int i = 0; i < array.size(); i++) {
        array.set(i, adopt(array.get(i), origin));
      }
    }
    return known.containsKey(node) ? node : note(node, origin);
  }

  @Nullable Origin of(@Nullable JsonNode node) {
    return known.get(node);
  }

  /** Returns the origin of the value at {@code pointer}, or of the nearest one above it. */
  Origin at(JsonNode root, JsonPointer pointer) {
    Origin origin = null;
    for (JsonPointer way = pointer; origin == null && way != null; way = way.head()) {
      origin = known.get(root.at(way));
    }
    return requireNonNull(origin);
  }

  /** Jackson shares one instance for many values, and an alias would share that of its anchor. */
  private static JsonNode unshared(JsonNode node) {
    if (node.isNull()) {
      return new OwnNull();
    } else if (node.isBoolean()) {
      return new OwnBoolean(node.booleanValue());
    } else if (node.isNumber()) {
      return switch (node.numberType()) {
        case INT -> new IntNode(node.intValue());
        case LONG -> new LongNode(node.longValue());
        case BIG_INTEGER -> new BigIntegerNode(node.bigIntegerValue());
        case FLOAT -> new FloatNode(node.floatValue());
        case DOUBLE -> new DoubleNode(node.doubleValue());
        case BIG_DECIMAL -> new DecimalNode(node.decimalValue());
      };
    }
    return node.isTextual() ? new TextNode(node.textValue()) : node;
  }

  private static final class OwnNull extends NullNode {
    private static final long serialVersionUID = 1;
  }

  private static final class OwnBoolean extends BooleanNode {
    private static final long serialVersionUID = 1;

    OwnBoolean(boolean value) {
      super(value);
    }
  }
}
