package dev.strictpath.serde.config;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.annotation.JsonIgnoreProperties;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;

/** Carries the keys that loading ignored, which may be another program's, over to the next save. */
final class Leftovers {
  static final String SCHEMA = "$schema";

  private final Saved saved;

  private Leftovers(Saved saved) {
    this.saved = saved;
  }

  /** Returns the tree to save in place of {@code old}. */
  static ObjectNode keep(ObjectNode old, Saved saved) {
    Keys top = saved.keysOf(saved.tree);
    ObjectNode result = old.objectNode();
    if (old.has(SCHEMA) && top != null && !top.isOpen() && top.property(SCHEMA) == null) {
      result.set(SCHEMA, old.get(SCHEMA));
    }
    new Leftovers(saved).keep(old, saved.tree, JsonIgnoreProperties.Value.empty());
    return result.setAll(saved.tree);
  }

  private void keep(JsonNode old, JsonNode fresh, JsonIgnoreProperties.Value holder) {
    if (old.isArray() && fresh.isArray()) {
      keepInItems(old, fresh, holder);
    }
    Keys keys = saved.keysOf(fresh);
    if (!(fresh instanceof ObjectNode object) || (keys != null && keys.isOtherClass(fresh, old))) {
      return;
    }
    for (Map.Entry<String, JsonNode> entry : old.properties()) {
      String key = entry.getKey();
      String name = keys == null ? key : requireNonNullElse(keys.property(key), key);
      if (object.has(name)) {
        keep(entry.getValue(), object.get(name), keys == null ? holder : keys.leniencyBelow(name));
      } else if (keys != null && keys.ignores(key, holder)) {
        object.set(key, entry.getValue());
      }
    }
  }

  /**
   * An item is the old one with the same values, wherever it has moved. In a list of the same
   * length, one that was edited is the old one in its place.
   */
  private void keepInItems(JsonNode old, JsonNode fresh, JsonIgnoreProperties.Value holder) {
    Set<String> shared = new TreeSet<>();
    fresh.path(0).fieldNames().forEachRemaining(shared::add);
    for (JsonNode list : List.of(old, fresh)) {
      list.forEach(item -> shared.removeIf(key -> !item.hasNonNull(key)));
    }
    Map<List<String>, Deque<Integer>> places = new HashMap<>();
    for (int i = 0; i < old.size(); i++) {
      places.computeIfAbsent(values(old.get(i), shared), key -> new ArrayDeque<>()).add(i);
    }
    BitSet taken = new BitSet();
    List<Integer> edited = new ArrayList<>();
    for (int i = 0; i < fresh.size(); i++) {
      Deque<Integer> same = places.get(values(fresh.get(i), shared));
      if (same == null || same.isEmpty()) {
        edited.add(i);
      } else {
        taken.set(same.getFirst());
        keep(old.get(same.removeFirst()), fresh.get(i), holder);
      }
    }
    for (int i : edited) {
      if (old.size() == fresh.size() && !taken.get(i)) {
        keep(old.get(i), fresh.get(i), holder);
      }
    }
  }

  private static List<String> values(JsonNode item, Set<String> keys) {
    return keys.stream().map(key -> item.path(key).asText()).toList();
  }
}
