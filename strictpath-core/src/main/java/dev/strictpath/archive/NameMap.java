package dev.strictpath.archive;

import dev.strictpath.internal.formats.HeapShare;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A map from names, in the order in which they were first put. An extraction keeps each name of an
 * archive in several such maps, so this one has no object for an entry, and no copy of a name.
 */
final class NameMap<V> {
  /** Three arrays at two thirds of their capacity, and an index at three eighths. */
  private static final int BYTES_PER_NAME = 28;

  private final UnaryOperator<String> key;
  private final HeapShare heap;

  /** Without it, an archive could give all its names one hash. */
  private final long seed = ThreadLocalRandom.current().nextLong();

  private final List<String> names = new ArrayList<>();
  private final List<@Nullable V> values = new ArrayList<>();
  private int[] hashes = new int[16];

  /** An open-addressed table of positions in the lists, plus one. */
  private int[] index = new int[32];

  /** Two names are one if {@code key} gives the same text for them. */
  NameMap(UnaryOperator<String> key, HeapShare heap) {
    this.key = key;
    this.heap = heap;
  }

  @Nullable V get(String name) {
    String wanted = key.apply(name);
    int position = index[slot(wanted, hash(wanted))] - 1;
    return position < 0 ? null : values.get(position);
  }

  /** A null removes the value, though the name keeps its position. */
  void put(String name, @Nullable V value) {
    String wanted = key.apply(name);
    int hash = hash(wanted);
    int slot = slot(wanted, hash);
    if (index[slot] != 0) {
      values.set(index[slot] - 1, value);
    } else if (value != null) {
      makeRoom();
      hashes[names.size()] = hash;
      values.add(value);
      names.add(name);
      index[slot(wanted, hash)] = names.size();
      heap.add(BYTES_PER_NAME);
    }
  }

  /** Returns how many positions there are. */
  int size() {
    return names.size();
  }

  String nameAt(int position) {
    return names.get(position);
  }

  @Nullable V valueAt(int position) {
    return values.get(position);
  }

  /** Returns the names that have a value. */
  List<String> names() {
    return IntStream.range(0, size())
        .filter(at -> valueAt(at) != null)
        .mapToObj(names::get)
        .toList();
  }

  /** Returns the slot that leads to {@code wanted}, or else the free one for it. */
  private int slot(String wanted, int hash) {
    int slot = hash & (index.length - 1);
    for (int position; (position = index[slot] - 1) >= 0; slot = (slot + 1) & (index.length - 1)) {
      if (hashes[position] == hash && key.apply(names.get(position)).equals(wanted)) {
        break;
      }
    }
    return slot;
  }

  private void makeRoom() {
    if (size() == hashes.length) {
      hashes = Arrays.copyOf(hashes, size() + size() / 2);
    }
    if (size() >= index.length / 4 * 3) {
      int[] larger = new int[2 * index.length];
      for (int position = 0; position < size(); position++) {
        int slot = hashes[position] & (larger.length - 1);
        while (larger[slot] != 0) {
          slot = (slot + 1) & (larger.length - 1);
        }
        larger[slot] = position + 1;
      }
      index = larger;
    }
  }

  private int hash(String text) {
    long hash = seed;
    for (int i = 0; i < text.length(); i++) {
      hash = (hash ^ text.charAt(i)) * 0x9E3779B97F4A7C15L;
      hash ^= hash >>> 29;
    }
    return (int) (hash ^ hash >>> 32);
  }
}
