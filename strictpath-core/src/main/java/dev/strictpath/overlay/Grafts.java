package dev.strictpath.overlay;

import static java.util.Objects.requireNonNull;

import dev.strictpath.internal.ops.Links;
import dev.strictpath.internal.ops.Permissions;
import dev.strictpath.internal.parse.Refusal;
import dev.strictpath.internal.resolve.EntryKind;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;

/** Ties a node to an entry of the base, or cuts that tie. The caller holds the draft's lock. */
record Grafts(Draft draft) {
  /** Makes a directory of the draft's own stand for the one that the base has at {@code origin}. */
  void adopt(Node directory, Path origin) throws IOException {
    Layer layer = draft.layer();
    Stamp now = draft.base.stamp(origin);
    Details own = directory.set.over(directory.initial);
    Stamp then = layer.taken.get(origin);
    boolean madeAgain = then != null && then.kind() == EntryKind.DIRECTORY;
    boolean differs = !own.givesAccessAs(Details.of(now.attributes));
    layer.edit(
        directory,
        edited -> {
          edited.origin = origin;
          if (differs && (madeAgain || directory.hasChosenAccess())) {
            edited.set.permissions = own.permissions;
          }
        });
    if (madeAgain) {
      hideWhatIsTaken(directory);
    }
    layer.stamp(origin, directory.set.isEmpty() ? null : now);
    if (own.permissions != null
        && !(directory.set.isEmpty()
            && own.permissions.equals(Permissions.withOwner(own.permissions)))) {
      layer.reset(origin, true);
    }
  }

  /** Has a directory that was deleted, and is back, go on hiding what was deleted with it. */
  void hideWhatIsTaken(Node directory) throws IOException {
    Path origin = requireNonNull(directory.origin);
    for (Path name : draft.base.names(origin)) {
      if (draft.layer().taken.containsKey(origin.resolve(name))
          && !directory.children.containsKey(name)) {
        draft.layer().put(directory, name, null);
      }
    }
  }

  /** Tells whether the base no longer has the entry that {@code node} began as. */
  boolean hasLostOrigin(Node node) throws IOException {
    return node.origin != null && draft.base.kindIfAny(node.origin) != node.kind;
  }

  /**
   * Makes {@code node} the draft's own, with a copy of what it has from the base. A directory keeps
   * only the entries that have nodes.
   */
  void orphan(Node node) throws IOException {
    Path origin = requireNonNull(node.origin);
    boolean borrows = node.content == null && node.kind != EntryKind.DIRECTORY;
    if (borrows && node.kind == EntryKind.SPECIAL) {
      throw Refusal.specialFile();
    }
    Details now = draft.merged.attributes(node).details;
    Path text = node.kind == EntryKind.LINK ? Links.read(draft.base.site(origin)) : null;
    Scratch.Blob content =
        borrows && text == null
            ? draft.scratch.create(draft.base.site(origin), now.modified)
            : node.content;
    Details kept = now.withoutTimes();
    if (!draft.account.privileged) {
      kept.owner = null;
      kept.group = null;
    }
    draft
        .layer()
        .edit(
            node,
            edited -> {
              edited.origin = null;
              edited.content = content;
              edited.linkText = text;
              edited.set = text == null ? edited.set.over(kept) : edited.set;
            });
    for (Node.Child child : List.copyOf(node.children.values())) {
      if (child.node() == null) {
        draft.layer().remove(node, child.name());
      }
    }
  }
}
