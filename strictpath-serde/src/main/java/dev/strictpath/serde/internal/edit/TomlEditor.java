package dev.strictpath.serde.internal.edit;

import static dev.strictpath.serde.internal.edit.InlineOutline.DOT;
import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.strictpath.serde.internal.edit.TomlOutline.Table;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Edits TOML. The target must hold no null. */
public final class TomlEditor extends Editor {
  private final TomlNotation notation;
  private final int firstHeader;

  /** Takes a text that is empty or ends in a line feed, and the tree that was read from it. */
  public TomlEditor(String text, JsonNode tree, Hints hints) {
    super(new TomlOutline(text, tree, hints));
    notation = new TomlNotation((TomlOutline) outline);
    firstHeader = ((TomlOutline) outline).firstHeader;
  }

  @Override
  public String whole(ObjectNode target) {
    return notation.body("", target).stripLeading();
  }

  @Override
  Notation notation() {
    return notation;
  }

  @Override
  void replace(Span.Entry at, JsonNode target) {
    edits.replace(at.value.start, at.value.end, notation.replacing(at.value, target));
  }

  /** A table without a header exists only through its entries. */
  @Override
  boolean isEditable(Span span, JsonNode target) {
    if (!(span instanceof Table table)) {
      return super.isEditable(span, target);
    }
    return table.parent == null
        || (table.node.isArray()
            ? super.isEditable(span, target)
                && Notation.children(target).stream().allMatch(item -> item.value().isObject())
            : super.isEditable(span, target)
                || (table.header >= 0 && target.isObject() && !isAnew(target)));
  }

  @Override
  boolean canStay(Span span, JsonNode target) {
    return !(span instanceof Table) || isEditable(span, target);
  }

  /** Between braces, a dotted key is one entry. */
  @Override
  Map<String, JsonNode> keyed(Span span, JsonNode target) {
    Set<String> dotted = new HashSet<>();
    for (Span.Entry entry : span.entries) {
      String key = requireNonNull(entry.key);
      for (int at = 0; entry.isInBrackets() && (at = key.indexOf(DOT, at) + 1) > 0; ) {
        dotted.add(key.substring(0, at));
      }
    }
    Map<String, JsonNode> values = new LinkedHashMap<>();
    flatten("", target, dotted, values);
    return values;
  }

  @Override
  String entry(Slot slot, Span.@Nullable Entry neighbour) {
    String key = slot.key();
    int last = key == null ? -1 : key.lastIndexOf(DOT);
    if (key == null || last < 0) {
      return super.entry(slot, neighbour);
    }
    return Stream.of(key.split(DOT, -1)).map(notation::key).collect(Collectors.joining("."))
        + notation.separator
        + notation.inline(slot.value(), null, true);
  }

  @Override
  void arrange(Span span, Plan plan) {
    if (!(span instanceof Table table)) {
      super.arrange(span, plan);
      return;
    }
    for (Span.Entry entry : table.entries) {
      if (plan.moves(entry)) {
        edits.delete(withBlankLine(lines.withComments(entry.start)), lines.next(entry.value.end));
      } else if (!plan.kept.containsKey(entry)) {
        remove(entry);
      }
    }
    if (table.node.isArray()) {
      insertItems(table, plan);
    } else {
      insertKeys(
          table,
          plan.lastKept() == null ? plan.first : requireNonNull(plan.kept.get(plan.lastKept())));
    }
  }

  private void insertItems(Table array, Plan plan) {
    if (!plan.first.isEmpty()) {
      int start = lines.withComments(array.start);
      int blank =
          array.start == firstHeader ? start : withBlankLine(start); // new keys go there too

      String items = items(array, plan.first);
      edits.insertLast(
          blank, blank < start ? items : items.substring(1) + (plan.kept.isEmpty() ? "" : "\n"));
    }
    plan.kept.forEach(
        (item, after) -> edits.insertLast(endOfSection(item.value), items(array, after)));
  }

  private String items(Table array, List<Slot> slots) {
    StringBuilder text = new StringBuilder();
    for (Slot slot : slots) {
      Span.Entry old = slot.old();
      text.append(
          old == null
              ? notation.item(array.path, slot.value())
              : "\n"
                  + lines.text.substring(lines.withComments(old.start), old.start)
                  + slot.moved());
    }
    return text.toString();
  }

  private void insertKeys(Table table, List<Slot> slots) {
    Span.Entry last = table.last;
    Span neighbour = last == null || !table.equals(last.parent) ? null : last.value;
    String margin = last == null ? "" : lines.indentation(last.start);
    StringBuilder statements = new StringBuilder();
    StringBuilder sections = new StringBuilder();
    for (Slot slot : slots) {
      if (table.prefix.isEmpty()
          && notation.isSection(slot.value())
          && !(slot.value().isObject() && TomlNotation.isInlineTable(neighbour))) {
        sections.append(
            notation.section(table.pathOf(notation.key(requireNonNull(slot.key()))), slot.value()));
      } else {
        statements.append(notation.statement(margin + table.prefix, slot, neighbour));
      }
    }
    if (last != null || table.header >= 0) {
      edits.insert(lines.next(last != null ? last.value.end : table.header), statements.toString());
    } else if (table.parent == null) {
      boolean beforeHeader = firstHeader >= 0 && !statements.isEmpty();
      edits.insert(
          beforeHeader ? afterDirectives(lines.withComments(firstHeader)) : lines.text.length(),
          statements + (beforeHeader ? "\n" : ""));
    } else if (!statements.isEmpty()) { // so far only the headers of its subtables imply it
      sections.insert(0, "\n[" + table.path + "]\n" + statements);
    }
    String added =
        lines.text.isEmpty() && statements.isEmpty()
            ? sections.toString().stripLeading()
            : sections.toString();
    edits.insertLast(table.parent == null ? lines.text.length() : endOfSection(table), added);
  }

  /** Removes the statements of an entry, and leaves the comments between them. */
  private void remove(Span.Entry entry) {
    if (!(entry.value instanceof Table table)) {
      edits.delete(lines.start(entry.start), lines.next(entry.value.end));
      return;
    }
    if (table.header >= 0) {
      edits.delete(withBlankLine(lines.start(table.header)), lines.next(table.header));
    }
    table.entries.forEach(this::remove);
  }

  /** The comments right after a section are its own, unless they lead up to the next one. */
  private int endOfSection(Span table) {
    int after = lines.afterComments(table.end, 0);
    return lines.has(lines.afterSpaces(after), "[") ? lines.next(table.end) : after;
  }

  /** A comment such as {@code #:schema} is about the file, and has to stay at its top. */
  private int afterDirectives(int lineStart) {
    int at = lineStart;
    while (lines.text.startsWith("#:", at)) {
      at = lines.next(at);
    }
    return at;
  }

  private int withBlankLine(int lineStart) {
    return lineStart > 0 && lines.isFirstOnLine(lineStart - 1)
        ? lines.start(lineStart - 1)
        : lineStart;
  }

  private static void flatten(
      String prefix, JsonNode table, Set<String> dotted, Map<String, JsonNode> values) {
    for (Map.Entry<String, JsonNode> entry : table.properties()) {
      String key = prefix + entry.getKey();
      JsonNode value = entry.getValue();
      if (dotted.contains(key + DOT) && value.isObject() && !value.isEmpty()) {
        flatten(key + DOT, value, dotted, values);
      } else {
        values.put(key, value);
      }
    }
  }
}
