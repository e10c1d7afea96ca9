package dev.strictpath.serde.internal.edit;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.List;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Edits JSON. */
public final class JsonEditor extends Editor {
  private final Notation notation;

  /** One level of indentation. */
  private final String step;

  /** Whether the file has a list of scalars on one line. */
  private final boolean shortLists;

  /** Takes a text that ends in a line feed, and the tree that was read from it. */
  public JsonEditor(String text, JsonNode tree, Hints hints) {
    super(InlineOutline.json(text, tree, hints));
    notation =
        new Notation(outline, " : ", '"') {
          @Override
          String key(String key) {
            return quoted(key);
          }

          @Override
          String text(JsonNode text, char quote, boolean inBrackets) {
            return quoted(text.asText());
          }

          @Override
          String other(JsonNode scalar) {
            return scalar.isNumber() && !Canonical.isFinite(scalar)
                ? quoted(scalar.asText())
                : scalar.asText();
          }
        };
    List<Span.Entry> top = outline.document().value.entries;
    step =
        top.isEmpty() || !lines.isFirstOnLine(top.get(0).start)
            ? "  "
            : lines.indentation(top.get(0).start);
    shortLists =
        top.isEmpty()
            || notation.spans().anyMatch(span -> span.node.isArray() && isOnOneLine(span));
  }

  @Override
  public String whole(ObjectNode target) {
    return expanded(target, "") + "\n";
  }

  @Override
  Notation notation() {
    return notation;
  }

  @Override
  void replace(Span.Entry at, JsonNode target) {
    edits.replace(at.value.start, at.value.end, like(at, target));
  }

  @Override
  String entry(Slot slot, Span.@Nullable Entry neighbour) {
    return keyOf(slot) + like(requireNonNull(neighbour), slot.value());
  }

  /** Writes a value on one line or on several, as {@code model} suggests. */
  private String like(Span.Entry model, JsonNode value) {
    Span span = model.value;
    boolean expand =
        lines.spansLines(span.start, span.end)
            || (lines.isFirstOnLine(model.start)
                && !(isOnOneLine(span) && span.node.getNodeType() == value.getNodeType()));
    return expand
        ? expanded(value, lines.indentation(model.start))
        : notation.inline(value, null, true);
  }

  private String expanded(JsonNode value, String indentation) {
    List<Slot> children = Notation.children(value);
    if (children.isEmpty()
        || (shortLists
            && value.isArray()
            && children.stream().allMatch(item -> item.value().isValueNode()))) {
      return notation.inline(value, null, true);
    }
    String inner = indentation + step;
    String content =
        children.stream()
            .map(child -> inner + keyOf(child) + expanded(child.value(), inner))
            .collect(Collectors.joining(",\n", "\n", "\n" + indentation));
    return value.isArray() ? "[" + content + "]" : "{" + content + "}";
  }

  private String keyOf(Slot slot) {
    return slot.key() == null ? "" : notation.key(slot.key()) + notation.separator;
  }

  private boolean isOnOneLine(Span container) {
    return !container.entries.isEmpty() && !lines.spansLines(container.start, container.end);
  }
}
