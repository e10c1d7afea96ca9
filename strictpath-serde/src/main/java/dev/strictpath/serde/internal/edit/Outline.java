package dev.strictpath.serde.internal.edit;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.IdentityHashMap;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Where the values and the comments of a text are. */
abstract class Outline {
  final Lines lines;
  final String text;
  final Hints hints;

  /** The keys and scalars, in which a {@code #} starts no comment. */
  final BitSet content = new BitSet();

  private final IdentityHashMap<Object, Span> scalars = new IdentityHashMap<>();

  Outline(String text, Hints hints) {
    lines = new Lines(text);
    this.text = text;
    this.hints = hints;
  }

  abstract Span.Entry document();

  /** Returns every value, each before those within it. */
  List<Span> spans() {
    List<Span> spans = new ArrayList<>();
    collect(document().value, spans);
    return spans;
  }

  /** Returns how a scalar of this text is written, if that is on one line. */
  @Nullable String literal(JsonNode scalar) {
    Span span = scalars.get(hints.source(scalar));
    return span == null || span.start == span.end || lines.spansLines(span.start, span.end)
        ? null
        : text.substring(span.start, span.end);
  }

  /** Returns the comments that start in this range. */
  List<Editor.Comment> comments(int from, int to) {
    List<Editor.Comment> comments = new ArrayList<>();
    for (int at = from; at < to; at++) {
      if (text.charAt(at) == '#' && !content.get(at)) {
        int end = lines.next(at) - 1;
        comments.add(new Editor.Comment(text.substring(at, end), lines.number(at), at));
        at = end;
      }
    }
    return comments;
  }

  /** Remembers a scalar's text, for when it moves or an alias of it is written out. */
  void noteLiteral(Span scalar) {
    Object source = hints.source(scalar.node);
    if (source != null) {
      scalars.put(source, scalar);
    }
  }

  private static void collect(Span span, List<Span> spans) {
    spans.add(span);
    span.entries.forEach(entry -> collect(entry.value, spans));
  }
}
