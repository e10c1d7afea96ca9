package dev.strictpath.serde.internal.edit;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.BitSet;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Works out the edits that make a text hold another tree. The target is best made by changing the
 * tree that was read, in place: a node that is still there is then known to be the same setting,
 * even if it has moved in its list.
 */
public abstract class Editor {
  /**
   * A comment.
   *
   * @param text from its {@code #} to the end of the line
   * @param line its line, from 1
   * @param start its position
   */
  public record Comment(String text, int line, int start) {}

  final Outline outline;
  final Lines lines;
  Edits edits = new Edits();
  private Set<JsonNode> anew = Set.of();

  Editor(Outline outline) {
    this.outline = outline;
    lines = outline.lines;
  }

  /**
   * Returns the edits, and can be called only once. The nodes in {@code anew} are written again
   * even if they look unchanged.
   */
  public Edits edits(ObjectNode target, Set<JsonNode> anew) {
    this.anew = anew;
    edit(outline.document(), target);
    return edits;
  }

  /** Writes a whole file in the style of this one. */
  public abstract String whole(ObjectNode target);

  /** Returns the comments of the original text. */
  public List<Comment> comments() {
    return outline.comments(0, lines.text.length());
  }

  /** Writes {@code target} in the place of an entry's value. */
  abstract void replace(Span.Entry at, JsonNode target);

  abstract Notation notation();

  /** Writes a new entry for the brackets that {@code neighbour} is in. */
  String entry(Slot slot, Span.@Nullable Entry neighbour) {
    return notation()
        .inlineEntry(slot.key(), slot.value(), neighbour == null ? null : neighbour.value);
  }

  /** Adds, moves and removes the entries of a container. */
  void arrange(Span span, Plan plan) {
    new Brackets(this, span).arrange(plan);
  }

  void edit(Span.Entry at, JsonNode target) {
    Span span = at.value;
    if (isEditable(span, target)) {
      arrange(span, target.isArray() ? items(span, target) : pairs(span, keyed(span, target)));
    } else if (isAnew(target) || !holds(span, target)) {
      replace(at, target);
    }
  }

  /** Tells whether a container can become {@code target} entry by entry. */
  boolean isEditable(Span span, JsonNode target) {
    if (isAnew(target) || span.node.getNodeType() != target.getNodeType()) {
      return false;
    }
    return switch (span.kind) {
      case LINES -> !target.isEmpty();
      case BRACKETS ->
          (!target.isEmpty() && !span.entries.isEmpty())
              || !outline.comments(span.start, span.end).isEmpty();
      default -> false;
    };
  }

  /** Tells whether a value that is not edited is right as it is. */
  boolean holds(Span span, JsonNode target) {
    if (span.kind != Span.Kind.SCALAR) {
      return span.node.getNodeType() == target.getNodeType()
          && span.entries.isEmpty()
          && target.isEmpty();
    }
    return span.node.getNodeType() == target.getNodeType()
        && span.node.asText().equals(target.asText());
  }

  /** Tells whether an entry can stay where it is if it gets this value. */
  boolean canStay(Span span, JsonNode target) {
    return true;
  }

  /** Returns an object's values by the keys that the entries of {@code span} have. */
  Map<String, JsonNode> keyed(Span span, JsonNode target) {
    Map<String, JsonNode> values = new LinkedHashMap<>();
    target.properties().forEach(entry -> values.put(entry.getKey(), entry.getValue()));
    return values;
  }

  /** Takes what a {@code <<} gives out of {@code missing}. Returns false if it has to go. */
  boolean inherits(Span.Entry merge, Map<String, JsonNode> target, Map<String, JsonNode> missing) {
    return false;
  }

  final boolean isAnew(JsonNode target) {
    return anew.contains(target);
  }

  private Plan pairs(Span span, Map<String, JsonNode> target) {
    Map<String, JsonNode> missing = new LinkedHashMap<>(target);
    Set<@Nullable String> oldKeys = new HashSet<>();
    span.entries.forEach(entry -> oldKeys.add(entry.key));
    Plan plan = new Plan();
    for (Span.Entry entry : span.entries) {
      if (entry.key == null) {
        if (inherits(entry, target, missing)) {
          plan.add(Slot.kept(entry));
        }
        continue;
      }
      String renamed = outline.hints.newKey(entry.value.node);
      String key =
          !target.containsKey(entry.key)
                  && renamed != null
                  && missing.containsKey(renamed)
                  && !oldKeys.contains(renamed)
                  && entry.keyEnd >= 0
              ? renamed
              : entry.key;
      JsonNode value = target.get(key);
      if (value != null && canStay(entry.value, value)) {
        if (!key.equals(entry.key)) {
          edits.replace(entry.keyStart, entry.keyEnd, notation().key(key));
        }
        edit(entry, value);
        missing.remove(key);
        plan.add(Slot.kept(entry));
      }
    }
    missing.forEach((key, value) -> plan.add(Slot.added(key, value)));
    return plan;
  }

  private Plan items(Span span, JsonNode target) {
    BitSet stay = new BitSet();
    int[] from = Plan.align(span, target, stay);
    Plan plan = new Plan();
    for (int i = 0; i < from.length; i++) {
      JsonNode value = target.get(i);
      Span.Entry old = from[i] < 0 ? null : span.entries.get(from[i]);
      if (old == null || !canStay(old.value, value)) {
        plan.add(Slot.added(null, value));
      } else if (stay.get(i)) {
        edit(old, value);
        plan.add(Slot.kept(old));
      } else {
        plan.add(new Slot(null, value, old, editedText(old, value)));
      }
    }
    return plan;
  }

  /** Returns an item's text with its edits made, so that it takes its comments along. */
  private String editedText(Span.Entry item, JsonNode target) {
    Edits outer = edits;
    edits = new Edits();
    edit(item, target);
    int end = item.isInBrackets() ? item.value.end : lines.next(item.value.end);
    String text = edits.apply(item.start, end, lines.text::subSequence, "\n").toString();
    edits = outer;
    return text;
  }
}
