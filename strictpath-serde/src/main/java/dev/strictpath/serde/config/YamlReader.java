package dev.strictpath.serde.config;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.BooleanNode;
import com.fasterxml.jackson.databind.node.DecimalNode;
import com.fasterxml.jackson.databind.node.DoubleNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.NullNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.HashMap;
import java.util.Map;
import java.util.regex.Pattern;
import org.yaml.snakeyaml.error.MarkedYAMLException;
import org.yaml.snakeyaml.error.YAMLException;
import org.yaml.snakeyaml.events.AliasEvent;
import org.yaml.snakeyaml.events.Event;
import org.yaml.snakeyaml.events.NodeEvent;
import org.yaml.snakeyaml.events.ScalarEvent;
import org.yaml.snakeyaml.parser.Parser;
import org.yaml.snakeyaml.reader.ReaderException;

/**
 * Reads YAML from SnakeYAML's events, with the scalars of YAML 1.2's core schema. Jackson's own
 * parser would give an alias's name in place of its value.
 */
final class YamlReader {
  /** SnakeYAML takes time in the square of a line's length. */
  private static final int MAX_LINE = 128 * 1024;

  private static final Pattern NULL = Pattern.compile("|~|null|Null|NULL");
  private static final Pattern BOOLEAN = Pattern.compile("true|True|TRUE|false|False|FALSE");
  private static final Pattern INTEGER = Pattern.compile("[-+]?\\d{1,100}");
  private static final Pattern RADIX = Pattern.compile("0x\\p{XDigit}{1,100}|0o[0-7]{1,100}");
  private static final Pattern DECIMAL =
      Pattern.compile("[-+]?(\\.\\d{1,100}|\\d{1,100}(\\.\\d{0,100})?)([eE][-+]?\\d{1,3})?");

  private static final Pattern NOT_FINITE =
      Pattern.compile("[-+]?\\.(inf|Inf|INF)|\\.(nan|NaN|NAN)");

  private final Map<String, JsonNode> anchors = new HashMap<>();
  private final Parser events;
  private final TreeBuilder tree;
  private int anchorsSeen;

  private YamlReader(String text, TreeBuilder tree) {
    events = YamlText.events(text);
    this.tree = tree;
  }

  static JsonNode read(String text, TreeBuilder tree) throws ConfigException {
    int longLine = (int) text.lines().takeWhile(line -> line.length() <= MAX_LINE).count();
    if (longLine < text.lines().count()) {
      throw tree.failure(longLine + 1, "the line is longer than the limit of 131,072 characters");
    }
    try {
      return new YamlReader(text, tree).document();
    } catch (MarkedYAMLException e) {
      // Not its whole message, which quotes the line.
      throw tree.failure(
          e.getProblemMark().getLine() + 1,
          (e.getContext() == null ? "" : e.getContext() + ": ") + e.getProblem());
    } catch (ReaderException e) {
      throw tree.failure(
          TextFile.lineAt(text, text.indexOf(e.getCodePoint())),
          "YAML does not allow the character U+%04X".formatted(e.getCodePoint()));
    } catch (YAMLException | IllegalArgumentException e) {
      throw tree.failure(0, "it is not valid YAML: " + e.getMessage());
    }
  }

  private JsonNode document() throws ConfigException {
    events.getEvent();
    JsonNode root = NullNode.instance;
    while (take(Event.ID.DocumentStart)) {
      int line = line(events.peekEvent());
      JsonNode next = value(0);
      if (!root.isNull() && !next.isNull()) {
        throw tree.failure(line, "it has a second document; keep one");
      }
      root = next.isNull() ? root : next;
      events.getEvent();
    }
    return root.isNull() ? tree.add(JsonNodeFactory.instance.objectNode(), 0, 0) : root;
  }

  private JsonNode value(int depth) throws ConfigException {
    NodeEvent event = (NodeEvent) events.getEvent();
    if (event instanceof AliasEvent) {
      JsonNode anchored = anchors.get(event.getAnchor());
      if (anchored == null) {
        throw tree.failure(
            line(event), "the alias *" + event.getAnchor() + " has no complete anchor before it");
      }
      return tree.copy(anchored, depth);
    }
    JsonNode node =
        event instanceof ScalarEvent scalar
            ? scalar(scalar, depth)
            : event.is(Event.ID.MappingStart)
                ? mapping(line(event), depth)
                : sequence(line(event), depth);
    if (event.getAnchor() != null) {
      anchors.put(event.getAnchor(), node);
      anchorsSeen++;
    }
    return node;
  }

  private JsonNode sequence(int line, int depth) throws ConfigException {
    ArrayNode array = (ArrayNode) tree.add(JsonNodeFactory.instance.arrayNode(), line, depth);
    while (!take(Event.ID.SequenceEnd)) {
      array.add(value(depth + 1));
    }
    return array;
  }

  private JsonNode mapping(int line, int depth) throws ConfigException {
    ObjectNode object = (ObjectNode) tree.add(JsonNodeFactory.instance.objectNode(), line, depth);
    ArrayNode merged = object.arrayNode();
    while (!take(Event.ID.MappingEnd)) {
      Event next = events.getEvent();
      if (!(next instanceof ScalarEvent key)) {
        throw tree.failure(line(next), "a key must be plain text");
      }
      tree.requireNew(object, key.getValue(), line(key));
      int before = anchorsSeen;
      JsonNode value = value(depth + 1);
      if (anchorsSeen > before) {
        tree.holdsAnchor(key.getValue());
      }
      if (!key.isPlain() || !key.getValue().equals("<<")) {
        object.set(key.getValue(), value);
        continue;
      }
      tree.merges(object, value);
      if (value instanceof ArrayNode several) {
        merged.addAll(several);
      } else {
        merged.add(value);
      }
    }
    for (JsonNode defaults : merged) {
      if (!defaults.isObject()) {
        throw tree.failure(line, "<< can merge only mappings");
      }
      defaults.properties().forEach(entry -> object.putIfAbsent(entry.getKey(), entry.getValue()));
    }
    return object;
  }

  private JsonNode scalar(ScalarEvent event, int depth) throws ConfigException {
    String text = event.getValue();
    String tag = requireNonNullElse(event.getTag(), "");
    if (!tag.matches("!?|tag:yaml.org,2002:(str|int|float|bool|null)")) {
      throw tree.failure(
          line(event), "the tag " + tag + " is not supported; quote the value if it is text");
    }
    JsonNode node = event.isPlain() && !tag.endsWith("str") ? plain(text) : new TextNode(text);
    return node.isNumber() || node.isBoolean()
        ? tree.addTyped(node, text, line(event), depth)
        : tree.add(node, line(event), depth);
  }

  private static JsonNode plain(String text) {
    if (NULL.matcher(text).matches()) {
      return NullNode.instance;
    } else if (BOOLEAN.matcher(text).matches()) {
      return BooleanNode.valueOf(Boolean.parseBoolean(text));
    } else if (INTEGER.matcher(text).matches()) {
      return TokenReader.integer(new BigInteger(text));
    } else if (RADIX.matcher(text).matches()) {
      return TokenReader.integer(new BigInteger(text.substring(2), text.startsWith("0x") ? 16 : 8));
    } else if (NOT_FINITE.matcher(text).matches()) {
      return new DoubleNode(
          Double.parseDouble(
              text.replaceFirst("(?i)\\.inf", "Infinity").replaceFirst("(?i)\\.nan", "NaN")));
    }
    return DECIMAL.matcher(text).matches()
        ? new DecimalNode(new BigDecimal(text))
        : new TextNode(text);
  }

  private boolean take(Event.ID kind) {
    return events.checkEvent(kind) && events.getEvent() != null;
  }

  private static int line(Event event) {
    return event.getStartMark().getLine() + 1;
  }
}
