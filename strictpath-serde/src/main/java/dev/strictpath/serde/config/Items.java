package dev.strictpath.serde.config;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import java.util.ArrayDeque;
import java.util.ArrayList;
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
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Works out which of a file's list items each new item is, so that it keeps its comments and the
 * keys of other programs. It is the item with the same values, wherever that has moved; or else the
 * one with the same name; or else, in a list of the same length, the one in its place.
 */
final class Items {
  /** The three trees of {@link Revision}. For a new item the first two are missing nodes. */
  record Match(JsonNode old, JsonNode was, JsonNode now) {}

  private final Function<JsonNode, String> canonical;
  private final Predicate<JsonNode> isUnordered;

  Items(Function<JsonNode, String> canonical, Predicate<JsonNode> isUnordered) {
    this.canonical = canonical;
    this.isUnordered = isUnordered;
  }

  /** Returns a text without what a reader of names and paths may pass over. */
  static String fold(String text) {
    return text.toLowerCase(Locale.ROOT)
        .replaceAll("[^\\p{L}\\p{N}]", "")
        .replaceFirst("^0+(?=\\d)", "");
  }

  /** Returns the new items in their order, which for a set is that of the file. */
  List<Match> match(JsonNode old, JsonNode was, JsonNode now) {
    boolean unordered = isUnordered.test(was) || isUnordered.test(now);
    List<JsonNode> loaded = loadedAs(old, was);
    List<JsonNode> before =
        IntStream.range(0, old.size())
            .mapToObj(i -> loaded.get(i).isMissingNode() ? old.get(i) : loaded.get(i))
            .toList();
    TreeSet<Integer> free =
        IntStream.range(0, old.size()).boxed().collect(Collectors.toCollection(TreeSet::new));
    int[] from = matchEqual(before, now, free);
    matchNamed(before, now, from, free);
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

  /** The key that names the items is the first in which no two of them agree. */
  private static void matchNamed(
      List<JsonNode> before, JsonNode now, int[] from, Set<Integer> free) {
    List<String> keys = new ArrayList<>(List.of("id", "name"));
    now.path(0).fieldNames().forEachRemaining(keys::add);
    for (String key : keys) {
      Map<String, Integer> places = byName(before, key);
      if (!places.isEmpty() && !byName(now, key).isEmpty()) {
        for (int i = 0; i < from.length; i++) {
          int place = places.getOrDefault(now.get(i).path(key).asText(), -1);
          from[i] = from[i] < 0 && free.remove(place) ? place : from[i];
        }
        return;
      }
    }
  }

  /** Returns the position of each item by its value for {@code key}, or none if that is no name. */
  private static Map<String, Integer> byName(Iterable<JsonNode> items, String key) {
    Map<String, Integer> places = new HashMap<>();
    for (JsonNode item : items) {
      JsonNode name = item.path(key);
      if (!(name.isTextual() || name.isIntegralNumber())
          || places.put(name.asText(), places.size()) != null) {
        return Map.of();
      }
    }
    return places;
  }

  /** Returns what each of the file's items loads as. A set has them in an order of its own. */
  private List<JsonNode> loadedAs(JsonNode old, JsonNode was) {
    boolean unordered = isUnordered.test(was);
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
