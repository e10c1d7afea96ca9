package dev.strictpath.serde.internal.edit;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Writes TOML. A new table is a section, unless the file has only dotted keys or inline tables. */
final class TomlNotation extends Notation {
  private static final Pattern BARE_KEY = Pattern.compile("[-\\w]+");

  private final boolean sections;
  private final boolean dotted;

  TomlNotation(TomlOutline outline) {
    super(outline, " = ", '\'');
    dotted = outline.hasDottedKeys;
    sections =
        outline.firstHeader >= 0
            || !(dotted
                || spans()
                    .anyMatch(
                        span ->
                            span.node.isObject()
                                && span.kind == Span.Kind.BRACKETS
                                && !span.entries.isEmpty()));
  }

  /** Tells whether a new value is written under a header of its own. */
  boolean isSection(JsonNode value) {
    return sections
        && !value.isEmpty()
        && (value.isObject() || children(value).stream().allMatch(item -> item.value().isObject()));
  }

  /** Writes one key, or a table as dotted keys. Each line starts with {@code prefix}. */
  String statement(String prefix, Slot slot, @Nullable Span neighbour) {
    String key = prefix + key(requireNonNull(slot.key()));
    JsonNode value = slot.value();
    if (dotted && value.isObject() && !value.isEmpty() && !isInlineTable(neighbour)) {
      return children(value).stream()
          .map(child -> statement(key + ".", child, null))
          .collect(Collectors.joining());
    }
    return key + separator + inline(value, null, false) + "\n";
  }

  /** Writes a table or an array of tables, each after a blank line. */
  String section(String path, JsonNode value) {
    return value.isObject()
        ? "\n[" + path + "]\n" + body(path + ".", value)
        : children(value).stream()
            .map(item -> item(path, item.value()))
            .collect(Collectors.joining());
  }

  String item(String path, JsonNode table) {
    return "\n[[" + path + "]]\n" + body(path + ".", table);
  }

  String body(String prefix, JsonNode table) {
    StringBuilder statements = new StringBuilder();
    StringBuilder tables = new StringBuilder();
    for (Slot child : children(table)) {
      if (isSection(child.value())) {
        tables.append(section(prefix + key(requireNonNull(child.key())), child.value()));
      } else {
        statements.append(statement("", child, null));
      }
    }
    return statements.append(tables).toString();
  }

  /** Writes a value in the place of {@code old}: as a date, or in the same quotes, if it was so. */
  String replacing(Span old, JsonNode value) {
    String text = value.asText();
    if (old.node.isTextual() && value.isTextual()) {
      String opening = lines.text.substring(old.start, Math.min(old.end, old.start + 4));
      String quotes =
          opening.startsWith("'''")
                  && !text.contains("''")
                  && isPrintable(text.replaceAll("[\n\t]", ""))
              ? "'''"
              : "\"\"\"";
      if (opening.startsWith("'''") || opening.startsWith("\"\"\"")) {
        String content =
            quotes.startsWith("'")
                ? text
                : Stream.of(text.split("\n", -1))
                    .map(Notation::escaped)
                    .collect(Collectors.joining("\n"));
        return quotes
            + (opening.endsWith("\n") || text.startsWith("\n") ? "\n" : "")
            + content
            + quotes;
      }
      if (lines.has(old.start, "\"'")) {
        return string(text, quoteOf(old));
      }
      if (TomlText.isDate(text)) {
        return text;
      }
    }
    return inline(value, null, false);
  }

  static boolean isInlineTable(@Nullable Span span) {
    return span != null
        && span.kind == Span.Kind.BRACKETS
        && span.node.isObject()
        && !span.entries.isEmpty();
  }

  @Override
  String key(String key) {
    return BARE_KEY.matcher(key).matches() ? key : string(key, quoteOf(null));
  }

  @Override
  String text(JsonNode text, char quote, boolean inBrackets) {
    return outline.hints.isDate(text) && TomlText.isDate(text.asText())
        ? text.asText()
        : string(text.asText(), quote == ' ' ? quoteOf(null) : quote);
  }

  @Override
  String other(JsonNode scalar) {
    return scalar.asText().replace("NaN", "nan").replace("Infinity", "inf");
  }

  private static String string(String text, char quote) {
    return quote == '\'' && isPrintable(text) && !text.contains("'")
        ? "'" + text + "'"
        : quoted(text);
  }
}
