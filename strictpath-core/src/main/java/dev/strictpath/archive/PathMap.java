package dev.strictpath.archive;

import static java.util.Objects.requireNonNull;

import dev.strictpath.internal.engine.Operand;
import dev.strictpath.internal.engine.Scope;
import dev.strictpath.internal.formats.HeapShare;
import dev.strictpath.internal.formats.Member;
import dev.strictpath.internal.resolve.Place;
import java.io.IOException;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A map from the places in one scope. An {@link Operand} takes several hundred bytes, so a place is
 * kept as its path from the root, which most often is the archive's own string.
 */
final class PathMap<V> {
  /** A step for one entry of the map. */
  interface Visitor<V> {
    void visit(Operand path, V value) throws IOException;
  }

  private final Scope scope;
  private final HeapShare heap;
  private final NameMap<V> byText;

  /** Places that no text stands for: a link that was there led through a name that is not text. */
  private final Map<Operand, V> others = new LinkedHashMap<>();

  PathMap(Scope scope, HeapShare heap) {
    this.scope = scope;
    this.heap = heap;
    byText = new NameMap<>(Member::normal, heap);
  }

  /** Returns the bytes that {@code path} takes where it is kept whole. */
  static long sizeOf(Operand path) {
    return 128 + 3 * HeapShare.sizeOf(path.location().toString());
  }

  @Nullable V get(Operand path) {
    String text = text(path);
    return text == null ? others.get(path) : byText.get(text);
  }

  /** {@code name} is a string that is kept anyway, and may spell the path. */
  void put(Operand path, String name, V value) {
    String text = text(path);
    if (text == null) {
      others.put(path, value);
      heap.add(sizeOf(path));
    } else if (Member.normal(name).equals(text)) {
      byText.put(name, value);
    } else {
      byText.put(text, value);
      heap.add(HeapShare.sizeOf(text));
    }
  }

  void remove(Operand path) {
    String text = text(path);
    if (text == null) {
      others.remove(path);
    } else {
      byText.put(text, null);
    }
  }

  /** Visits the places in the order in which they came. */
  void forEach(Visitor<V> visitor) throws IOException {
    for (int at = 0; at < byText.size(); at++) {
      visit(at, visitor);
    }
    for (Map.Entry<Operand, V> entry : others.entrySet()) {
      visitor.visit(entry.getKey(), entry.getValue());
    }
  }

  /** Visits each place before those that lead to it. */
  void forEachDeepestFirst(Visitor<V> visitor) throws IOException {
    List<Operand> rest = new ArrayList<>(others.keySet());
    rest.sort(Comparator.comparingInt(path -> -path.location().getNameCount()));
    for (Operand path : rest) {
      visitor.visit(at(path.location()), requireNonNull(others.get(path)));
    }
    long[] order = new long[byText.size()];
    Arrays.setAll(order, at -> (long) Member.normal(byText.nameAt(at)).length() << 32 | at);
    Arrays.sort(order);
    for (int i = order.length - 1; i >= 0; i--) {
      visit((int) order[i], visitor);
    }
  }

  private void visit(int position, Visitor<V> visitor) throws IOException {
    V value = byText.valueAt(position);
    if (value != null) {
      visitor.visit(at(location(Member.normal(byText.nameAt(position)))), value);
    }
  }

  private @Nullable String text(Operand path) {
    String text = path.relativePath();
    try {
      return location(text).equals(path.location()) ? text : null;
    } catch (InvalidPathException e) {
      return null;
    }
  }

  private Path location(String text) {
    return scope.root().location().resolve(text);
  }

  private Operand at(Path location) {
    return new Operand(scope, Place.unfollowed(location));
  }
}
