package dev.strictpath.serde.internal.edit;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** What is to happen to the entries of one container. */
final class Plan {
  /** New and moved entries that go before all that stay. */
  final List<Slot> first = new ArrayList<>();

  /** The entries that stay, each with the new and moved ones that go after it. */
  final Map<Span.Entry, List<Slot>> kept = new LinkedHashMap<>();

  private final Set<Span.Entry> moved = new HashSet<>();
  private Span.@Nullable Entry lastKept;

  void add(Slot slot) {
    Span.Entry old = slot.old();
    if (old != null && slot.moved() == null) {
      kept.put(old, new ArrayList<>(0));
      lastKept = old;
      return;
    }
    (lastKept == null ? first : requireNonNull(kept.get(lastKept))).add(slot);
    if (old != null) {
      moved.add(old);
    }
  }

  Span.@Nullable Entry lastKept() {
    return lastKept;
  }

  boolean moves(Span.Entry entry) {
    return moved.contains(entry);
  }

  /**
   * Returns for each item of a list the position of the old one that it is, or -1. The items that
   * {@code stay} are the most that have kept their order.
   */
  static int[] align(Span list, JsonNode items, BitSet stay) {
    IdentityHashMap<JsonNode, Integer> positions = new IdentityHashMap<>();
    for (int i = 0; i < list.entries.size(); i++) {
      positions.put(list.entries.get(i).value.node, i);
    }
    int[] from = new int[items.size()];
    BitSet used = new BitSet();
    for (int i = 0; i < from.length; i++) {
      from[i] = requireNonNullElse(positions.remove(items.get(i)), -1);
      if (from[i] >= 0) {
        used.set(from[i]);
      }
    }
    markLongestRise(from, stay);
    // New items take the places of as many that go, which is how an item changes its value.
    for (int i = 0, first = 0, next = 0; i <= from.length; i++) {
      if (i == from.length || stay.get(i)) {
        int end = i == from.length ? list.entries.size() : from[i];
        if (end - next == i - first) {
          for (; first < i; first++, next++) {
            if (from[first] < 0 && !used.get(next)) {
              from[first] = next;
              stay.set(first);
            }
          }
        }
        first = i + 1;
        next = end + 1;
      }
    }
    return from;
  }

  private static void markLongestRise(int[] values, BitSet marks) {
    TreeMap<Integer, Integer> ends = new TreeMap<>(); // of the best rise of each length
    int[] before = new int[values.length];
    for (int i = 0; i < values.length; i++) {
      if (values[i] >= 0) {
        Map.Entry<Integer, Integer> lower = ends.lowerEntry(values[i]);
        before[i] = lower == null ? -1 : lower.getValue();
        ends.tailMap(values[i], false).pollFirstEntry();
        ends.put(values[i], i);
      }
    }
    for (int i = ends.isEmpty() ? -1 : ends.lastEntry().getValue(); i >= 0; i = before[i]) {
      marks.set(i);
    }
  }
}
