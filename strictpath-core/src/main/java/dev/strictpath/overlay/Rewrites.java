package dev.strictpath.overlay;

import dev.strictpath.internal.resolve.EntryKind;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * Files that were written, but are just as the base has them. They are not listed as changes, so a
 * commit must leave them alone.
 */
final class Rewrites {
  private Rewrites() {}

  /** Has the draft fall through to the base for each of them. The caller holds its lock. */
  static void forget(Draft draft, Node top) throws IOException {
    Set<Node> nodes = new LinkedHashSet<>(List.of(top));
    Map<Path, Node> byOrigin = new HashMap<>();
    Deque<Node> pending = new ArrayDeque<>(nodes);
    for (Node node; (node = pending.poll()) != null; ) {
      if (node.origin != null) {
        byOrigin.put(node.origin, node);
      }
      for (Node.Child child : node.children.values()) {
        if (child.node() != null && nodes.add(child.node())) {
          pending.add(child.node());
        }
      }
    }
    for (Node directory : nodes) {
      for (Node.Child child : List.copyOf(directory.children.values())) {
        Node file = child.node();
        if (directory.origin == null || file == null || file.content == null || file.names != 1) {
          continue;
        }
        Path there = directory.origin.resolve(child.name());
        // The base's file is not free to stay if the draft has it under another name.
        if (draft.layer().taken.containsKey(there)
            && byOrigin.getOrDefault(there, file).equals(file)
            && isAsInBase(draft, file, file.content, there)) {
          directory.children.remove(child.name());
          draft.layer().taken.remove(there);
          draft.layer().reset.remove(there);
          draft.scratch.release(file.content);
        }
      }
    }
  }

  private static boolean isAsInBase(Draft draft, Node file, Scratch.Blob content, Path there)
      throws IOException {
    Stamp now = draft.base.stampIfAny(there);
    DraftAttributes own = draft.merged.attributes(file);
    return now != null
        && now.kind() == EntryKind.FILE
        && !file.set.hasTimes()
        && now.attributes.size() == own.size()
        && own.details.givesAccessAs(Details.of(now.attributes))
        && draft.base.storedName(there).toString().equals(String.valueOf(there.getFileName()))
        && Difference.haveSameContent(content.site, draft.base.site(there));
  }
}
