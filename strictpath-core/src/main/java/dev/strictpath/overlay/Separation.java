package dev.strictpath.overlay;

import static java.util.Objects.requireNonNull;

import dev.strictpath.internal.engine.Scope;
import dev.strictpath.internal.resolve.EntryKind;
import dev.strictpath.overlay.Chosen.Side;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * Makes the chosen paths and the others independent, without changing what the draft shows. A
 * rename or a hard link that has one end on each side becomes a copy.
 */
final class Separation {
  private final Draft draft;
  private final Layer layer;
  private final Scope scope;
  private final Chosen chosen;

  /** Whether the chosen entries are about to be discarded, and so need no copies. */
  private final boolean reverting;

  Separation(Draft draft, Scope scope, Chosen chosen, boolean reverting) {
    this.draft = draft;
    this.scope = scope;
    this.chosen = chosen;
    this.reverting = reverting;
    layer = draft.layer();
  }

  void run(Node top) throws IOException {
    Map<Node, List<Plan.Entry>> files = new LinkedHashMap<>();
    Deque<Plan.Entry> pending = new ArrayDeque<>(List.of(new Plan.Entry(draft.anchor(), top, top)));
    for (Plan.Entry entry; (entry = pending.poll()) != null; ) {
      Node directory = entry.node();
      Path location = entry.location();
      if (directory.origin != null && !directory.origin.equals(location)) {
        Side side = chosen.side(location);
        if (side == Side.ON_THE_WAY || side != chosen.side(directory.origin)) {
          cut(directory, location);
        }
      }
      for (Node.Child child : directory.children.values()) {
        Node node = child.node();
        if (node != null && node.kind == EntryKind.DIRECTORY) {
          pending.add(new Plan.Entry(location.resolve(child.name()), node, directory));
        } else if (node != null && (node.origin != null || node.names > 1)) {
          Path name = location.resolve(child.name());
          if (node.names > 1 || !name.equals(node.origin)) {
            files
                .computeIfAbsent(node, first -> new ArrayList<>())
                .add(new Plan.Entry(name, node, directory));
          }
        }
      }
    }
    for (List<Plan.Entry> names : files.values()) {
      separate(names.get(0).node(), names);
    }
  }

  /** Each entry that moved along with the directory has now moved by itself. */
  private void cut(Node directory, Path location) throws IOException {
    try (MergedNames names = draft.merged.names(location)) {
      for (Path name; (name = names.next()) != null; ) {
        Node.Child child = directory.children.get(name);
        Node node = child == null ? null : child.node();
        if (node == null || !draft.grafts.hasLostOrigin(node)) {
          layer.take(location.resolve(name));
        }
      }
    }
    draft.grafts.orphan(directory);
  }

  private void separate(Node file, List<Plan.Entry> names) throws IOException {
    Path origin = file.origin;
    // A file on the way has to make room for a directory.
    boolean fromInside =
        origin != null
            && (chosen.has(origin)
                || (chosen.side(origin) == Side.ON_THE_WAY
                    && names.stream().noneMatch(name -> name.location().equals(origin))));
    List<Plan.Entry> strays =
        names.stream().filter(name -> chosen.has(name.location()) != fromInside).toList();
    if (strays.isEmpty() || (reverting && !fromInside)) {
      return;
    }
    if (file.content == null && draft.grafts.hasLostOrigin(file)) {
      if (!reverting) {
        throw Conflicts.failure(scope, Set.of(requireNonNull(origin)));
      }
      for (Plan.Entry stray : strays) {
        layer.unlink(stray.directory(), stray.name()); // no layer has its content any more
      }
      return;
    }
    Node copy = strays.size() == names.size() ? file : file.twin();
    if (!copy.equals(file)) {
      strays.forEach(stray -> layer.put(stray.directory(), stray.name(), copy));
      layer.edit(copy, edited -> edited.content = file.content);
    }
    if (origin != null) {
      draft.grafts.orphan(copy);
    }
  }
}
