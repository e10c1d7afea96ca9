package dev.strictpath.serde.config;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.strictpath.serde.internal.edit.TomlText;
import java.io.IOException;
import java.util.Iterator;
import java.util.Map;
import java.util.regex.Pattern;

/**
 * Reads TOML. Jackson up to 2.21 drops the first digits of a 19-digit integer, so a file that may
 * have one is read a second time with those written as exact decimals.
 */
final class TomlReader {
  /** Jackson builds all of a file before its first token, so its size is bounded beforehand. */
  private static final int MAX_MARKS = 2 * TreeBuilder.MAX_VALUES;

  private static final Pattern NINETEEN_DIGITS =
      Pattern.compile("(?<!\\w|\\d\\.)\\d(_?\\d){18}(?!\\w|\\.\\d)");

  private TomlReader() {}

  static JsonNode read(JsonFactory toml, String written, TreeBuilder tree) throws IOException {
    String text = TomlText.withCapitalsInDates(written);
    if (text.chars().filter(c -> ",.=[{".indexOf(c) >= 0).count() > MAX_MARKS) {
      throw tree.failure(0, "it passes the limit of 500,000 of the characters , . = [ {");
    }
    JsonNode root = TokenReader.read(toml, text, tree);
    String decimal = NINETEEN_DIGITS.matcher(text).replaceAll("$0e0");
    return decimal.equals(text)
        ? root
        : corrected(root, TokenReader.read(toml, decimal, tree.scratch()), tree);
  }

  /** The twin's keys and strings may differ, but it has them in the same order. */
  private static JsonNode corrected(JsonNode node, JsonNode twin, TreeBuilder tree)
      throws ConfigException {
    if (node.size() != twin.size()) {
      throw tree.failure(0, "a key of 19 digits is written in two ways; keep to one");
    }
    Iterator<JsonNode> twins = twin.iterator();
    if (node instanceof ObjectNode object) {
      for (Map.Entry<String, JsonNode> entry : object.properties()) {
        entry.setValue(corrected(entry.getValue(), twins.next(), tree));
      }
    } else if (node instanceof ArrayNode array) {
      for (int i = 0; i < array.size(); i++) {
        array.set(i, corrected(array.get(i), twins.next(), tree));
      }
    } else if (node.isIntegralNumber() && !node.bigIntegerValue().equals(twin.bigIntegerValue())) {
      return tree.add(TokenReader.integer(twin.bigIntegerValue()), 0, 0);
    }
    return node;
  }
}
