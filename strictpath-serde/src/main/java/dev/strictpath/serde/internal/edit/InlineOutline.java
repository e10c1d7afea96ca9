package dev.strictpath.serde.internal.edit;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;

/** Scans JSON, and TOML's values, which differ from JSON only in their scalars and keys. */
abstract class InlineOutline extends Outline {
  /** Joins the parts of a dotted key between braces into the key of one entry. */
  static final String DOT = "\uFFFF";

  /** One part of a key. */
  record Key(String name, int start, int end) {}

  int at;

  InlineOutline(String text, Hints hints) {
    super(text, hints);
  }

  static Outline json(String text, JsonNode tree, Hints hints) {
    return new InlineOutline(text, hints) {
      private final Span.Entry document =
          new Span.Entry(null, null, lines.nextToken(0), value(tree));

      @Override
      Span.Entry document() {
        return document;
      }
    };
  }

  /** Scans the value that {@code node} was read from. */
  final Span value(JsonNode node) {
    int start = lines.nextToken(at);
    if (node.isValueNode()) {
      at = lines.beforeSpaces(endOfToken(start, ",]}#\n"));
      Span scalar = new Span(Span.Kind.SCALAR, node, start, at);
      noteLiteral(scalar);
      return scalar;
    }
    Span span = new Span(Span.Kind.BRACKETS, node, start, start);
    for (at = lines.nextToken(start + 1); !lines.has(at, "]}"); ) {
      int entry = at;
      if (node.isArray()) {
        new Span.Entry(span, null, entry, value(node.get(span.entries.size())));
      } else {
        List<Key> keys = keys();
        JsonNode child = node;
        for (Key key : keys) {
          child = child.get(key.name);
        }
        assignment(span, keys, entry, child);
      }
      at = lines.nextToken(at);
      at = lines.has(at, ",") ? lines.nextToken(at + 1) : at;
    }
    span.end = ++at;
    return span;
  }

  /** Scans the separator and the value that follow {@code keys}. */
  final Span.Entry assignment(Span parent, List<Key> keys, int start, JsonNode node) {
    at = lines.nextToken(at) + 1;
    String name = keys.stream().map(Key::name).collect(Collectors.joining(DOT));
    Span.Entry entry = new Span.Entry(parent, name, start, value(node));
    entry.keyStart = keys.get(0).start;
    entry.keyEnd = keys.get(keys.size() - 1).end;
    return entry;
  }

  final List<Key> keys() {
    List<Key> keys = new ArrayList<>();
    while (true) {
      int start = lines.afterSpaces(at);
      int end = endOfToken(start, " \t.=]");
      keys.add(new Key(TomlText.key(text.substring(start, end)), start, end));
      at = lines.afterSpaces(end);
      if (!lines.has(at, ".")) {
        return keys;
      }
      at++;
    }
  }

  private int endOfToken(int start, String delimiters) {
    int end = lines.has(start, "\"'") ? TomlText.endOfString(text, start) : start;
    while (!lines.has(start, "\"'") && end < text.length() && !lines.has(end, delimiters)) {
      end++;
    }
    content.set(start, end);
    return end;
  }
}
