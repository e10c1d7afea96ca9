package dev.strictpath.serde.config;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;

/** Writes a random file as a person might, and knows the settings that it holds. */
final class Scribe {
  private static final JsonNodeFactory NODES = JsonNodeFactory.instance;
  private static final List<String> TEXTS =
      List.of(
          "",
          " ",
          "no",
          "Y",
          "null",
          "~",
          "0644",
          "1_000",
          "1:30",
          "1e3",
          "0x1F",
          ".5",
          "2024-01-02",
          "a: b",
          "a #b",
          "- x",
          "[a], {b}",
          "it's",
          "\"q\"",
          "'''",
          "\\",
          "*a",
          "&a",
          "!t",
          "=",
          "<<",
          "?",
          "a.b",
          "...",
          "two\nlines\n",
          "\nx\n\n",
          " x\ny",
          "tab\t",
          "\u00e9\ud83d\ude00",
          "\u0001\u007f\u0085\u2028",
          "http://h/p?q=1",
          "plain words");

  final ObjectNode settings = NODES.objectNode();
  final String text;

  private final Random random;
  private final String step;
  private final List<Map.Entry<String, JsonNode>> anchors = new ArrayList<>();
  private final boolean comments;
  private final String format;
  private int count;

  Scribe(String format, Random random) {
    this.format = format;
    this.random = random;
    step = format.equals("yaml") ? pick("  ", "    ") : pick("  ", "\t");
    comments = !format.equals("json");
    String lines =
        switch (format) {
          case "json" -> "\n\n" + brackets(settings, 0, "") + "\n";
          case "yaml" -> "# head\n\n" + pick("", "---\n") + block(settings, 0, "");
          default -> "# head\n\n" + section(settings, 0, "");
        };
    text =
        (random.nextInt(4) == 0 && !lines.contains("a # b") ? lines.stripTrailing() : lines)
            .replace("\n", pick("\n", "\n", "\r\n"));
  }

  /** Returns a value that is hard to write, or a container of such values. */
  static JsonNode awkward(Random random, int depth) {
    int kind = random.nextInt(depth > 2 ? 6 : 9);
    if (kind < 6) {
      return switch (kind) {
        case 0 -> NODES.numberNode(random.nextInt(2000) - 1000);
        case 1 -> NODES.numberNode(random.nextBoolean() ? 0.25 : 1e21);
        case 2 -> NODES.booleanNode(random.nextBoolean());
        default -> NODES.textNode(awkwardText(random));
      };
    }
    ObjectNode object = NODES.objectNode();
    for (int i = random.nextInt(4); i > 0; i--) {
      object.set(
          awkwardText(random),
          kind == 8
              ? NODES.objectNode().set("k", awkward(random, depth + 1))
              : awkward(random, depth + 1));
    }
    return kind == 6
        ? object
        : NODES.arrayNode().addAll(object.properties().stream().map(Map.Entry::getValue).toList());
  }

  static String awkwardText(Random random) {
    return TEXTS.get(random.nextInt(TEXTS.size()));
  }

  private String block(JsonNode container, int depth, String margin) {
    StringBuilder lines = new StringBuilder();
    for (int i = 1 + random.nextInt(4); i > 0; i--) {
      String key = container.isObject() ? "k" + count++ : null;
      lines.append(above(margin)).append(margin).append(key == null ? "-" : quotedKey(key) + ":");
      String anchor = random.nextInt(4) == 0 ? "a" + count++ : null;
      String properties = anchor == null ? "" : " &" + anchor;
      int kind = random.nextInt(depth > 2 ? 5 : 9);
      JsonNode value;
      if (kind == 0 && !anchors.isEmpty()) {
        Map.Entry<String, JsonNode> alias = anchors.get(random.nextInt(anchors.size()));
        value = alias.getValue().deepCopy();
        lines.append(" *").append(alias.getKey()).append(end());
        anchor = null;
      } else if (kind == 1) {
        String header = pick("|", "|-", "|+", ">");
        value =
            NODES.textNode(
                "a # b" + (header.equals(">") ? " c" : "\nc") + (header.equals("|-") ? "" : "\n"));
        lines.append(properties + " " + header + end() + margin + "  a # b\n" + margin + "  c\n");
      } else if (kind < 6) {
        ArrayNode holder = NODES.arrayNode();
        lines.append(properties + " " + inline(holder, null, depth + 1, margin + step) + end());
        value = holder.get(0);
      } else {
        value = kind == 6 ? NODES.arrayNode() : NODES.objectNode();
        String inner =
            key == null ? margin + "  " : value.isArray() ? margin + pick("", step) : margin + step;
        String entries = block(value, depth + 1, inner);
        boolean compact = key == null && anchor == null && !entries.stripLeading().startsWith("#");
        lines.append(compact ? " " + entries.stripLeading() : properties + end() + entries);
      }
      add(container, key, value);
      if (anchor != null) {
        anchors.add(Map.entry(anchor, value));
      }
    }
    for (Map.Entry<String, JsonNode> anchor : anchors) {
      if (container instanceof ObjectNode object
          && anchor.getValue().isObject()
          && random.nextInt(4) == 0) {
        anchor
            .getValue()
            .properties()
            .forEach(entry -> object.putIfAbsent(entry.getKey(), entry.getValue().deepCopy()));
        return lines + margin + "<<: *" + anchor.getKey() + end();
      }
    }
    return lines.toString();
  }

  private String section(ObjectNode table, int depth, String path) {
    StringBuilder lines = new StringBuilder();
    ObjectNode dotted = null;
    String prefix = "d" + count++;
    for (int i = random.nextInt(5); i > 0; i--) {
      String key = "k" + count++;
      boolean isDotted = random.nextInt(4) == 0;
      dotted = isDotted && dotted == null ? table.putObject(prefix) : dotted;
      lines.append(
          above("")
              + (isDotted ? prefix + "." : "")
              + quotedKey(key)
              + pick(" = ", "=", "   = ")
              + inline(isDotted ? dotted : table, key, depth + 1, "")
              + end());
    }
    for (int i = depth > 1 ? 0 : random.nextInt(3); i > 0; i--) {
      String key = "t" + count++;
      int kind = random.nextInt(3);
      ArrayNode array = kind == 0 ? table.putArray(key) : null;
      for (int items = kind == 0 ? 1 + random.nextInt(3) : 1; items > 0; items--) {
        ObjectNode child =
            kind == 0
                ? array.addObject()
                : kind == 1 ? table.putObject(key) : table.putObject(key).putObject("in");
        String name = path + key + (kind == 2 ? ".in" : "");
        lines.append(
            "\n"
                + above("")
                + (kind == 0 ? "[[" + name + "]]" : "[" + name + "]")
                + end()
                + section(child, depth + 1, name + "."));
      }
    }
    return lines.toString();
  }

  /** Adds a scalar or a value in brackets to {@code parent}, and returns its text. */
  private String inline(JsonNode parent, String key, int depth, String margin) {
    int kind = random.nextInt(depth > 3 ? 4 : 6);
    int number = count++;
    JsonNode value =
        switch (kind) {
          case 0 -> NODES.numberNode(number);
          case 1 -> NODES.numberNode(number + 0.5);
          case 2, 3 -> NODES.textNode("v" + number + (kind == 3 ? " #\ud83d\ude00]" : ""));
          default -> kind == 4 ? NODES.arrayNode() : NODES.objectNode();
        };
    add(parent, key, value);
    String quote =
        !comments ? "\"" : kind == 2 && format.equals("yaml") ? pick("", "", "'") : pick("\"", "'");
    return switch (kind) {
      case 0 -> comments && random.nextBoolean() ? "0x%X".formatted(number) : "" + number;
      case 1 -> number + ".50";
      case 2, 3 -> quote + value.asText() + quote;
      default -> brackets(value, depth, margin);
    };
  }

  private String brackets(JsonNode container, int depth, String margin) {
    boolean tomlTable = format.equals("toml") && container.isObject();
    boolean tall = !tomlTable && random.nextBoolean();
    boolean trailing = comments && !tomlTable && random.nextBoolean();
    StringBuilder text =
        new StringBuilder(container.isArray() ? "[" : "{").append(tall ? end() : "");
    for (int i = random.nextInt(4) + (depth == 0 ? 1 : 0); i > 0; i--) {
      String key = container.isObject() ? "k" + count++ : null;
      text.append(tall ? above(margin + step) + margin + step : " ");
      text.append(key == null ? "" : quotedKey(key) + (tomlTable ? " = " : ": "));
      text.append(inline(container, key, depth + 1, margin + step))
          .append(i > 1 || trailing ? "," : "")
          .append(tall ? end() : "");
    }
    return text + (tall ? margin : " ") + (container.isArray() ? "]" : "}");
  }

  private static void add(JsonNode container, String key, JsonNode value) {
    if (container instanceof ArrayNode array) {
      array.add(value);
    } else {
      ((ObjectNode) container).set(key, value);
    }
  }

  private String quotedKey(String key) {
    String quote = comments ? pick("", "", "'", "\"") : "\"";
    return quote + key + quote;
  }

  private String above(String margin) {
    return comments && random.nextInt(4) == 0 ? margin + "# above " + count++ + ";\n" : "";
  }

  private String end() {
    return comments && random.nextInt(3) == 0 ? "  # beside " + count++ + ";\n" : "\n";
  }

  private String pick(String... choices) {
    return choices[random.nextInt(choices.length)];
  }
}
