package dev.strictpath.overlay;

import dev.strictpath.internal.ops.Children;
import dev.strictpath.internal.parse.Refusal;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.NoSuchFileException;
import java.nio.file.NotDirectoryException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Iterator;
import java.util.Map;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/**
 * The names in a directory of the draft: its own as they were at the start, and then the base's,
 * which are never all in memory.
 */
final class MergedNames implements Closeable {
  /** Where the base has the directory. */
  final @Nullable Path lower;

  /** It hears each name that the base has, and whether the draft has something else under it. */
  BiConsumer<Path, Boolean> listener = (name, hidden) -> {};

  /** Whether every name has been read. */
  boolean finished;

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
    try {
      below = opened || lower == null ? below : base.list(lower);
    } catch (NoSuchFileException | NotDirectoryException | Refusal e) {
      if (!hasNode) { // a directory that has gone from the base keeps what the draft has put in it
        throw e;
      }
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
      boolean hidden = own.containsKey(name);
      listener.accept(name, hidden);
      if (!hidden) {
        return name;
      }
    }
    finished |= below == null || below.isOpen();
    return null;
  }

  /** Returns the fingerprint of an entry that the base has just listed. */
  long glimpse(Path name) {
    try {
      return below != null && below.isHeld()
          ? Fingerprint.ofListed(below.attributes(name))
          : Fingerprint.LISTED;
    } catch (IOException e) {
      return Fingerprint.LISTED;
    }
  }

  @Override
  public void close() throws IOException {
    opened = true;
    if (below != null) {
      below.close();
    }
  }
}
