package dev.strictpath.serde.config;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.annotation.JsonIgnoreProperties;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.strictpath.serde.internal.edit.Canonical;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Changes a file's tree, in place, into what a save is to leave in it. Three trees are walked side
 * by side: {@code old} is the file's own, {@code was} is how the value that it loads as would be
 * saved, and {@code now} is the new value. Where the last two agree the setting is unchanged,
 * however the file spells it: {@code yes}, {@code 30s}, under an alias, or not at all.
 */
final class Revision {
  private static final JsonNode NONE = MissingNode.getInstance();

  private final Saved saved;
  private final @Nullable Loaded loaded;
  private final Set<String> anchorKeys;

  /**
   * What a file loads as.
   *
   * @param refused the nodes that had to be left out for it to load
   * @param defaults what {@link Gaps} has for the file
   */
  record Loaded(Saved value, Set<JsonNode> refused, JsonNode defaults) {}

  /** Without {@code loaded}, only what the file spells as a save would is unchanged. */
  Revision(Saved saved, @Nullable Loaded loaded, Set<String> anchorKeys) {
    this.saved = saved;
    this.loaded = loaded;
    this.anchorKeys = anchorKeys;
  }

  void apply(ObjectNode old) {
    JsonNode defaults = loaded == null ? Gaps.UNKNOWN : loaded.defaults;
    JsonNode result =
        revise(
            old,
            loaded == null ? NONE : loaded.value.tree,
            saved.tree,
            defaults,
            JsonIgnoreProperties.Value.empty());
    if (!isIdentical(result, old)) {
      Keys keys = requireNonNull(saved.keysOf(saved.tree)); // it is of another class
      old.properties().removeIf(entry -> !isRemark(entry.getKey(), saved.tree, keys));
      old.setAll(saved.tree);
    }
  }

  private JsonNode revise(
      JsonNode old,
      JsonNode loadsAs,
      JsonNode now,
      JsonNode defaults,
      JsonIgnoreProperties.Value holder) {
    JsonNode was = isRefused(old) ? NONE : loadsAs;
    boolean same = same(was, now);
    boolean isSound = loaded == null || loaded.refused.isEmpty() || old.isValueNode();
    if (same && isSound && (defaults.isMissingNode() || !old.isObject() || !now.isObject())) {
      return old;
    }
    if (old instanceof ArrayNode list && now.isArray()) {
      List<JsonNode> items = new ArrayList<>();
      for (Items.Match match :
          new Items(this::canonical, this::isUnordered).match(list, was, now)) {
        items.add(revise(match.old(), match.was(), match.now(), NONE, holder));
      }
      return list.removeAll().addAll(items);
    }
    Keys keys = saved.keysOf(now);
    if (old instanceof ObjectNode object
        && now.isObject()
        && (keys == null || !keys.isOtherClass(now, was.isObject() ? was : old))) {
      reviseKeys(object, was, now, defaults, holder, same);
      return old;
    }
    return same || same(old, now) ? old : now;
  }

  private void reviseKeys(
      ObjectNode old,
      JsonNode was,
      JsonNode now,
      JsonNode defaults,
      JsonIgnoreProperties.Value holder,
      boolean same) {
    Keys keys = saved.keysOf(now);
    Map<String, String> folded = new HashMap<>();
    was.fieldNames()
        .forEachRemaining(
            name -> {
              if (!old.has(name)) {
                folded.put(Items.fold(name), name);
              }
            });
    Set<String> seen = new HashSet<>();
    for (Iterator<Map.Entry<String, JsonNode>> all = old.properties().iterator(); all.hasNext(); ) {
      Map.Entry<String, JsonNode> entry = all.next();
      String key = entry.getKey();
      JsonNode value = entry.getValue();
      String name =
          keys != null
              ? requireNonNullElse(keys.property(key), key)
              : was.has(key) ? key : folded.getOrDefault(Items.fold(key), key);
      if (now.has(name)) {
        seen.add(name);
        entry.setValue(
            revise(
                value,
                was.path(name),
                now.get(name),
                Gaps.below(defaults, name),
                keys == null ? holder : keys.leniencyBelow(name)));
        continue;
      }
      boolean ignored = keys != null && (keys.ignores(key, holder) || isRemark(key, now, keys));
      // What neither value shows can stay, unless one of them only hides that it is null.
      boolean unseen =
          loaded != null
              && was.isObject()
              && !was.has(name)
              && !isRefused(value)
              && (keys == null
                  ? same || value.isNull()
                  : !saved.nullsOf(now).contains(name) || loaded.value.nullsOf(was).contains(name));
      if (!ignored && !unseen) {
        all.remove();
      }
    }
    for (Map.Entry<String, JsonNode> entry : now.properties()) {
      String name = entry.getKey();
      if (!seen.contains(name)
          && !((keys != null || same)
              && isImplied(entry.getValue(), was.path(name), Gaps.below(defaults, name)))) {
        old.set(name, entry.getValue());
      }
    }
  }

  /** Tells whether a setting has this value, with and without defaults, if the file lacks it. */
  private boolean isImplied(JsonNode now, JsonNode was, JsonNode byDefault) {
    return same(was, now)
        && (byDefault.isMissingNode() || (!byDefault.isPojo() && same(byDefault, now)));
  }

  private boolean isRemark(String key, JsonNode owner, Keys keys) {
    return !keys.isOpen()
        && keys.property(key) == null
        && (key.equals(Document.SCHEMA)
            ? isIdentical(owner, saved.tree)
            : key.startsWith("x-") && anchorKeys.contains(key));
  }

  private boolean isRefused(JsonNode old) {
    return loaded != null && loaded.refused.contains(old);
  }

  private boolean same(JsonNode first, JsonNode second) {
    if (first.isMissingNode()
        || first.getNodeType() != second.getNodeType()
        || first.size() != second.size()) {
      return false;
    }
    if (first.isValueNode()) {
      // A map is loaded with exact decimals, and the program may put doubles in it.
      return (first.isBigDecimal() && second.isDouble())
          ? first.doubleValue() == second.doubleValue()
          : first.asText().equals(second.asText());
    }
    if (loaded != null
        && !saved.nullsOf(second).equals(loaded.value.nullsOf(first))
        && loaded.value.keysOf(first) != null) {
      return false;
    }
    if (isUnordered(first) || isUnordered(second)) {
      return canonical(first).equals(canonical(second));
    }
    for (int i = 0; first.isArray() && i < first.size(); i++) {
      if (!same(first.get(i), second.get(i))) {
        return false;
      }
    }
    for (Map.Entry<String, JsonNode> entry : first.properties()) {
      if (!same(entry.getValue(), second.path(entry.getKey()))) {
        return false;
      }
    }
    return true;
  }

  private String canonical(JsonNode node) {
    return Canonical.of(node, this::isSet);
  }

  private boolean isUnordered(JsonNode list) {
    return saved.isUnordered(list) || (loaded != null && loaded.value.isUnordered(list));
  }

  private boolean isSet(JsonNode list) {
    return saved.isSet(list) || (loaded != null && loaded.value.isSet(list));
  }

  @SuppressWarnings("ReferenceEquality") // equal trees can be in different places
  private static boolean isIdentical(JsonNode first, JsonNode second) {
    return first == second;
  }
}
