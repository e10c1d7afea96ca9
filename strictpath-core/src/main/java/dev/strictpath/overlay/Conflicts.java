package dev.strictpath.overlay;

import static java.util.Objects.requireNonNull;

import dev.strictpath.internal.engine.Scope;
import dev.strictpath.internal.parse.Printable;
import dev.strictpath.internal.resolve.EntryKind;
import java.io.IOException;
import java.nio.file.FileSystemException;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;

/** Finds what others have changed in the base, and a commit would destroy or build on. */
final class Conflicts {
  private static final int NAMED = 100;

  private final Draft draft;
  private final Plan plan;
  private final Predicate<Path> wanted;

  /** It looks only at the base's {@code wanted} locations. */
  Conflicts(Draft draft, Plan plan, Predicate<Path> wanted) {
    this.draft = draft;
    this.plan = plan;
    this.wanted = wanted;
  }

  /** Returns those that a commit would find now. The caller holds the draft's lock. */
  static Set<Path> now(Draft draft, Predicate<Path> wanted) throws IOException {
    return draft.tentatively(
        () -> {
          Survey survey = new Survey(draft);
          Agreements.apply(draft, survey, wanted, new Knowledge(draft));
          return new Conflicts(draft, new Plan(draft), wanted).find(survey);
        });
  }

  /** Returns their locations in the base, once {@link Agreements} are out of the way. */
  Set<Path> find(Survey survey) throws IOException {
    Set<Path> found = amongTaken(survey, Set.of());
    for (Plan.Entry arrival : plan.arrivals) {
      Path directory = arrival.directory().origin;
      Path there = directory == null ? arrival.location() : directory.resolve(arrival.name());
      if (wanted.test(there)
          && !draft.layer().taken.containsKey(there)
          && isInTheWay(arrival, there, survey)) {
        found.add(directory == null ? there : there.resolveSibling(draft.base.storedName(there)));
      }
    }
    return found;
  }

  /**
   * Returns those that a rename would not find by itself. The permissions of the directories in
   * {@code unlocked} are the commit's own doing.
   */
  Set<Path> amongTaken(Survey survey, Set<Path> unlocked) throws IOException {
    Set<Path> found = new HashSet<>();
    Map<Path, Stamp> taken = draft.layer().taken;
    for (Map.Entry<Path, Stamp> entry : taken.entrySet()) {
      Path origin = entry.getKey();
      Node survivor = plan.survivors.get(origin);
      if (!wanted.test(origin)
          || (survivor != null
              && plan.stays(origin)
              && survivor.set.isEmpty()
              && survivor.names == 1)) {
        continue;
      }
      Stamp then = entry.getValue();
      Stamp now = survey.at(origin);
      if (now == null
          || !then.matches(now)
          || !(unlocked.contains(origin) || then.givesAccessAs(now))) {
        found.add(origin);
      }
      if (survivor == null
          && now != null
          && then.attributes.isDirectory()
          && now.attributes.isDirectory()) {
        for (Path name : draft.base.names(origin)) {
          if (!taken.containsKey(origin.resolve(name))) {
            found.add(origin.resolve(name));
          }
        }
      }
    }
    for (Node node : plan.nodes.keySet()) {
      if (!node.children.isEmpty()
          && node.origin != null
          && wanted.test(node.origin)
          && draft.grafts.hasLostOrigin(node)) {
        found.add(node.origin);
      }
    }
    return found;
  }

  /** Returns the paths of {@code locations}, in order. {@code scope} is the base's. */
  static List<String> paths(Scope scope, Set<Path> locations) {
    return locations.stream().map(location -> show(scope, location)).distinct().sorted().toList();
  }

  static FileSystemException failure(Scope scope, Set<Path> locations) {
    List<String> paths = paths(scope, locations);
    String named = paths.stream().limit(NAMED).collect(Collectors.joining(", "));
    return new FileSystemException(
        null,
        null,
        "nothing was committed, since these have changed in the base: "
            + Printable.escape(named)
            + (paths.size() > NAMED ? " and " + (paths.size() - NAMED) + " more" : ""));
  }

  /**
   * Tells whether others have taken the name of a new entry, or deleted the file that it renews.
   */
  private boolean isInTheWay(Plan.Entry arrival, Path there, Survey survey) throws IOException {
    long seen = draft.looks.at(there);
    boolean renews = arrival.node().kind != EntryKind.DIRECTORY && Fingerprint.saysItExists(seen);
    if (arrival.directory().origin == null && !renews) {
      return false;
    }
    if (survey.rivalAt(there) == null) {
      return renews;
    }
    return arrival.directory().origin != null
        && !draft.layer().taken.containsKey(there.resolveSibling(draft.base.storedName(there)));
  }

  /** Names the directory of an entry that a policy hides. */
  private static String show(Scope scope, Path location) {
    Path shown =
        scope.admission().shows(location, EntryKind.DIRECTORY)
            ? location
            : requireNonNull(location.getParent());
    String path = scope.root().relativePath(shown);
    return path.isEmpty() ? "." : path;
  }
}
