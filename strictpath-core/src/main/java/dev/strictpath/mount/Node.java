package dev.strictpath.mount;

import dev.strictpath.internal.io.Stat;
import dev.strictpath.internal.resolve.EntryKind;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** An entry that the kernel knows. Only a regular file can have more than one name. */
final class Node {
  /** A name in a directory. */
  record Entry(Node directory, Path name) {}

  final long id;
  final EntryKind kind;

  /** The latest comes last. The root has none, and nor has what was deleted. */
  final List<Entry> entries = new ArrayList<>(1);

  final Map<Path, Node> children;
  final List<Handle> handles = new ArrayList<>(0);

  /** What was last seen of it. */
  Stat stat;

  /** When the kernel was last given its name, by {@link System#nanoTime}. */
  long told;

  /** The size that the kernel was last told. */
  long size;

  long inode;

  /** How often the kernel has been given it, and has not forgotten it. */
  long lookups;

  /** Whether its last name was removed through the mount, so that the kernel knows. */
  boolean deleted;

  /** How far a link that the kernel may still be following climbs from this directory. */
  int leastDepth;

  @Nullable Spool spool;

  /** Where a directory was after this many renames. */
  @Nullable Path location;

  long renames;

  Node(long id, Stat stat) {
    this.id = id;
    this.stat = stat;
    kind = stat.kind();
    children = kind == EntryKind.DIRECTORY ? new HashMap<>() : Map.of();
  }

  @Nullable Node parent() {
    return entries.isEmpty() ? null : entries.get(entries.size() - 1).directory();
  }

  int depth() {
    int depth = 0;
    for (Node above = parent(); above != null; above = above.parent()) {
      depth++;
    }
    return depth;
  }
}
