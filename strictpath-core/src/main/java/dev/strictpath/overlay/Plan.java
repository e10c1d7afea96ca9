package dev.strictpath.overlay;

import static java.util.Objects.requireNonNull;

import dev.strictpath.internal.ops.Attributes;
import dev.strictpath.internal.policy.Quotas;
import dev.strictpath.internal.resolve.EntryKind;
import java.io.IOException;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** What a commit has to do to the base, worked out from the draft's nodes. */
final class Plan {
  /**
   * One name of a node.
   *
   * @param location where it is in the draft
   * @param node what it names
   * @param directory the node that holds the name
   */
  record Entry(Path location, Node node, Node directory) {
    Path name() {
      return requireNonNull(location.getFileName());
    }
  }

  /**
   * The names that the base does not have yet for their nodes, each directory before its entries.
   */
  final List<Entry> arrivals = new ArrayList<>();

  /** Where the base has entries that must leave, each directory after its entries. */
  final List<Path> departures = new ArrayList<>();

  /** Every node, with one of its locations, each directory before its entries. */
  final Map<Node, Path> nodes = new LinkedHashMap<>();

  /** The nodes that are the base's own entries, moved or not, by where the base has them now. */
  final Map<Path, Node> survivors = new HashMap<>();

  /** The directories that keep their locations. */
  private final Set<Path> stable = new HashSet<>();

  /** The survivors that keep their name in their directory. */
  private final Set<Path> staying = new HashSet<>();

  private final Draft draft;
  private final Map<Path, Stamp> taken;

  Plan(Draft draft) throws IOException {
    this.draft = draft;
    taken = draft.layer().taken;
    Path anchor = draft.anchor();
    Node top = draft.layer().hold(anchor);
    nodes.put(top, anchor);
    survivors.put(anchor, top);
    staying.add(anchor);
    stable.add(anchor);
    Deque<Node> pending = new ArrayDeque<>(List.of(top));
    for (Node directory; (directory = pending.poll()) != null; ) {
      Path above = requireNonNull(nodes.get(directory));
      for (Node.Child child : directory.children.values()) {
        Node node = child.node();
        if (node == null) {
          continue;
        }
        Path location = above.resolve(child.name());
        if (nodes.putIfAbsent(node, location) == null) {
          pending.add(node);
          if (node.lower() != null || wasOnlyOpened(node)) {
            survivors.put(requireNonNull(node.origin), node);
          }
        }
        if (!survives(node) || !node.cameFrom(directory, child.name())) {
          arrivals.add(new Entry(location, node, directory));
        } else {
          staying.add(requireNonNull(node.origin));
          if (node.kind == EntryKind.DIRECTORY && stable.contains(above)) {
            stable.add(location);
          }
        }
      }
    }
    taken.keySet().stream().filter(origin -> !staying.contains(origin)).forEach(departures::add);
    departures.sort(Comparator.comparingInt(Path::getNameCount).reversed());
  }

  boolean survives(Node node) {
    return node.equals(survivors.get(node.origin));
  }

  boolean stays(Path origin) {
    return staying.contains(origin);
  }

  /** Returns the nearest directory above {@code location} that the commit leaves in its place. */
  Path stableAbove(Path location) {
    Path directory = requireNonNull(location.getParent());
    while (!stable.contains(directory)) {
      directory = requireNonNull(directory.getParent());
    }
    return directory;
  }

  boolean movesDirectories() {
    return departures.stream()
        .anyMatch(at -> requireNonNull(taken.get(at)).attributes.isDirectory());
  }

  /** Returns where the base's directory {@code origin} is after the commit, if it is anywhere. */
  @Nullable Path destination(Path origin) {
    for (Path above = origin; above != null; above = above.getParent()) {
      Node survivor = survivors.get(above);
      if (survivor != null) {
        Path location = requireNonNull(nodes.get(survivor));
        return location.equals(above) ? origin : location.resolve(above.relativize(origin));
      }
      if (taken.containsKey(above)) {
        return null;
      }
    }
    return origin;
  }

  /** Returns the net effect on the base's quotas. */
  Quotas.Growth growth() throws IOException {
    long bytes = 0;
    Map<Node, Integer> gains = new HashMap<>();
    for (Entry arrival : arrivals) {
      Node node = arrival.node();
      bytes +=
          node.kind == EntryKind.FILE && !survives(node) ? draft.merged.attributes(node).size() : 0;
      gains.merge(arrival.directory(), 1, Integer::sum);
    }
    Map<Path, BasicFileAttributes> removed = new HashMap<>();
    for (Path origin : departures) {
      BasicFileAttributes old = requireNonNull(taken.get(origin)).attributes;
      if (old.isRegularFile() && !survivors.containsKey(origin)) {
        removed.put(origin, old);
      }
      gains.computeIfPresent(survivors.get(origin.getParent()), (directory, gain) -> gain - 1);
    }
    return new Quotas.Growth(
        bytes, removed, (long) arrivals.size() - departures.size(), () -> fullest(gains));
  }

  private long fullest(Map<Node, Integer> gains) throws IOException {
    long most = 0;
    for (Map.Entry<Node, Integer> gain : gains.entrySet()) {
      if (gain.getValue() > 0) {
        try (MergedNames names = draft.merged.names(requireNonNull(nodes.get(gain.getKey())))) {
          long count = 0;
          while (names.next() != null) {
            most = Math.max(most, ++count);
          }
        }
      }
    }
    return most;
  }

  /** A file that was opened for writing and never written need not be replaced. */
  private boolean wasOnlyOpened(Node node) throws IOException {
    Stamp then = taken.get(node.origin);
    if (then == null || node.content == null || !node.content.isCopy) {
      return false;
    }
    Path origin = requireNonNull(node.origin);
    BasicFileAttributes own = Attributes.read(node.content.site, false);
    if (!own.lastModifiedTime().equals(then.attributes.lastModifiedTime())) {
      return false;
    }
    Stamp now = draft.base.stampIfAny(origin);
    return now != null
        && then.matches(now)
        && Difference.haveSameContent(node.content.site, draft.base.site(origin));
  }
}
