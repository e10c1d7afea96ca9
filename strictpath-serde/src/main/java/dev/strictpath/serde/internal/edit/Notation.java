package dev.strictpath.serde.internal.edit;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Writes values on one line, with the spaces and the quotes that the file uses. */
abstract class Notation {
  private static final Pattern UNPRINTABLE =
      Pattern.compile("[\\p{Cc}\\p{Cs}\\u2028\\u2029\\uFEFF\\uFFFE\\uFFFF]");

  final Outline outline;
  final Lines lines;

  /** What comes between a key and its value, and between two entries on a line. */
  final String separator;

  final String comma;

  private final List<Span> spans;
  private final String inBraces;
  private final String inBrackets;
  private final char usualQuote;

  Notation(Outline outline, String usualSeparator, char quoteIfNoText) {
    this.outline = outline;
    lines = outline.lines;
    spans = outline.spans();
    separator =
        spans()
            .flatMap(span -> span.entries.stream())
            .filter(entry -> entry.keyEnd >= 0 && entry.keyEnd < entry.value.start)
            .map(entry -> lines.text.substring(entry.keyEnd, entry.value.start))
            .filter(between -> between.matches(" ?[:=] ?"))
            .findFirst()
            .orElse(usualSeparator);
    comma =
        spans()
            .filter(span -> span.kind == Span.Kind.BRACKETS && span.entries.size() > 1)
            .map(
                span ->
                    lines.text.substring(span.entries.get(0).value.end, span.entries.get(1).start))
            .filter(between -> between.matches(" ?, ?"))
            .findFirst()
            .orElse(separator.equals(":") ? "," : ", ");
    inBraces = padding("{");
    inBrackets = padding("[");
    Map<Character, Long> quotes =
        spans()
            .filter(
                span ->
                    span.kind == Span.Kind.SCALAR
                        && span.node.isTextual()
                        && !lines.has(span.start, "|>0123456789"))
            .collect(
                Collectors.groupingBy(
                    span -> firstQuote(span.start), TreeMap::new, Collectors.counting()));
    usualQuote =
        quotes.entrySet().stream()
            .max(Map.Entry.comparingByValue())
            .map(Map.Entry::getKey)
            .orElse(quoteIfNoText);
  }

  abstract String key(String key);

  /** Writes a text, in {@code quote} if it can be. A space stands for no quotes. */
  abstract String text(JsonNode text, char quote, boolean inBrackets);

  /** Writes a number, a boolean or null. */
  abstract String other(JsonNode scalar);

  /** Writes a value as its neighbour or predecessor {@code model} is written. */
  final String inline(JsonNode value, @Nullable Span model, boolean inBrackets) {
    if (value.isValueNode()) {
      String literal = outline.literal(value);
      return literal != null && fits(literal, inBrackets)
          ? literal
          : isText(value) ? text(value, quoteOf(model), inBrackets) : other(value);
    }
    List<String> parts = new ArrayList<>();
    children(value).forEach(child -> parts.add(inlineEntry(child.key(), child.value(), null)));
    String padding = value.isEmpty() ? "" : value.isArray() ? this.inBrackets : inBraces;
    String content = padding + String.join(comma, parts) + padding;
    return value.isArray() ? "[" + content + "]" : "{" + content + "}";
  }

  /** Writes an entry between brackets. */
  String inlineEntry(@Nullable String key, JsonNode value, @Nullable Span model) {
    return (key == null ? "" : key(key) + separator) + inline(value, model, true);
  }

  /** Tells whether a scalar can be written as it is elsewhere in the file. */
  boolean fits(String literal, boolean inBrackets) {
    return true;
  }

  final Stream<Span> spans() {
    return spans.stream();
  }

  static List<Slot> children(JsonNode container) {
    List<Slot> children = new ArrayList<>();
    if (container.isArray()) {
      container.forEach(item -> children.add(Slot.added(null, item)));
    }
    container
        .properties()
        .forEach(entry -> children.add(Slot.added(entry.getKey(), entry.getValue())));
    return children;
  }

  static boolean isText(JsonNode scalar) {
    return scalar.isTextual() || scalar.isBinary();
  }

  static boolean isPrintable(String text) {
    return !UNPRINTABLE.matcher(text).find();
  }

  /** Returns the text as all three formats have it between double quotes. */
  static String escaped(String text) {
    return UNPRINTABLE
        .matcher(text.replace("\\", "\\\\").replace("\"", "\\\""))
        .replaceAll(
            found -> {
              int named = "\n\r\t".indexOf(found.group());
              return "\\\\"
                  + (named >= 0
                      ? "nrt".substring(named, named + 1)
                      : "u%04X".formatted(found.group().codePointAt(0)));
            });
  }

  static String quoted(String text) {
    return '"' + escaped(text) + '"';
  }

  /** Returns the quote of a string, or else the one that the file has most often. */
  char quoteOf(@Nullable Span model) {
    return model != null && model.kind == Span.Kind.SCALAR && model.node.isTextual()
        ? firstQuote(model.start)
        : usualQuote;
  }

  private char firstQuote(int at) {
    return lines.has(at, "\"'") ? lines.text.charAt(at) : ' ';
  }

  private String padding(String bracket) {
    return spans()
            .filter(
                span ->
                    span.kind == Span.Kind.BRACKETS
                        && !span.entries.isEmpty()
                        && lines.has(span.start, bracket)
                        && !lines.spansLines(span.start, span.end))
            .findFirst()
            .filter(span -> lines.has(span.start + 1, " "))
            .isPresent()
        ? " "
        : "";
  }
}
