package dev.strictpath.overlay;

import static java.util.Objects.requireNonNull;

import dev.strictpath.internal.engine.Scope;
import dev.strictpath.internal.parse.Printable;
import dev.strictpath.internal.resolve.EntryKind;
import java.io.IOException;
import java.nio.file.FileSystemException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.stream.Collectors;

/** Finds what others have changed in the base, and a commit would destroy or build on. */
final class Conflicts {
  private static final int NAMED = 100;

  private final Draft draft;
  private final Plan plan;
  private final Scope scope;

  /** {@code scope} is the base's. */
  Conflicts(Draft draft, Plan plan, Scope scope) {
    this.draft = draft;
    this.plan = plan;
    this.scope = scope;
  }

  /**
   * Returns the paths in conflict. The permissions of the directories in {@code unlocked} are the
   * commit's own doing.
   */
  SortedSet<String> find(Set<Path> unlocked) throws IOException {
    SortedSet<String> found = new TreeSet<>();
    Map<Path, Stamp> taken = draft.layer().taken;
    for (Map.Entry<Path, Stamp> entry : taken.entrySet()) {
      Path origin = entry.getKey();
      Node survivor = plan.survivors.get(origin);
      if (survivor != null && plan.stays(origin) && survivor.set.isEmpty() && survivor.names == 1) {
        continue;
      }
      Stamp then = entry.getValue();
      Stamp now = draft.base.stampIfAny(origin);
      if (now == null
          || !then.matches(now)
          || !(unlocked.contains(origin)
              || Details.of(then.attributes).givesAccessAs(Details.of(now.attributes)))) {
        found.add(show(origin));
      } else if (survivor == null && now.kind() == EntryKind.DIRECTORY) {
        for (Path name : draft.base.names(origin)) {
          if (!taken.containsKey(origin.resolve(name))) {
            found.add(show(origin.resolve(name)));
          }
        }
      }
    }
    Map<Path, Boolean> directories = new HashMap<>();
    for (Plan.Entry arrival : plan.arrivals) {
      Path directory = arrival.directory().origin;
      if (directory == null) {
        continue;
      }
      if (!directories.containsKey(directory)) {
        Stamp now = draft.base.stampIfAny(directory);
        directories.put(directory, now != null && now.kind() == EntryKind.DIRECTORY);
      }
      Path there = directory.resolve(requireNonNull(arrival.location().getFileName()));
      if (!requireNonNull(directories.get(directory))) {
        found.add(show(directory));
      } else if (draft.base.kind(there) != EntryKind.MISSING
          && !taken.containsKey(there)
          && !taken.containsKey(directory.resolve(draft.base.storedName(there)))) {
        found.add(show(there));
      }
    }
    return found;
  }

  static FileSystemException failure(SortedSet<String> paths) {
    String named = paths.stream().limit(NAMED).collect(Collectors.joining(", "));
    return new FileSystemException(
        null,
        null,
        "nothing was committed, since these have changed in the base: "
            + Printable.escape(named)
            + (paths.size() > NAMED ? " and " + (paths.size() - NAMED) + " more" : ""));
  }

  /** Names the directory of an entry that a policy hides. */
  private String show(Path location) {
    Path shown =
        scope.admission().shows(location, EntryKind.DIRECTORY)
            ? location
            : requireNonNull(location.getParent());
    String path = scope.root().relativePath(shown);
    return path.isEmpty() ? "." : path;
  }
}
