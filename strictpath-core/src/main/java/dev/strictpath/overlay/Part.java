package dev.strictpath.overlay;

import static java.util.Objects.requireNonNull;

import dev.strictpath.AuditEvent.Operation;
import dev.strictpath.internal.engine.Operand;
import dev.strictpath.internal.engine.ReversibleSteps;
import dev.strictpath.internal.engine.Scope;
import dev.strictpath.internal.policy.Quotas;
import dev.strictpath.internal.resolve.EntryKind;
import dev.strictpath.overlay.Chosen.Side;
import java.io.IOException;
import java.nio.file.FileSystemException;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The changes at the chosen paths, to be committed or discarded without the others. The caller
 * holds the draft's lock and those of its quotas.
 */
final class Part {
  /**
   * A directory on the way: its node in the draft, if it is one there, and its node in the part.
   */
  private record Way(Path location, @Nullable Node own, Node copy) {}

  private final Draft draft;
  private final Layer layer;
  private final Scope scope;
  private final Chosen chosen;

  /** {@code scope} is the base's. */
  Part(Draft draft, Scope scope, Chosen chosen) {
    this.draft = draft;
    this.scope = scope;
    this.chosen = chosen;
    layer = draft.layer();
  }

  /** If it fails, the draft is as it was. */
  void commit() throws IOException {
    Operand root = new Operand(scope, scope.top());
    draft.allOrNothing(
        () -> {
          Knowledge knowledge = new Knowledge(draft);
          Layer part = ReversibleSteps.get(Operation.INSPECT, root, () -> extract(knowledge));
          draft.with(part, () -> Commit.run(draft, scope, knowledge));
          part.clear();
        });
    draft.history.releaseAll();
    leaveToBase(layer.hold(draft.anchor()), null);
  }

  /** Brings back the directories that the base's entries are in, too. */
  void revert() throws IOException {
    List<Path> inBase = new ArrayList<>();
    for (Path location : chosen.tops) {
      if (draft.base.kindIfAny(location) != EntryKind.MISSING) {
        inBase.add(location);
      }
    }
    Node top = layer.hold(draft.anchor());
    Quotas.recountAfter(
        draft,
        chosen.tops,
        () -> {
          new Separation(draft, scope, chosen, true).run(top);
          leaveToBase(top, new Chosen(draft.anchor(), inBase));
        });
  }

  /** Moves the changes to a layer of their own, which also adds the directories that they need. */
  private Layer extract(Knowledge knowledge) throws IOException {
    Agreements.apply(draft, new Survey(draft), at -> chosen.side(at) != Side.OUTSIDE, knowledge);
    Node top = layer.hold(draft.anchor());
    new Separation(draft, scope, chosen, false).run(top);
    Layer part = new Layer(draft);
    layer.taken.forEach((origin, stamp) -> part.stamp(origin, chosen.has(origin) ? stamp : null));
    layer.reset.keySet().forEach(origin -> part.reset(origin, chosen.side(origin) != Side.OUTSIDE));
    Deque<Way> pending = new ArrayDeque<>();
    pending.add(new Way(draft.anchor(), top, part.hold(draft.anchor())));
    for (Way way; (way = pending.poll()) != null; ) {
      for (Path location : chosen.next(way.location)) {
        Path name = requireNonNull(location.getFileName());
        Node.Child child = way.own == null ? null : way.own.children.get(name);
        Node node = child == null ? null : child.node();
        if (chosen.has(location)) {
          if (node != null || part.taken.containsKey(location)) {
            part.put(way.copy, child == null ? name : child.name(), node);
          } else if (isInDeletedDirectory(location)) {
            throw Conflicts.failure(scope, Set.of(location));
          }
          if (way.own != null && node != null) {
            layer.remove(way.own, name);
          }
          continue;
        }
        Node own = node != null && node.kind == EntryKind.DIRECTORY ? node : null;
        Stamp then = layer.taken.get(location);
        boolean inBase = draft.base.kindIfAny(location) == EntryKind.DIRECTORY;
        if (inBase && (own == null || (then != null && then.kind() == EntryKind.DIRECTORY))) {
          pending.add(new Way(location, own, part.hold(location)));
        } else if (own != null) {
          Node copy = own.twin();
          copy.set = own.origin == null ? own.set : Details.NONE;
          part.stamp(location, own.origin == null ? then : null);
          part.put(way.copy, name, copy);
          pending.add(new Way(location, own, copy));
        }
      }
    }
    return part;
  }

  /** Tells whether the base has an entry that came after the draft deleted its directory. */
  private boolean isInDeletedDirectory(Path location) throws IOException {
    return draft.base.kindIfAny(location) != EntryKind.MISSING
        && draft.merged.kindIfAny(location) == EntryKind.MISSING;
  }

  private void leaveToBase(Node top, @Nullable Chosen restored) throws IOException {
    if (chosen.has(draft.anchor())) {
      layer.clear();
    }
    Deque<Plan.Entry> pending = new ArrayDeque<>(List.of(new Plan.Entry(draft.anchor(), top, top)));
    for (Plan.Entry way; (way = pending.poll()) != null; ) {
      for (Path location : chosen.next(way.location())) {
        Path name = requireNonNull(location.getFileName());
        Node.Child child = way.node().children.get(name);
        if (chosen.has(location)) {
          layer.remove(way.node(), name);
        } else if (child != null) {
          Node node = child.node();
          if (restored != null && restored.side(location) == Side.ON_THE_WAY) {
            node = restore(way.node(), child, location);
          } else if (restored == null && node != null && node.isOwnDirectory()) {
            adoptIfPossible(node, location);
          }
          if (node != null) {
            pending.add(new Plan.Entry(location, node, way.node()));
          }
        }
      }
    }
    layer.taken.keySet().stream().filter(chosen::has).toList().forEach(at -> layer.stamp(at, null));
    layer.reset.keySet().stream()
        .filter(chosen::has)
        .toList()
        .forEach(at -> layer.reset(at, false));
  }

  private void adoptIfPossible(Node directory, Path location) {
    try {
      draft.grafts.adopt(directory, location);
    } catch (IOException e) {
      // The commit is made. The next one will find that both sides have this directory.
    }
  }

  private Node restore(Node directory, Node.Child child, Path location) throws IOException {
    Node node = child.node();
    if (node == null) {
      layer.remove(directory, child.name());
      layer.stamp(location, null);
      node = layer.hold(location);
      draft.grafts.hideWhatIsTaken(node);
    } else if (node.kind != EntryKind.DIRECTORY) {
      throw new FileSystemException(
          null,
          null,
          scope.root().relativePath(location)
              + " is no directory in the draft, so revert it as a whole");
    } else if (node.origin == null) {
      draft.grafts.adopt(node, location);
    }
    return node;
  }
}
