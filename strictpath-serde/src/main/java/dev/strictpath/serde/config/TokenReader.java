package dev.strictpath.serde.config;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.BigIntegerNode;
import com.fasterxml.jackson.databind.node.BooleanNode;
import com.fasterxml.jackson.databind.node.DecimalNode;
import com.fasterxml.jackson.databind.node.DoubleNode;
import com.fasterxml.jackson.databind.node.IntNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.LongNode;
import com.fasterxml.jackson.databind.node.NullNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import java.io.IOException;
import java.math.BigInteger;

/** Reads JSON or TOML from Jackson's tokens. */
final class TokenReader {
  private final JsonParser parser;
  private final TreeBuilder tree;

  private TokenReader(JsonParser parser, TreeBuilder tree) {
    this.parser = parser;
    this.tree = tree;
  }

  static JsonNode read(JsonFactory format, String text, TreeBuilder tree) throws IOException {
    try (JsonParser parser = format.createParser(new WholeCharacters(text))) {
      TokenReader reader = new TokenReader(parser, tree);
      if (parser.nextToken() == null) {
        throw tree.failure(0, "it is empty; write {} for no settings");
      }
      JsonNode root = reader.value(0);
      if (parser.nextToken() != null) {
        throw tree.failure(reader.line(), "there is more after the end of the settings");
      }
      return root;
    } catch (JsonProcessingException e) {
      throw tree.failure(
          e.getLocation() == null ? 0 : e.getLocation().getLineNr(),
          explain(e.getOriginalMessage()));
    }
  }

  private JsonNode value(int depth) throws IOException {
    JsonNode node = tree.add(start(), line(), depth);
    if (node instanceof ObjectNode object) {
      for (String key; (key = parser.nextFieldName()) != null; ) {
        tree.requireNew(object, key, line());
        parser.nextToken();
        object.set(key, value(depth + 1));
      }
    } else if (node instanceof ArrayNode array) {
      while (parser.nextToken() != JsonToken.END_ARRAY) {
        array.add(value(depth + 1));
      }
    }
    return node;
  }

  private JsonNode start() throws IOException {
    return switch (parser.currentToken()) {
      case START_OBJECT -> JsonNodeFactory.instance.objectNode();
      case START_ARRAY -> JsonNodeFactory.instance.arrayNode();
      case VALUE_NUMBER_INT -> integer(parser.getBigIntegerValue());
      case VALUE_NUMBER_FLOAT ->
          parser.isNaN()
              ? new DoubleNode(parser.getDoubleValue())
              : new DecimalNode(parser.getDecimalValue());
      case VALUE_TRUE, VALUE_FALSE -> BooleanNode.valueOf(parser.getBooleanValue());
      case VALUE_NULL -> NullNode.instance;
      default -> new TextNode(parser.getText());
    };
  }

  static JsonNode integer(BigInteger value) {
    return value.bitLength() < 32
        ? new IntNode(value.intValue())
        : value.bitLength() < 64 ? new LongNode(value.longValue()) : new BigIntegerNode(value);
  }

  private int line() {
    return Math.max(0, parser.currentTokenLocation().getLineNr());
  }

  /** Drops Jackson's advice to programmers, and adds some for whoever wrote the file. */
  private static String explain(String message) {
    String reason =
        message.replaceAll(
            "(?s) \\((start marker at|for \\w+ starting at|not recognized as one since) .*|: enable `.*|, from `\\S+`",
            "");
    return reason.contains("escape")
        ? reason + " (in a path, write / or \\\\ for each backslash)"
        : reason;
  }
}
