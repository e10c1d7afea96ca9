package dev.strictpath.serde.internal.edit;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Iterator;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.yaml.snakeyaml.error.Mark;
import org.yaml.snakeyaml.events.AliasEvent;
import org.yaml.snakeyaml.events.CollectionEndEvent;
import org.yaml.snakeyaml.events.CollectionStartEvent;
import org.yaml.snakeyaml.events.Event;
import org.yaml.snakeyaml.events.NodeEvent;
import org.yaml.snakeyaml.events.ScalarEvent;
import org.yaml.snakeyaml.parser.Parser;

/** Finds YAML's values by the marks of SnakeYAML's events. */
final class YamlOutline extends Outline {
  private static final Pattern KEEPS_BLANK_LINES = Pattern.compile("[|>]\\d?\\+");

  /** A value, with the anchor and the tag that come before its start. */
  static final class Value extends Span {
    int head;
    int headEnd;
    @Nullable String anchor;

    /** What an alias stands for. */
    @Nullable Value aliased;

    /** The content that an opaque value or that of a {@code <<} had when it was read. */
    JsonNode original;

    Value(Kind kind, JsonNode node, int start, int end) {
      super(kind, node, start, end);
      head = start;
      headEnd = start;
      original = node;
    }
  }

  /** The keys that are written without quotes. */
  final Set<String> plainKeys = new HashSet<>();

  private final Map<String, Value> anchors = new HashMap<>();
  private final Parser events;
  private final Span.Entry document;

  /** The last mark, which counts code points, and its position, which counts chars. */
  private int codePoint;

  private int position;

  /** {@code events} are those of a text that has each character where {@code text} has it. */
  YamlOutline(String text, Parser events, JsonNode tree, Hints hints) {
    super(text, hints);
    this.events = events;
    Value root = new Value(Span.Kind.LINES, tree, text.length(), text.length());
    while (!events.checkEvent(Event.ID.MappingStart) && !events.checkEvent(Event.ID.StreamEnd)) {
      if (events.getEvent() instanceof ScalarEvent nothing
          && !nothing.getValue().isEmpty()) { // a null
        root =
            new Value(
                Span.Kind.OPAQUE,
                tree.deepCopy(),
                position(nothing.getStartMark()),
                position(nothing.getEndMark()));
      }
    }
    root = events.checkEvent(Event.ID.StreamEnd) ? root : value(tree, 0);
    document = new Span.Entry(null, null, root.start, root);
  }

  @Override
  Span.Entry document() {
    return document;
  }

  /** A value that is left out is taken to be at {@code mark}. */
  private Value value(JsonNode node, int mark) {
    NodeEvent event = (NodeEvent) events.getEvent();
    int head = position(event.getStartMark());
    if (event instanceof AliasEvent) {
      Value alias = new Value(Span.Kind.ALIAS, node, head, position(event.getEndMark()));
      alias.aliased = anchors.get(event.getAnchor());
      return alias;
    }
    boolean tagged =
        (event instanceof ScalarEvent scalar
                ? scalar.getTag()
                : ((CollectionStartEvent) event).getTag())
            != null;
    int properties = (tagged ? 1 : 0) + (event.getAnchor() != null ? 1 : 0);
    int headEnd = head;
    for (int i = 0; i < properties; i++) {
      headEnd = lines.nextToken(headEnd);
      while (!lines.has(headEnd, " \t\n,]}")) {
        headEnd++;
      }
    }
    Value value;
    if (!(event instanceof ScalarEvent scalar)) {
      value = collection((CollectionStartEvent) event, node, lines.nextToken(headEnd));
    } else if (scalar.isPlain() && scalar.getValue().isEmpty()) {
      int at = properties > 0 ? headEnd : mark;
      value = new Value(Span.Kind.SCALAR, node, at, at);
    } else {
      int start = lines.nextToken(headEnd);
      value = new Value(Span.Kind.SCALAR, node, start, endOf(scalar, start));
      if (!tagged && !lines.has(start, "|>")) {
        noteLiteral(value);
      }
    }
    if (properties > 0) {
      value.head = head;
      value.headEnd = headEnd;
      value.anchor = event.getAnchor();
      anchors.put(event.getAnchor(), value);
    }
    return value;
  }

  private Value collection(CollectionStartEvent event, JsonNode node, int start) {
    Span.Kind kind =
        !event.isFlow()
            ? Span.Kind.LINES
            : lines.has(start, "[{") ? Span.Kind.BRACKETS : Span.Kind.OPAQUE;
    Value span = new Value(kind, node, start, kind == Span.Kind.BRACKETS ? start + 1 : start);
    span.original = kind == Span.Kind.OPAQUE ? node.deepCopy() : node; // the pair in [a: 1]
    Iterator<String> keys = node.fieldNames();
    Iterator<JsonNode> merges = hints.merges(node).iterator();
    while (!(events.peekEvent() instanceof CollectionEndEvent)) {
      int at = lines.nextToken(span.end);
      at = lines.has(at, ",") ? lines.nextToken(at + 1) : at;
      Span.Entry entry;
      if (node.isArray()) {
        entry = new Span.Entry(span, null, at, value(node.get(span.entries.size()), at + 1));
        entry.mark = at + 1;
      } else {
        entry = pair(span, at, keys, merges);
      }
      span.end = entry.value.end;
    }
    int end = position(events.getEvent().getEndMark());
    span.end = kind == Span.Kind.BRACKETS ? end : span.end;
    return span;
  }

  private Span.Entry pair(
      Value parent, int start, Iterator<String> keys, Iterator<JsonNode> merges) {
    ScalarEvent event = (ScalarEvent) events.getEvent();
    int keyStart = position(event.getStartMark());
    int keyEnd = endOf(event, keyStart);
    int colon = lines.nextToken(keyEnd);
    int mark = lines.has(colon, ":") ? colon + 1 : -1;
    String key = event.isPlain() && event.getValue().equals("<<") ? null : keys.next();
    Value value = value(key == null ? merges.next() : parent.node.get(key), Math.max(mark, keyEnd));
    if (key == null) {
      value.original = value.node.deepCopy();
    } else if (event.isPlain()) {
      plainKeys.add(key);
    }
    Span.Entry entry = new Span.Entry(parent, key, start, value);
    entry.keyStart = keyStart;
    entry.keyEnd = keyEnd;
    entry.mark = mark;
    return entry;
  }

  /** A block ends with its last line of content, before the line feed. */
  private int endOf(ScalarEvent scalar, int start) {
    int end = position(scalar.getEndMark());
    if (!lines.has(start, "|>")) {
      content.set(start, end);
      return end;
    }
    String value = scalar.getValue();
    boolean blanksCount =
        KEEPS_BLANK_LINES.matcher(text).region(start, end).lookingAt()
            || !value.substring(value.stripTrailing().length()).matches("\n?");
    end = lines.start(end) - 1;
    while (!blanksCount && lines.isFirstOnLine(end)) {
      end = lines.start(end) - 1;
    }
    content.set(Math.min(lines.next(start), end), end);
    return end;
  }

  private int position(Mark mark) {
    position = text.offsetByCodePoints(position, mark.getIndex() - codePoint);
    codePoint = mark.getIndex();
    return position;
  }
}
