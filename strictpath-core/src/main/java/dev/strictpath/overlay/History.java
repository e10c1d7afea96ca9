package dev.strictpath.overlay;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The earlier states of a draft. Only the present one is whole. Each version holds the values in
 * which it differs from the next version on the way to the present, so it costs only what changed.
 * The caller holds the draft's lock.
 */
final class History {
  /** One place in the draft's state. Equal cells are the same place. */
  interface Cell {
    @Nullable Object get();

    void set(@Nullable Object value);
  }

  /** A value that has to know how many cells and versions have it. */
  interface Counted {
    void count(int change);
  }

  static final class Version {
    private Map<Cell, @Nullable Object> values = new HashMap<>(4);
    private final Set<Version> behind = new HashSet<>(2);

    /** Null for the version that is next to the present. */
    private @Nullable Version next;

    /** Null once it is released. It can still be where the ways to other versions part. */
    private @Nullable History owner;
  }

  private @Nullable Version latest;

  /** Puts {@code value} in the map, or removes the key for null. */
  <K, V> void put(Map<K, V> map, K key, @Nullable V value) {
    Cell cell = new MapCell<>(map, key);
    Object old = cell.get();
    cell.set(value);
    changed(cell, old);
  }

  /** Notes that {@code cell} had the value {@code old} until just now. */
  void changed(Cell cell, @Nullable Object old) {
    Object value = cell.get();
    count(value, 1);
    if (latest == null || latest.values.containsKey(cell)) {
      count(old, -1);
    } else {
      latest.values.put(cell, old);
    }
    if (latest != null && value == null) {
      latest.values.remove(cell, null); // what has come and gone leaves no trace
    }
  }

  /** Tells whether a version relies on the value that {@code cell} has now. */
  boolean reliesOn(Cell cell) {
    return latest != null && !latest.values.containsKey(cell);
  }

  Version mark() {
    Version version = new Version();
    version.owner = this;
    if (latest != null) {
      chain(latest, version);
    }
    latest = version;
    return version;
  }

  boolean has(Version version) {
    return equals(version.owner);
  }

  /** Makes {@code target} the present. The versions that it passes now lie behind it. */
  void returnTo(Version target) {
    Deque<Version> way = new ArrayDeque<>();
    for (Version version = target; version != null; version = version.next) {
      way.push(version);
    }
    Version first = way.pop();
    drop(swap(first));
    Version here = first;
    for (Version version : way) {
      here.values = swap(version);
      here.behind.remove(version);
      chain(here, version);
      here = version;
    }
    target.next = null;
    latest = target;
    trim(first);
  }

  void release(Version version) {
    if (has(version)) {
      version.owner = null;
      trim(version);
    }
  }

  void releaseAll() {
    Deque<Version> pending = new ArrayDeque<>();
    for (Version version = latest; version != null; version = pending.poll()) {
      pending.addAll(version.behind);
      version.owner = null;
      unchain(version);
    }
    latest = null;
  }

  /** Keeps of a released version only what those behind it need. */
  private void trim(Version start) {
    Version version = start;
    while (version != null && version.owner == null && version.behind.isEmpty()) {
      Version next = version.next;
      latest = next == null ? null : latest;
      unchain(version);
      version = next;
    }
    if (version == null || version.owner != null) {
      return;
    }
    if (version.behind.size() == 1) {
      merge(version, version.behind.iterator().next());
      return;
    }
    for (Cell cell : Set.copyOf(version.values.keySet())) {
      // The latest version must go on knowing which cells have changed.
      if (version.next != null
          && version.behind.stream().allMatch(other -> other.values.containsKey(cell))) {
        count(version.values.remove(cell), -1);
      }
    }
  }

  /** The smaller map goes into the larger, so releasing in any order is quick. */
  private void merge(Version released, Version heir) {
    if (heir.values.size() < released.values.size()) {
      heir.values.forEach((cell, value) -> count(released.values.put(cell, value), -1));
      heir.values = released.values;
    } else {
      released.values.forEach(
          (cell, value) -> {
            if (heir.values.containsKey(cell)) {
              count(value, -1);
            } else {
              heir.values.put(cell, value);
            }
          });
    }
    released.values = new HashMap<>(0);
    heir.next = null;
    if (released.next == null) {
      latest = heir;
    } else {
      chain(heir, released.next);
    }
    unchain(released);
  }

  /** Gives the cells the values of {@code version}, and returns those that they had. */
  private static Map<Cell, @Nullable Object> swap(Version version) {
    Map<Cell, @Nullable Object> values = version.values;
    version.values = new HashMap<>(4);
    for (Map.Entry<Cell, @Nullable Object> entry : values.entrySet()) {
      entry.getKey().set(entry.setValue(entry.getKey().get()));
    }
    return values;
  }

  private static void chain(Version version, Version next) {
    version.next = next;
    next.behind.add(version);
  }

  private static void unchain(Version version) {
    if (version.next != null) {
      version.next.behind.remove(version);
    }
    version.next = null;
    version.behind.clear();
    drop(version.values);
  }

  private static void drop(Map<Cell, @Nullable Object> values) {
    values.values().forEach(value -> count(value, -1));
    values.clear();
  }

  private static void count(@Nullable Object value, int change) {
    if (value instanceof Counted counted) {
      counted.count(change);
    }
  }

  private record MapCell<K, V>(Map<K, V> map, K key) implements Cell {
    @Override
    public @Nullable Object get() {
      return map.get(key);
    }

    @Override
    @SuppressWarnings("unchecked") // it is given only what it has returned
    public void set(@Nullable Object value) {
      if (value == null) {
        map.remove(key);
      } else {
        map.put(key, (V) value);
      }
    }

    @Override
    @SuppressWarnings({"ReferenceEquality", "UndefinedEquals"}) // two maps are two places
    public boolean equals(@Nullable Object other) {
      return other instanceof MapCell<?, ?> that && map == that.map && key.equals(that.key);
    }

    @Override
    public int hashCode() {
      return System.identityHashCode(map) * 31 + key.hashCode();
    }
  }
}
