package dev.strictpath.serde.internal.edit;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.Optional;
import java.util.Set;
import java.util.StringJoiner;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Writes YAML that means the same in its versions 1.1 and 1.2, which other programs may read. */
final class YamlNotation extends Notation {
  private static final Pattern PLAIN =
      Pattern.compile("(?![.]{3}|.*(: | #|[: ]$))[\\p{L}\\p{N}_./$(\\\\].*");
  private static final Pattern DATE = Pattern.compile("\\d{4}-\\d\\d?-\\d\\d?([Tt ].*)?");

  /** What either version reads as a null, a boolean or a number, and a little more. */
  private static final Pattern NOT_TEXT =
      Pattern.compile(
          "(?i)null|true|false|y|n|yes|no|on|off|\\.inf|\\.nan|0[xob][\\p{XDigit}_]+|(?=[\\d.])[\\d_:]*(\\.[\\d_]*)?(e[-+]?\\d+)?");

  private static final Pattern INDICATOR = Pattern.compile("[,:?\\[\\]{}]");

  /** A reader looks only 1,024 characters ahead for a key's colon. */
  private static final int LONGEST_KEY = 1000;

  /** A longer text is continued on further lines, since lines have a limit. */
  private static final int LONGEST_TEXT = 4096;

  private final Set<String> plainKeys;
  private final boolean numberedKeys;
  private final int mappingStep;
  private final int sequenceStep;
  private final boolean shortLists;

  YamlNotation(YamlOutline outline) {
    super(outline, ": ", outline.plainKeys.isEmpty() ? '"' : ' ');
    plainKeys = outline.plainKeys;
    numberedKeys = plainKeys.stream().anyMatch(YamlNotation::isNumber);
    mappingStep = step(JsonNode::isObject).orElse(2);
    Optional<Integer> found = step(JsonNode::isArray);
    sequenceStep = found.orElse(plainKeys.isEmpty() ? 0 : mappingStep);
    shortLists =
        found.isEmpty() && spans().anyMatch(span -> span.node.isArray() && !span.entries.isEmpty());
  }

  /** Writes the entries of a container on lines of their own. */
  String block(JsonNode container, int column) {
    return children(container).stream()
        .map(child -> blockEntry(child, column, null))
        .collect(Collectors.joining());
  }

  /** Writes an entry of a block, in brackets if its neighbour has them. */
  String blockEntry(Slot slot, int column, @Nullable Span neighbour) {
    JsonNode value = slot.value();
    String margin = " ".repeat(column);
    String key = slot.key() == null ? null : key(slot.key());
    String head =
        key == null
            ? "-"
            : key.length() > LONGEST_KEY ? "? " + key + "\n" + margin + ":" : key + ":";
    if (!needsBlock(value, neighbour)) {
      return margin + head + " " + inBlock(value, neighbour, column) + "\n";
    }
    String lines = block(value, childColumn(column, key == null, value));
    return margin + head + (key == null ? " " + lines.stripLeading() : "\n" + lines);
  }

  boolean needsBlock(JsonNode value, @Nullable Span model) {
    boolean likeModel =
        model != null
            && model.kind == Span.Kind.BRACKETS
            && model.node.getNodeType() == value.getNodeType();
    boolean shortList =
        value.isArray()
            && value.size() <= 20
            && children(value).stream().allMatch(item -> item.value().isValueNode());
    return !value.isEmpty()
        && !(likeModel && !requireNonNull(model).entries.isEmpty())
        && !(shortList && (shortLists || likeModel));
  }

  int childColumn(int column, boolean ofItem, JsonNode child) {
    return column + (ofItem ? 2 : child.isArray() ? sequenceStep : mappingStep);
  }

  /** Writes a value that follows a key or a dash in this column. */
  String inBlock(JsonNode value, @Nullable Span model, int column) {
    String text = value.asText();
    if (model != null
        && DATE.matcher(text).matches()
        && quoteOf(model) == ' '
        && DATE.matcher(model.node.asText()).matches()
        && isPlain(text, false)) {
      return text;
    }
    return inline(value, model, false).replace("\n", "\n" + " ".repeat(column + 2));
  }

  @Override
  String inlineEntry(@Nullable String key, JsonNode value, @Nullable Span model) {
    String written = key == null ? "" : key(key);
    return (written.length() > LONGEST_KEY ? "? " : "")
        + (key == null ? "" : written + ": ")
        + inline(value, model, true);
  }

  @Override
  String key(String key) {
    boolean likeOthers =
        (plainKeys.contains(key) && fits(key, true) && isPrintable(key) && !key.isEmpty())
            || (numberedKeys && isNumber(key));
    return likeOthers || (isPlain(key, true) && readsAsText(key)) ? key : quoted(key);
  }

  @Override
  String text(JsonNode node, char quote, boolean inBrackets) {
    String text = node.asText();
    if (text.length() > LONGEST_TEXT) {
      return continued(text);
    }
    if (quote == ' '
        && isPlain(text, inBrackets)
        && (readsAsText(text) || (outline.hints.isDate(node) && DATE.matcher(text).matches()))) {
      return text;
    }
    return quote == '\'' && isPrintable(text) ? "'" + text.replace("'", "''") + "'" : quoted(text);
  }

  @Override
  String other(JsonNode scalar) {
    String text = scalar.asText();
    return switch (text) {
      case "NaN" -> ".nan";
      case "Infinity" -> ".inf";
      case "-Infinity" -> "-.inf";
      // YAML 1.1 needs a point before an exponent, and a sign in it.
      default ->
          !text.contains("E")
              ? text
              : text.replaceFirst("^(-?\\d+)E", "$1.0E").replaceFirst("E(\\d)", "E+$1");
    };
  }

  @Override
  boolean fits(String literal, boolean inBrackets) {
    return literal.startsWith("\"")
        || literal.startsWith("'")
        || !(inBrackets && INDICATOR.matcher(literal).find());
  }

  private static boolean isPlain(String text, boolean inBrackets) {
    return isPrintable(text)
        && PLAIN.matcher(text).matches()
        && !(inBrackets && INDICATOR.matcher(text).find());
  }

  private static boolean readsAsText(String plain) {
    return !NOT_TEXT.matcher(plain).matches() && !DATE.matcher(plain).matches();
  }

  private static boolean isNumber(String key) {
    return key.matches("0|[1-9]\\d*");
  }

  private static String continued(String text) {
    StringJoiner parts = new StringJoiner("\\\n", "\"", "\"");
    for (int from = 0, to; from < text.length(); from = to) {
      to = Math.min(text.length(), from + LONGEST_TEXT);
      to += to < text.length() && Character.isLowSurrogate(text.charAt(to)) ? 1 : 0;
      parts.add(escaped(text.substring(from, to)).replaceFirst("^ ", "\\\\x20"));
    }
    return parts.toString();
  }

  /** Returns how far the first block of this kind is indented from its key. */
  private Optional<Integer> step(Predicate<JsonNode> kind) {
    return spans()
        .flatMap(span -> span.entries.stream())
        .filter(
            entry ->
                entry.key != null
                    && entry.value.kind == Span.Kind.LINES
                    && kind.test(entry.value.node))
        .map(entry -> lines.column(entry.value.start) - lines.column(entry.start))
        .findFirst();
  }
}
