package dev.strictpath.overlay;

import static java.util.Objects.requireNonNull;

import dev.strictpath.PathRejectedException.Kind;
import dev.strictpath.internal.engine.Scope;
import dev.strictpath.internal.ops.Walk;
import dev.strictpath.internal.parse.Refusal;
import dev.strictpath.internal.resolve.EntryKind;
import dev.strictpath.internal.resolve.Root;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/**
 * Ends conflicts in the draft's favour: its changes now build on the base as it is. The caller
 * holds the draft's lock, and takes everything back if a step fails.
 */
final class Resolution {
  private final Draft draft;
  private final Layer layer;
  private final Scope scope;

  /** Where the base has nothing, and the user now knows it. */
  private final List<Path> absent = new ArrayList<>();

  /** {@code scope} is the base's. */
  Resolution(Draft draft, Scope scope) {
    this.draft = draft;
    this.scope = scope;
    layer = draft.layer();
  }

  /** Resolves those at and below the chosen locations of the base. */
  void run(Chosen chosen) throws IOException {
    Path first = chosen.tops.iterator().next();
    if (chosen.tops.size() == 1 && isBetweenTwoFiles(first)) {
      accept(first, EntryKind.FILE); // with no search of the draft, as callers do this in a loop
    } else {
      search(chosen);
    }
    for (Path top : chosen.tops) {
      draft.looks.put(top, draft.looks.ofRead(top)); // for a change that is yet to be made
    }
    absent.forEach(origin -> draft.looks.put(origin, Fingerprint.ABSENT));
  }

  private boolean isBetweenTwoFiles(Path origin) throws IOException {
    Stamp then = layer.taken.get(origin);
    if (draft.base.kindIfAny(origin) != EntryKind.FILE) {
      return false;
    }
    if (then != null || draft.merged.kindIfAny(origin) != EntryKind.FILE) {
      return then != null && then.kind() == EntryKind.FILE;
    }
    Path directory = requireNonNull(origin.getParent());
    return layer.find(origin).lower() == null && directory.equals(layer.find(directory).lower());
  }

  private void search(Chosen chosen) throws IOException {
    // Ending one conflict can bring up another: two directories that become one have rival entries.
    Set<Path> done = new HashSet<>();
    for (Set<Path> more = conflicts(chosen, done);
        !more.isEmpty();
        more = conflicts(chosen, done)) {
      Map<Path, Node> byOrigin = layer.byOrigin();
      dropWhatIsLost(more, byOrigin);
      for (Path origin : more) {
        resolve(origin, byOrigin);
      }
      done.addAll(more);
    }
  }

  private Set<Path> conflicts(Chosen chosen, Set<Path> done) throws IOException {
    Set<Path> found =
        new TreeSet<>(Conflicts.now(draft, at -> chosen.side(at) != Chosen.Side.OUTSIDE));
    found.removeIf(origin -> !chosen.has(origin) || done.contains(origin));
    return found;
  }

  private void resolve(Path origin, Map<Path, Node> byOrigin) throws IOException {
    requireShown(origin, EntryKind.DIRECTORY);
    Node own = byOrigin.get(origin);
    if (own != null && draft.grafts.hasLostOrigin(own)) {
      draft.grafts.orphan(own);
      byOrigin.remove(origin);
      own = null;
    }
    Stamp now = draft.base.stampIfAny(origin);
    if (now == null) {
      layer.untake(origin, byOrigin.get(origin.getParent()));
      absent.add(origin);
      return;
    }
    Node directory = directoryOf(origin, byOrigin);
    Node.Child child =
        directory == null ? null : layer.child(directory, requireNonNull(origin.getFileName()));
    Node rival = child == null ? null : child.node();
    if (now.kind() == EntryKind.DIRECTORY && own == null) {
      Stamp then = layer.taken.get(origin);
      if (rival != null
          && rival.isOwnDirectory()
          && (then == null || !then.attributes.isDirectory())) {
        draft.grafts.adopt(rival, origin);
        draft.looks.listed(origin, new LookTable(), true);
        byOrigin.put(origin, rival);
        return;
      }
      if (then == null || then.kind() != EntryKind.DIRECTORY) {
        Walk.below(draft.base.site(origin), this::accept);
      }
    }
    accept(origin, now.kind());
  }

  private void accept(Path origin, EntryKind kind) throws IOException {
    requireShown(origin, kind);
    layer.stamp(origin, draft.looks.stampAnew(origin));
  }

  /** Returns the node that holds the name of {@code origin}, if the draft has its directory. */
  private @Nullable Node directoryOf(Path origin, Map<Path, Node> byOrigin) throws IOException {
    Node here = null;
    Path above = draft.anchor();
    for (Path name : Root.namesBetween(above, origin)) {
      Node next = byOrigin.get(above);
      if (next == null && here != null && !layer.taken.containsKey(above)) {
        Node.Child child = layer.child(here, requireNonNull(above.getFileName()));
        next = child == null ? null : child.node();
        if (next != null && next.isOwnDirectory()) { // both sides have made it
          draft.grafts.adopt(next, above);
          byOrigin.put(above, next);
        }
      }
      here = next;
      above = above.resolve(name);
    }
    return here;
  }

  /** An entry that was only moved or given details has no content once the base has lost it. */
  private void dropWhatIsLost(Set<Path> origins, Map<Path, Node> byOrigin) throws IOException {
    Set<Path> lost = new HashSet<>();
    for (Node directory : layer.directories()) {
      for (Node.Child child : List.copyOf(directory.children.values())) {
        Node node = child.node();
        Path origin = node == null || node.kind == EntryKind.DIRECTORY ? null : node.lower();
        if (node != null
            && origin != null
            && origins.contains(origin)
            && draft.grafts.hasLostOrigin(node)) {
          layer.unlink(directory, child.name());
          lost.add(origin);
        }
      }
    }
    for (Path origin : lost) {
      layer.untake(origin, byOrigin.get(origin.getParent()));
      byOrigin.remove(origin);
      origins.remove(origin);
    }
  }

  private void requireShown(Path origin, EntryKind kind) throws Refusal {
    if (!scope.admission().shows(origin, kind)) {
      throw new Refusal(Kind.DENIED, "it holds something that the policy denies");
    }
  }
}
