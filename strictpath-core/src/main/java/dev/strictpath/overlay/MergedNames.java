package dev.strictpath.overlay;

import dev.strictpath.internal.ops.Children;
import dev.strictpath.internal.resolve.EntryKind;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Iterator;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The names in a directory of the draft: its own as they were at the start, and then the base's,
 * which are never all in memory.
 */
final class MergedNames implements Closeable {
  /** Where the base has the directory. */
  final @Nullable Path lower;

  /** If set, it is given each name that the base has. */
  @Nullable LookTable seen;

  private final Base base;
  private final boolean hasNode;
  private final Map<Path, Node.Child> own;
  private final Iterator<Node.Child> pending;
  private @Nullable Children below;
  private boolean opened;

  MergedNames(Base base, @Nullable Path lower, @Nullable Node node) {
    this.base = base;
    this.lower = lower;
    hasNode = node != null;
    own = node == null ? Map.of() : new HashMap<>(node.children);
    pending = own.values().iterator();
  }

  /** Opens the base's directory, which is otherwise left until its names are wanted. */
  void open() throws IOException {
    // A directory that has gone from the base keeps what the draft has put in it.
    if (!opened && lower != null && (!hasNode || base.kindIfAny(lower) == EntryKind.DIRECTORY)) {
      below = base.list(lower);
    }
    opened = true;
  }

  /** Returns the next name, or null after the last. */
  @Nullable Path next() throws IOException {
    while (pending.hasNext()) {
      Node.Child child = pending.next();
      if (child.node() != null) {
        return child.name();
      }
    }
    open();
    for (Path name; below != null && (name = below.next()) != null; ) {
      if (seen != null) {
        seen.put(name, Fingerprint.LISTED);
      }
      if (!own.containsKey(name)) {
        return name;
      }
    }
    if (seen != null && (below == null || below.isOpen())) {
      seen.complete();
    }
    return null;
  }

  @Override
  public void close() throws IOException {
    opened = true;
    if (below != null) {
      below.close();
    }
  }
}
