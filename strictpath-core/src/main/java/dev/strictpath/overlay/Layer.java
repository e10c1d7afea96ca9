package dev.strictpath.overlay;

import static java.util.Objects.requireNonNull;

import dev.strictpath.PathRejectedException.Kind;
import dev.strictpath.internal.io.NameByName;
import dev.strictpath.internal.ops.CaseVariants;
import dev.strictpath.internal.parse.Refusal;
import dev.strictpath.internal.resolve.EntryKind;
import dev.strictpath.internal.resolve.Root;
import java.io.IOException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.nio.file.attribute.FileTime;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * What the draft has changed: a tree of nodes over the base. A name that no node speaks of is the
 * base's. No lookup here follows a link. The caller holds the draft's lock.
 */
final class Layer {
  /**
   * What a location holds: a node, or what the base has at {@code lower}, or if both are null,
   * nothing.
   */
  record Found(@Nullable Node node, @Nullable Path lower) {}

  private static final Found NOTHING = new Found(null, null);

  /** The entries of the base that were changed, moved or deleted, by their locations there. */
  final Map<Path, Stamp> taken = new HashMap<>();

  /** Those of them whose details were set, and the directories of files that were written. */
  final Set<Path> reset = new HashSet<>();

  private final Base base;
  private final Scratch scratch;
  private final Path anchor;
  private final boolean mayIgnoreCase;

  /** Shared by a layer and its snapshots. */
  private final Object ancestry;

  private @Nullable Node top;

  Layer(Base base, Scratch scratch) {
    this(base, scratch, new Object());
  }

  private Layer(Base base, Scratch scratch, Object ancestry) {
    this.base = base;
    this.scratch = scratch;
    this.ancestry = ancestry;
    anchor = base.tree().anchor();
    mayIgnoreCase = base.mayIgnoreCase();
  }

  /** Returns the node of the anchor, or null while nothing has been changed. */
  @Nullable Node top() {
    return top;
  }

  boolean isRelatedTo(Layer other) {
    return ancestry.equals(other.ancestry);
  }

  /** Looks {@code location} up, and fails if a node on the way is no directory. */
  Found find(Path location) throws IOException {
    Node here = top;
    if (here == null) {
      return new Found(null, location);
    }
    int end = location.getNameCount();
    for (int i = anchor.getNameCount(); i < end; i++) {
      NameByName.requireDirectory(here.kind);
      Node.Child child = child(here, location.getName(i));
      if (child == null && here.origin != null) {
        boolean inPlace =
            i == anchor.getNameCount()
                || (here.origin.getNameCount() == i && location.startsWith(here.origin));
        return new Found(null, inPlace ? location : here.origin.resolve(location.subpath(i, end)));
      }
      here = child == null ? null : child.node();
      if (here == null) {
        if (i < end - 1) {
          throw new NoSuchFileException(null);
        }
        return NOTHING;
      }
    }
    return new Found(here, here.lower());
  }

  /** Returns what the draft says of {@code name}, under any spelling that the base takes for it. */
  Node.@Nullable Child child(Node directory, Path name) throws IOException {
    Node.Child child = directory.children.get(name);
    if (mayIgnoreCase && (child == null || child.node() == null)) {
      for (Path other :
          directory.spellings.getOrDefault(CaseVariants.fold(name.toString()), Set.of())) {
        Node.Child found = directory.children.get(other);
        // An entry counts for more than the mark that hides the base's under an older spelling.
        if (found != null
            && (child == null || found.node() != null)
            && isOneName(directory, name, other)) {
          child = found;
        }
      }
    }
    return child;
  }

  /** Returns the spelling that {@code name} has in {@code directory}, if it is there. */
  Path stored(Path directory, Path name) throws IOException {
    if (!mayIgnoreCase) {
      return name;
    }
    Found found = find(directory);
    Node.Child child = found.node() == null ? null : child(found.node(), name);
    if (child != null) {
      return child.node() == null ? name : child.name();
    }
    return found.lower() == null ? name : base.storedName(found.lower().resolve(name));
  }

  private boolean isOneName(Node directory, Path name, Path other) throws IOException {
    Path origin = directory.origin;
    // In some file systems startsWith knows, and equals does not.
    return name.startsWith(other)
        || (origin != null
            && base.storedName(origin.resolve(name))
                .equals(base.storedName(origin.resolve(other))));
  }

  private Node.Child put(Node directory, Path name, @Nullable Node node) {
    Node.Child child = new Node.Child(name, node);
    directory.children.put(name, child);
    if (mayIgnoreCase) {
      directory
          .spellings
          .computeIfAbsent(CaseVariants.fold(name.toString()), k -> new HashSet<>(2))
          .add(name);
    }
    return child;
  }

  /** Returns the node of an existing entry, and makes nodes for the base's entries on the way. */
  Node hold(Path location) throws IOException {
    if (top == null) {
      top = nodeFor(anchor);
    }
    Node here = top;
    for (Path name : Root.namesBetween(anchor, location)) {
      NameByName.requireDirectory(here.kind);
      Node.Child child = child(here, name);
      if (child == null && here.origin != null) {
        Path stored = base.storedName(here.origin.resolve(name));
        child = put(here, stored, nodeFor(here.origin.resolve(stored)));
      }
      here = child == null ? null : child.node();
      if (here == null) {
        throw new NoSuchFileException(null);
      }
    }
    return here;
  }

  /**
   * As {@link #hold}, for an entry that is about to change: a commit checks it against this moment.
   */
  Node take(Path location) throws IOException {
    Node node = hold(location);
    if (node.origin != null && !taken.containsKey(node.origin)) {
      Stamp stamp = base.stamp(node.origin);
      if (stamp.kind() != node.kind) {
        throw replaced();
      }
      taken.put(node.origin, stamp);
    }
    return node;
  }

  /** Returns the details that were set on an entry, for the caller to add to. */
  Details setting(Path location) throws IOException {
    Node node = take(location);
    if (node.origin != null) {
      reset.add(node.origin);
    }
    return node.set;
  }

  /** Gives {@code node} a name, in the place of anything that had it. */
  void link(Node directory, Path name, Node node) throws IOException {
    node.names++;
    unlink(directory, name);
    directory.children.remove(name); // or the map would keep the old spelling
    put(directory, name, node);
  }

  /** Removes a name. An entry of the base that has it must have been taken. */
  void unlink(Node directory, Path name) throws IOException {
    Node.Child old = child(directory, name);
    if (old != null && old.node() != null) {
      if (directory.origin != null && taken.containsKey(directory.origin.resolve(old.name()))) {
        put(directory, old.name(), null);
      } else {
        directory.children.remove(old.name());
      }
      if (--old.node().names == 0) {
        scratch.release(old.node().content);
      }
    }
    directory.touched = FileTime.from(Instant.now());
    directory.set.modified = null;
  }

  /** Returns a copy of the nodes, which shares the files' content. */
  Layer freeze() {
    Layer copy = new Layer(base, scratch, ancestry);
    copy.taken.putAll(taken);
    copy.reset.addAll(reset);
    if (top == null) {
      return copy;
    }
    Map<Node, Node> copies = new HashMap<>();
    copy.top = top.copy();
    copies.put(top, copy.top);
    Deque<Node> pending = new ArrayDeque<>(List.of(top));
    for (Node node; (node = pending.poll()) != null; ) {
      if (node.content != null) {
        node.content.frozen = true;
      }
      for (Node.Child child : node.children.values()) {
        Node below = child.node();
        if (below != null && copies.putIfAbsent(below, below.copy()) == null) {
          pending.add(below);
        }
        put(requireNonNull(copies.get(node)), child.name(), copies.get(below));
      }
    }
    return copy;
  }

  /** Returns the file key of an entry that the base has at {@code lower}. */
  Object keyOf(Path lower, BasicFileAttributes attributes) throws IOException {
    // Two spellings of one name are one file.
    boolean respell = mayIgnoreCase && !lower.equals(anchor);
    Path origin = respell ? lower.resolveSibling(base.storedName(lower)) : lower;
    return new Key(scratch, origin, attributes.fileKey());
  }

  static Refusal replaced() {
    return new Refusal(Kind.CHANGED, "it was replaced in the overlay's base");
  }

  private Node nodeFor(Path origin) throws IOException {
    BasicFileAttributes attributes = base.attributes(origin);
    Node node =
        new Node(
            EntryKind.of(attributes), keyOf(origin, attributes), origin, Details.of(attributes));
    node.names = 1;
    return node;
  }

  /** The base's own keys alone will not do: its hard links are separate files here. */
  private record Key(Scratch draft, Path origin, @Nullable Object inBase) {
    @Override
    public boolean equals(@Nullable Object other) {
      return other instanceof Key that
          && draft.equals(that.draft)
          && origin.equals(that.origin)
          && Objects.equals(inBase, that.inBase);
    }

    @Override
    public int hashCode() {
      return origin.hashCode();
    }

    @Override
    public String toString() {
      return "(an entry of an overlay)";
    }
  }
}
