package dev.strictpath.serde.internal.edit;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.Function;
import java.util.function.Predicate;

/** Texts that are equal exactly if two trees hold the same settings, in any order of keys. */
public final class Canonical {
  private Canonical() {}

  /** Sorts the lists that are sets, and goes by the values of numbers. */
  public static String of(JsonNode node, Predicate<JsonNode> isSet) {
    return of(node, isSet, number -> number.decimalValue().stripTrailingZeros().toString());
  }

  /** As {@link #of}, but tells {@code 1.10} from {@code 1.1}. */
  public static String withDigits(JsonNode node, Predicate<JsonNode> isSet) {
    return of(node, isSet, JsonNode::asText);
  }

  /** Tells whether two trees are equal, however their numbers are written. */
  public static boolean equal(JsonNode first, JsonNode second) {
    return of(first, list -> false).equals(of(second, list -> false));
  }

  static boolean isFinite(JsonNode node) {
    return node.isNumber()
        && (!(node.isDouble() || node.isFloat()) || Double.isFinite(node.doubleValue()));
  }

  private static String of(
      JsonNode node, Predicate<JsonNode> isSet, Function<JsonNode, String> number) {
    if (node.isValueNode()) {
      // JSON has only strings for the numbers that are not finite.
      return isFinite(node)
          ? number.apply(
              node.isFloat()
                  ? JsonNodeFactory.instance.numberNode(Double.parseDouble(node.asText()))
                  : node)
          : node.isNull() || node.isBoolean() ? node.asText() : text(node.asText());
    }
    List<String> parts = new ArrayList<>();
    if (node.isArray()) {
      node.forEach(item -> parts.add(of(item, isSet, number)));
    }
    node.properties()
        .forEach(entry -> parts.add(text(entry.getKey()) + of(entry.getValue(), isSet, number)));
    if (node.isObject() || isSet.test(node)) {
      Collections.sort(parts);
    }
    return node.getNodeType() + "(" + String.join(",", parts) + ")";
  }

  private static String text(String text) {
    return text.length() + ":" + text;
  }
}
