package dev.strictpath.serde.internal.edit;

import java.util.List;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Adds and removes entries between brackets or braces, and keeps the commas right. */
final class Brackets {
  private final Editor editor;
  private final Lines lines;
  private final Edits edits;
  private final Span span;

  /** Whether the last entry has a comma after it. */
  private final boolean trailing;

  Brackets(Editor editor, Span span) {
    this.editor = editor;
    this.span = span;
    lines = editor.lines;
    edits = editor.edits;
    trailing = !span.entries.isEmpty() && comma(span.entries.get(span.entries.size() - 1)) >= 0;
  }

  void arrange(Plan plan) {
    Span.Entry last = plan.lastKept();
    insertFirst(plan.first, last != null);
    for (Span.Entry entry : span.entries) {
      List<Slot> after = plan.kept.get(entry);
      if (after != null) {
        insertAfter(entry, after, !entry.equals(last));
      } else {
        remove(entry, plan);
      }
    }
  }

  private void insertFirst(List<Slot> slots, boolean more) {
    if (slots.isEmpty()) {
      return;
    }
    Span.Entry first = span.entries.isEmpty() ? null : span.entries.get(0);
    if (first == null) { // it has only comments, so its end is on a later line
      int close = span.end - 1;
      edits.insert(
          lines.start(close), onLines(slots, null, lines.indentation(close) + "  ", false));
    } else if (hasOwnLines(first)) {
      edits.insert(
          lines.withComments(first.start),
          onLines(slots, first, lines.indentation(first.start), more));
    } else {
      edits.insert(first.start, inline(slots, first) + (more ? separator() : ""));
    }
  }

  private void insertAfter(Span.Entry entry, List<Slot> slots, boolean more) {
    int end = entry.value.end;
    String gap =
        entry.value.start == end ? " " : ""; // libyaml needs it after a key without a value
    boolean below = !slots.isEmpty() && hasOwnLines(entry);
    if (below) {
      edits.insert(lines.next(end), onLines(slots, entry, lines.indentation(entry.start), more));
    } else if (!slots.isEmpty()) {
      edits.insert(end, gap + separator() + inline(slots, entry));
    }
    int comma = comma(entry);
    if (below && comma < 0) {
      edits.insert(end, gap + ",");
    } else if (!below && !more && !trailing && comma >= 0) {
      edits.delete(gap.isEmpty() ? lines.beforeSpaces(comma) : comma, comma + 1);
    }
  }

  private void remove(Span.Entry entry, Plan plan) {
    int comma = comma(entry);
    int end = comma < 0 ? entry.value.end : comma + 1;
    Span.Entry last = plan.lastKept();
    if (hasOwnLines(entry)) {
      edits.delete(
          plan.moves(entry) ? lines.withComments(entry.start) : lines.start(entry.start),
          lines.next(end));
    } else if (last != null && entry.start < last.start) {
      int next = lines.afterSpaces(end);
      edits.delete(entry.start, lines.has(next, "\n") ? lines.afterSpaces(next + 1) : next);
    } else {
      int start = entry.equals(span.entries.get(0)) ? entry.start : lines.beforeSpaces(entry.start);
      edits.delete(start, end);
    }
  }

  private String inline(List<Slot> slots, Span.Entry neighbour) {
    return slots.stream()
        .map(slot -> text(slot, neighbour))
        .collect(Collectors.joining(separator()));
  }

  private String onLines(
      List<Slot> slots, Span.@Nullable Entry neighbour, String indentation, boolean more) {
    StringBuilder text = new StringBuilder();
    for (int i = 0; i < slots.size(); i++) {
      Span.Entry old = slots.get(i).old();
      String above = "";
      String rest = "\n";
      if (old != null && hasOwnLines(old)) {
        above = lines.text.substring(lines.withComments(old.start), lines.start(old.start));
        rest =
            lines.text.substring(
                Math.max(old.value.end, comma(old) + 1), lines.next(old.value.end));
      }
      text.append(above).append(indentation).append(text(slots.get(i), neighbour));
      text.append(more || trailing || i + 1 < slots.size() ? "," : "").append(rest);
    }
    return text.toString();
  }

  private String text(Slot slot, Span.@Nullable Entry neighbour) {
    return slot.moved() != null ? slot.moved() : editor.entry(slot, neighbour);
  }

  /** Returns what comes between the entries here, or else elsewhere in the file. */
  private String separator() {
    String between =
        span.entries.size() < 2
            ? ""
            : lines.text.substring(span.entries.get(0).value.end, span.entries.get(1).start);
    return between.strip().equals(",") ? between : editor.notation().comma;
  }

  /** Tells whether an entry shares its lines only with its comma and a comment. */
  private boolean hasOwnLines(Span.Entry entry) {
    int end = lines.afterSpaces(entry.value.end);
    int comma = comma(entry);
    return lines.isFirstOnLine(entry.start)
        && (comma < 0 || comma == end)
        && lines.has(comma < 0 ? end : lines.afterSpaces(comma + 1), "#\n");
  }

  /** Returns where the comma after an entry is, or -1. */
  private int comma(Span.Entry entry) {
    int next = lines.nextToken(entry.value.end);
    return lines.has(next, ",") ? next : -1;
  }
}
