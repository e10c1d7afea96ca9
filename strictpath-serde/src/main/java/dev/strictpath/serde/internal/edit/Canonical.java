package dev.strictpath.serde.internal.edit;

import com.fasterxml.jackson.databind.JsonNode;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/** Texts that are equal exactly if two trees hold the same settings, in any order of keys. */
public final class Canonical {
  private Canonical() {}

  /** Tells whether two trees are equal, however their numbers are written. */
  public static boolean equal(JsonNode first, JsonNode second) {
    return equal(first, second, list -> false);
  }

  /** Tells whether two trees have the same text, without making that of the whole. */
  public static boolean equal(JsonNode first, JsonNode second, Predicate<JsonNode> isSet) {
    if (first.isEmpty()
        || first.getNodeType() != second.getNodeType()
        || isSet.test(first)
        || isSet.test(second)) {
      return first.equals(second) || of(first, isSet).equals(of(second, isSet));
    }
    return first.size() == second.size()
        && IntStream.range(0, first.isArray() ? first.size() : 0)
            .allMatch(i -> equal(first.get(i), second.get(i), isSet))
        && first.properties().stream()
            .allMatch(entry -> equal(entry.getValue(), second.path(entry.getKey()), isSet));
  }

  static boolean isFinite(JsonNode node) {
    return node.isNumber()
        && (!(node.isDouble() || node.isFloat()) || Double.isFinite(node.doubleValue()));
  }

  /** Sorts the lists that are sets, and goes by the values of numbers. */
  public static String of(JsonNode node, Predicate<JsonNode> isSet) {
    if (isFinite(node)) {
      return new BigDecimal(node.asText()).stripTrailingZeros().toString();
    }
    if (node.isValueNode()) { // JSON has only strings for the numbers that are not finite
      return node.isNull() || node.isBoolean() ? node.asText() : text(node.asText());
    }
    List<String> parts = new ArrayList<>();
    if (node.isArray()) {
      node.forEach(item -> parts.add(of(item, isSet)));
    }
    node.properties()
        .forEach(entry -> parts.add(text(entry.getKey()) + of(entry.getValue(), isSet)));
    if (node.isObject() || isSet.test(node)) {
      Collections.sort(parts);
    }
    return node.getNodeType() + "(" + String.join(",", parts) + ")";
  }

  private static String text(String text) {
    return text.length() + ":" + text;
  }
}
