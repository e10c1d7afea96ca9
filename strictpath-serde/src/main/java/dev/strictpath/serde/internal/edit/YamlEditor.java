package dev.strictpath.serde.internal.edit;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.strictpath.serde.internal.edit.YamlOutline.Value;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.yaml.snakeyaml.parser.Parser;

/** Edits YAML. An alias stays as long as its anchor still has the value that it is to have. */
public final class YamlEditor extends Editor {
  private static final Pattern BLOCK_HEADER = Pattern.compile("[|>][-+\\d]*");

  private final YamlNotation notation;

  /** The values that the anchors passed so far will have. */
  private final Map<Span, JsonNode> anchors = new HashMap<>();

  /** Takes a text that ends in a line feed, its events, and the tree that was read from it. */
  public YamlEditor(String text, Parser events, JsonNode tree, Hints hints) {
    super(new YamlOutline(text, events, tree, hints));
    notation = new YamlNotation((YamlOutline) outline);
  }

  @Override
  public String whole(ObjectNode target) {
    return target.isEmpty() ? "{}\n" : notation.block(target, 0);
  }

  @Override
  Notation notation() {
    return notation;
  }

  @Override
  void edit(Span.Entry at, JsonNode target) {
    super.edit(at, target);
    if (((Value) at.value).anchor != null) {
      anchors.put(at.value, target);
    }
  }

  @Override
  boolean holds(Span span, JsonNode target) {
    if (span.kind != Span.Kind.ALIAS && span.kind != Span.Kind.OPAQUE) {
      return super.holds(span, target);
    }
    JsonNode value = valueOf(span, ((Value) span).original);
    return value != null && Canonical.equal(value, target);
  }

  @Override
  boolean inherits(Span.Entry merge, Map<String, JsonNode> target, Map<String, JsonNode> missing) {
    JsonNode original = ((Value) merge.value).original;
    JsonNode sources = valueOf(merge.value, original);
    if (sources == null) {
      return false;
    }
    Map<String, JsonNode> inherited = new HashMap<>();
    for (JsonNode source : sources.isArray() ? sources : List.of(sources)) {
      if (!source.isObject()) {
        return false;
      }
      source.properties().forEach(entry -> inherited.putIfAbsent(entry.getKey(), entry.getValue()));
    }
    if (!target.keySet().containsAll(inherited.keySet())) {
      return false; // a merge cannot leave a key out
    }
    edit(merge, sources);
    inherited.forEach(
        (key, value) -> {
          JsonNode wanted = requireNonNull(target.get(key));
          if (!isAnew(wanted) && Canonical.equal(value, wanted)) {
            missing.remove(key);
          }
        });
    return true;
  }

  @Override
  String entry(Slot slot, Span.@Nullable Entry neighbour) {
    return indented(
        super.entry(slot, neighbour), neighbour == null ? 0 : lines.column(neighbour.start));
  }

  @Override
  void arrange(Span span, Plan plan) {
    if (span.kind == Span.Kind.BRACKETS) {
      super.arrange(span, plan);
      return;
    }
    int column = lines.column(span.start);
    // As in "- a: 1", where the first entry shares its line with a dash.
    boolean shared = !lines.isFirstOnLine(span.start);
    String first =
        block(plan.first, column, span.entries.isEmpty() ? null : span.entries.get(0).value);
    if (shared && plan.kept.isEmpty()) {
      edits.replace(span.start, lines.next(span.end), first.stripLeading());
      return;
    }
    if (!first.isEmpty() && shared) {
      edits.insert(span.start, first.stripLeading() + " ".repeat(column));
    } else if (!first.isEmpty()) {
      edits.insert(span.entries.isEmpty() ? span.start : lines.withComments(span.start), first);
    }
    for (Span.Entry entry : span.entries) {
      List<Slot> after = plan.kept.get(entry);
      int end = entry.value.end;
      if (after != null) {
        edits.insert(lines.afterComments(end, column + 1), block(after, column, entry.value));
        shared = false;
      } else if (shared) { // so what follows moves up into its place
        edits.delete(entry.start, lines.afterSpaces(lines.next(end)));
      } else {
        edits.delete(
            plan.moves(entry) ? lines.withComments(entry.start) : lines.start(entry.start),
            lines.next(end));
      }
    }
  }

  @Override
  void replace(Span.Entry at, JsonNode target) {
    Value old = (Value) at.value;
    int column = lines.column(at.start);
    boolean onLaterLines =
        old.kind == Span.Kind.LINES && at.parent != null && lines.isFirstOnLine(old.start);
    Matcher header = BLOCK_HEADER.matcher(lines.text).region(old.start, old.end);
    String remark =
        old.kind == Span.Kind.SCALAR && header.lookingAt()
            ? lines.text.substring(header.end(), lines.next(old.start) - 1)
            : "";
    String text = "";
    String below = "";
    if (at.isInBrackets()) {
      text = indented(notation.inline(target, old, true), column);
    } else if (notation.needsBlock(target, requireNonNullElse(old.aliased, old))) {
      boolean item = at.parent != null && at.parent.node.isArray();
      below =
          notation.block(
              target, at.parent == null ? column : notation.childColumn(column, item, target));
      if (at.parent == null || (item && old.anchor == null && !onLaterLines)) {
        text = below.strip();
        below = "";
      }
    } else if (staysBlockScalar(old, target)) {
      String content = target.asText();
      boolean folded = lines.has(old.start, ">") && !content.stripTrailing().contains("\n");
      text = (folded ? ">" : "|") + (content.endsWith("\n") ? "" : "-");
      String margin =
          " ".repeat(Math.max(column + 1, lines.indentation(lines.next(old.start)).length()));
      below =
          content
              .lines()
              .map(line -> (line.isEmpty() ? "" : margin + line) + "\n")
              .collect(Collectors.joining());
    } else {
      text = notation.inBlock(target, old, column);
    }
    text = old.anchor == null ? text : ("&" + old.anchor + " " + text).stripTrailing();
    if (onLaterLines) {
      edits.replace(
          at.mark, old.head < old.start ? old.headEnd : at.mark, text.isEmpty() ? "" : " " + text);
      edits.insert(lines.start(old.start), below);
      old.entries.forEach(
          entry -> edits.delete(lines.start(entry.start), lines.next(entry.value.end)));
    } else {
      String colon =
          at.keyEnd < 0 || at.mark >= 0
              ? ""
              : at.isInBrackets() ? ":" : "\n" + " ".repeat(column) + ":";
      String space = old.head == old.end && !text.isEmpty() ? " " : "";
      edits.replace(
          text.isEmpty() ? lines.beforeSpaces(old.head) : old.head,
          old.end,
          colon + space + text + remark);
      edits.insert(lines.next(old.end), below);
    }
  }

  /** Returns the value that a span gives if it is left as it is, or null if an anchor is gone. */
  private @Nullable JsonNode valueOf(Span span, JsonNode original) {
    if (span.kind == Span.Kind.ALIAS) {
      return anchors.get(((Value) span).aliased);
    }
    if (!original.isArray()) {
      return original;
    }
    ArrayNode items = JsonNodeFactory.instance.arrayNode();
    for (Span.Entry entry : span.entries) {
      JsonNode item = valueOf(entry.value, original.get(items.size()));
      if (item == null) {
        return null;
      }
      items.add(item);
    }
    return items;
  }

  private boolean staysBlockScalar(Span old, JsonNode target) {
    String text = target.asText();
    return old.kind == Span.Kind.SCALAR
        && lines.has(old.start, "|>")
        && target.isTextual()
        // At the end of a file without a last line feed, it only needs another header.
        && (!isAnew(target) || (lines.next(old.end) == lines.text.length() && !text.endsWith("\n")))
        && text.matches("(?s)\\S.*")
        && !text.endsWith("\n\n")
        && Notation.isPrintable(text.replaceAll("[\n\t]", ""));
  }

  private String block(List<Slot> slots, int column, @Nullable Span neighbour) {
    StringBuilder text = new StringBuilder();
    for (Slot slot : slots) {
      Span.Entry old = slot.old();
      if (old == null) {
        text.append(notation.blockEntry(slot, column, neighbour));
      } else {
        String above =
            lines.isFirstOnLine(old.start)
                ? lines.text.substring(lines.withComments(old.start), old.start)
                : " ".repeat(column);
        text.append(above).append(slot.moved());
      }
    }
    return text.toString();
  }

  private static String indented(String text, int column) {
    return text.contains("\n")
        ? text.replace("\n", "\n" + " ".repeat(Math.min(column, 200) + 2))
        : text;
  }
}
