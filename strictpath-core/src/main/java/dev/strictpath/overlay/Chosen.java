package dev.strictpath.overlay;

import static java.util.Objects.requireNonNull;

import java.nio.file.Path;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;

/** Some locations, each with all that is below it. */
final class Chosen {
  enum Side {
    INSIDE,
    /** A directory above one of the locations. */
    ON_THE_WAY,
    OUTSIDE
  }

  /** Those that are below no other. */
  final Set<Path> tops = new HashSet<>();

  /** For each directory on the way, where the way goes on or ends. */
  private final Map<Path, Set<Path>> ways = new HashMap<>();

  Chosen(Path anchor, Collection<Path> locations) {
    tops.addAll(locations);
    tops.removeIf(top -> !top.equals(anchor) && has(requireNonNull(top.getParent())));
    for (Path top : tops) {
      for (Path here = top; !here.equals(anchor); ) {
        Path directory = requireNonNull(here.getParent());
        ways.computeIfAbsent(directory, first -> new LinkedHashSet<>()).add(here);
        here = directory;
      }
    }
  }

  boolean has(Path location) {
    if (tops.size() == 1) { // the usual case, which needs no new paths
      return location.startsWith(tops.iterator().next());
    }
    for (Path here = location; here != null; here = here.getParent()) {
      if (tops.contains(here)) {
        return true;
      }
    }
    return false;
  }

  Side side(Path location) {
    if (ways.containsKey(location)) {
      return Side.ON_THE_WAY;
    }
    return has(location) ? Side.INSIDE : Side.OUTSIDE;
  }

  /** Returns the entries of {@code directory} that are on the way, or at its end. */
  Set<Path> next(Path directory) {
    return ways.getOrDefault(directory, Set.of());
  }
}
