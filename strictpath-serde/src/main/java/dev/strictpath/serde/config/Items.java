package dev.strictpath.serde.config;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Works out which of a file's list items each new item is, so that it keeps its comments and the
 * keys of other programs. It is the item with the same values, wherever that has moved; or else one
 * with most of them; or else, in a list of the same length, the one in its place.
 */
final class Items {
  /** How many unmatched items an edited one is compared with. */
  private static final int CANDIDATES = 20;

  /** The three trees of {@link Revision}. For a new item the first two are missing nodes. */
  record Match(JsonNode old, JsonNode was, JsonNode now) {}

  private final Function<JsonNode, String> canonical;
  private final boolean unordered;

  Items(Function<JsonNode, String> canonical, boolean unordered) {
    this.canonical = canonical;
    this.unordered = unordered;
  }

  /** Returns a text without what a reader of names and paths may pass over. */
  static String fold(String text) {
    return text.toLowerCase(Locale.ROOT).replaceAll("[^\\p{L}\\p{N}]", "");
  }

  /** Returns the new items in their order, which for a set is that of the file. */
  List<Match> match(JsonNode old, JsonNode was, JsonNode now) {
    List<JsonNode> loaded = loadedAs(old, was);
    List<JsonNode> before =
        IntStream.range(0, old.size())
            .mapToObj(i -> loaded.get(i).isMissingNode() ? old.get(i) : loaded.get(i))
            .toList();
    TreeSet<Integer> free =
        IntStream.range(0, old.size()).boxed().collect(Collectors.toCollection(TreeSet::new));
    int[] from = matchEqual(before, now, free);
    for (int i = 0; i < from.length; i++) {
      JsonNode item = now.get(i);
      if (from[i] < 0 && item.isObject()) {
        from[i] =
            free.stream()
                .limit(CANDIDATES)
                .filter(at -> likeness(before.get(at), item) > item.size())
                .max(Comparator.comparingInt(at -> likeness(before.get(at), item)))
                .orElse(-1);
        free.remove(from[i]);
      }
    }
    for (int i = 0; i < from.length && from.length == old.size() && !unordered; i++) {
      from[i] = from[i] < 0 && free.remove(i) ? i : from[i];
    }
    return IntStream.range(0, from.length)
        .boxed()
        .sorted(Comparator.comparingInt(i -> !unordered ? 0 : from[i] < 0 ? old.size() : from[i]))
        .map(
            i ->
                new Match(
                    old.path(from[i]),
                    from[i] < 0 ? MissingNode.getInstance() : loaded.get(from[i]),
                    now.get(i)))
        .toList();
  }

  /** Of several equal items it takes the one that has not moved, counted from either end. */
  private int[] matchEqual(List<JsonNode> before, JsonNode now, Set<Integer> free) {
    List<String> oldTexts = before.stream().map(canonical).toList();
    List<String> texts =
        IntStream.range(0, now.size()).mapToObj(i -> canonical.apply(now.get(i))).toList();
    int[] from = new int[now.size()];
    Arrays.fill(from, -1);
    int shift = before.size() - now.size();
    for (int i = 0;
        i < Math.min(from.length, before.size())
            && (shift == 0 || texts.get(i).equals(oldTexts.get(i)));
        i++) {
      from[i] = texts.get(i).equals(oldTexts.get(i)) && free.remove(i) ? i : -1;
    }
    for (int i = from.length - 1;
        i >= 0
            && from[i] < 0
            && free.contains(i + shift)
            && texts.get(i).equals(oldTexts.get(i + shift));
        i--) {
      from[i] = i + shift;
      free.remove(from[i]);
    }
    Map<String, Deque<Integer>> places = new HashMap<>();
    free.forEach(
        at -> places.computeIfAbsent(oldTexts.get(at), text -> new ArrayDeque<>()).add(at));
    for (int i = 0; i < from.length; i++) {
      Deque<Integer> equal = places.get(texts.get(i));
      if (from[i] < 0 && equal != null && !equal.isEmpty()) {
        from[i] = equal.removeFirst();
        free.remove(from[i]);
      }
    }
    return from;
  }

  /** Counts two for each equal value, and three for the first, which tends to name the item. */
  private int likeness(JsonNode before, JsonNode item) {
    int points = 0;
    int worth = 3;
    for (Map.Entry<String, JsonNode> entry : item.properties()) {
      JsonNode value = before.get(entry.getKey());
      points +=
          value != null && canonical.apply(value).equals(canonical.apply(entry.getValue()))
              ? worth
              : 0;
      worth = 2;
    }
    return points;
  }

  /** Returns what each of the file's items loads as. A set has them in an order of its own. */
  private List<JsonNode> loadedAs(JsonNode old, JsonNode was) {
    Map<String, JsonNode> byText = new HashMap<>();
    if (unordered) {
      was.forEach(item -> byText.put(fold(item.toString()), item));
      was.forEach(item -> byText.put(item.toString(), item));
    }
    return IntStream.range(0, old.size())
        .mapToObj(
            i -> {
              String text = unordered ? old.get(i).toString() : "";
              return !unordered && was.size() == old.size()
                  ? was.path(i)
                  : byText.getOrDefault(
                      text, byText.getOrDefault(fold(text), MissingNode.getInstance()));
            })
        .toList();
  }
}
