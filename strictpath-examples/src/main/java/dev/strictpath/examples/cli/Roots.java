package dev.strictpath.examples.cli;

import dev.strictpath.PathBoundary;
import dev.strictpath.StrictPath;
import dev.strictpath.roots.RootSet;
import java.io.File;
import java.io.IOException;
import java.util.List;

/** All the directories that {@code --root} names. A relative path starts in the first. */
final class Roots {
  final List<RootOption> all;
  private final RootSet<Jail> set;

  Roots(List<RootOption> all) {
    this.all = List.copyOf(all);
    set = RootSet.of(all.stream().map(RootOption::jail).toList());
  }

  StrictPath<Jail> join(String path) throws IOException {
    RootOption first = all.get(0);
    String absolute =
        first.isDatabase() || new File(path).isAbsolute()
            ? path
            : new File(first.spelling().toString(), path.replaceFirst("^(\\./)+", "")).getPath()
                + (path.endsWith("/") ? "/" : "");
    for (RootOption root : all) {
      String inside = root.inside(absolute);
      if (inside != null) {
        return root.jail().join(inside);
      }
    }
    return set.join(path);
  }

  /** Returns the absolute path, with its root as the user spells it. */
  String show(StrictPath<Jail> path) {
    return ownerOf(path).show(path);
  }

  /** Returns the shortest text that names {@code path} as an argument. */
  String label(StrictPath<Jail> path) {
    RootOption owner = ownerOf(path);
    return owner.equals(all.get(0)) ? path.relativePath() : owner.show(path);
  }

  private RootOption ownerOf(StrictPath<Jail> path) {
    PathBoundary<Jail> jail = path.boundary();
    return all.stream()
        .filter(root -> root.jail().root().equals(jail.root()))
        .findFirst()
        .orElseThrow();
  }
}
