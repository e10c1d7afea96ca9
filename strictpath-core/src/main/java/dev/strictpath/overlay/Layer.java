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
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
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

  /** A directory's node, from which a lookup below it can start. */
  private record Finger(Path location, Node node) {
    @SuppressWarnings("ReferenceEquality") // comparing long paths is the cost to be saved
    boolean isAt(Path other) {
      return location == other;
    }
  }

  /** The entries of the base that were changed, moved or deleted, by their locations there. */
  final Map<Path, Stamp> taken = new HashMap<>();

  /** Those of them whose details were set, and the directories of files that were written. */
  final Map<Path, Boolean> reset = new HashMap<>();

  private final Base base;
  private final Scratch scratch;
  private final History history;
  private final Looks looks;
  private final Path anchor;
  private final boolean mayIgnoreCase;
  private @Nullable Node top;

  /**
   * Keeps a descent from taking quadratic time. Readers race to set it, and any of them will do.
   */
  private @Nullable Finger finger;

  Layer(Draft draft) {
    base = draft.base;
    scratch = draft.scratch;
    history = draft.history;
    looks = draft.looks;
    anchor = base.tree().anchor();
    mayIgnoreCase = base.mayIgnoreCase();
  }

  /** Returns the node of the anchor, or null while nothing has been changed. */
  @Nullable Node top() {
    return top;
  }

  /** Returns the directories that have nodes, each before those in it. */
  List<Node> directories() {
    List<Node> all = new ArrayList<>(top == null ? List.of() : List.of(top));
    for (int i = 0; i < all.size(); i++) {
      for (Node.Child child : all.get(i).children.values()) {
        if (child.node() != null && child.node().kind == EntryKind.DIRECTORY) {
          all.add(child.node());
        }
      }
    }
    return all;
  }

  /** Returns the nodes that began as entries of the base, by where the base has those. */
  Map<Path, Node> byOrigin() {
    Map<Path, Node> nodes = new HashMap<>();
    for (Node directory : directories()) {
      if (directory.origin != null) {
        nodes.put(directory.origin, directory);
      }
      for (Node.Child child : directory.children.values()) {
        if (child.node() != null && child.node().origin != null) {
          nodes.put(child.node().origin, child.node());
        }
      }
    }
    return nodes;
  }

  void returnTo(History.Version version) {
    history.returnTo(version);
    finger = null;
  }

  /** Looks {@code location} up, and fails if a node on the way is no directory. */
  Found find(Path location) throws IOException {
    Node here = top;
    if (here == null) {
      return new Found(null, location);
    }
    Finger last = finger;
    if (last != null && last.isAt(location)) {
      return new Found(last.node, last.node.lower());
    }
    int end = location.getNameCount();
    int start = anchor.getNameCount();
    if (last != null && location.startsWith(last.location)) {
      here = last.node;
      start = last.location.getNameCount();
    }
    for (int i = start; i < end; i++) {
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
    // A directory and its entries are asked for by turns, so the finger stays on the directory.
    if (here.kind == EntryKind.DIRECTORY && (finger == null || start != end - 1)) {
      finger = new Finger(location, here);
    }
    return new Found(here, here.lower());
  }

  /** Returns {@code name} in {@code directory}, and has the next lookup start there if it can. */
  Path descend(Path directory, Path name) throws IOException {
    Path location = directory.resolve(name);
    Finger last = finger;
    Node.Child child = last != null && last.isAt(directory) ? child(last.node, name) : null;
    if (child != null && child.node() != null && child.node().kind == EntryKind.DIRECTORY) {
      finger = new Finger(location, child.node());
    }
    return location;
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

  /** Has {@code name} lead to {@code node}, or for null, hide the base's entry. */
  Node.Child put(Node directory, Path name, @Nullable Node node) {
    if (node != null) {
      edit(node, named -> named.names++);
    }
    remove(directory, name);
    Node.Child child = new Node.Child(name, node);
    history.put(directory.children, name, child);
    if (mayIgnoreCase) {
      directory
          .spellings
          .computeIfAbsent(CaseVariants.fold(name.toString()), k -> new HashSet<>(2))
          .add(name);
    }
    return child;
  }

  /** Leaves {@code name} to the base, and lets go of all that the draft had under it. */
  void remove(Node directory, Path name) {
    Deque<Node.Child> pending = new ArrayDeque<>();
    Node.Child first = directory.children.get(name);
    history.put(directory.children, name, null);
    for (Node.Child child = first; child != null; child = pending.poll()) {
      Node node = child.node();
      if (node != null) {
        edit(node, unnamed -> unnamed.names--);
        finger = node.kind == EntryKind.DIRECTORY ? null : finger;
        if (node.names == 0) {
          pending.addAll(node.children.values());
        }
      }
    }
  }

  /** As {@link #remove}, and the base's entry of that name is no longer taken. */
  void leaveToBase(Node directory, Path name) {
    remove(directory, name);
    if (directory.origin != null) {
      stamp(directory.origin.resolve(name), null);
      reset(directory.origin.resolve(name), false);
    }
  }

  /** Lets go of every node. */
  void clear() {
    Node first = top;
    if (first != null) {
      List.copyOf(first.children.keySet()).forEach(name -> remove(first, name));
      edit(first, edited -> edited.set = new Details());
    }
  }

  /** Forgets a taken entry that the base no longer has. {@code directory} is the node it was in. */
  void untake(Path origin, @Nullable Node directory) {
    Node.Child mark = directory == null ? null : directory.children.get(origin.getFileName());
    if (directory != null && mark != null && mark.node() == null) {
      remove(directory, mark.name());
    }
    stamp(origin, null);
    reset(origin, false);
  }

  /** Changes a node so that the change can be taken back. */
  void edit(Node node, Consumer<Node> change) {
    Object old = node.get();
    node.set = node.set.copy();
    change.accept(node);
    node.set = node.set.isEmpty() ? Details.NONE : node.set;
    history.changed(node, old);
  }

  /** Tells whether the content of {@code node} is its own, and so can be written in place. */
  boolean owns(Node node) {
    return node.content != null && node.content.holders == 1 && !history.reliesOn(node);
  }

  /** Sets what a commit checks the base's entry against. Null makes it the base's again. */
  void stamp(Path origin, @Nullable Stamp stamp) {
    history.put(taken, origin, stamp);
  }

  /** Says whether a commit may have to unlock the base's entry. */
  void reset(Path origin, boolean wanted) {
    history.put(reset, origin, wanted ? true : null);
  }

  /** Returns the node of an existing entry, and makes nodes for the base's entries on the way. */
  Node hold(Path location) throws IOException {
    if (top == null) {
      top = nodeFor(anchor);
      top.names = 1;
    }
    Node known = find(location).node();
    if (known != null) {
      return known;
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
   * As {@link #hold}, for an entry that is about to change: a commit checks it against the last
   * look.
   */
  Node take(Path location) throws IOException {
    Node node = hold(location);
    if (node.origin != null && !taken.containsKey(node.origin)) {
      Stamp stamp = looks.stamp(node.origin);
      if (stamp.kind() != node.kind) {
        throw replaced();
      }
      stamp(node.origin, stamp);
    }
    return node;
  }

  /** Changes the details that were set on an entry. */
  void set(Path location, Consumer<Details> change) throws IOException {
    Node node = take(location);
    if (node.origin != null) {
      reset(node.origin, true);
    }
    edit(node, edited -> change.accept(edited.set));
  }

  /** Gives {@code node} a name, in the place of anything that had it. */
  void link(Node directory, Path name, Node node) throws IOException {
    unlink(directory, name);
    put(directory, name, node);
    node.changed = directory.changed;
  }

  /** Removes a name. An entry of the base that has it must have been taken. */
  void unlink(Node directory, Path name) throws IOException {
    Node.Child old = child(directory, name);
    Instant now = Instant.now();
    directory.changed = now;
    if (old != null && old.node() != null) {
      old.node().changed = now;
      if (directory.origin != null && taken.containsKey(directory.origin.resolve(old.name()))) {
        put(directory, old.name(), null);
      } else {
        remove(directory, old.name());
      }
    }
    edit(
        directory,
        edited -> {
          edited.touched = FileTime.from(now);
          edited.set.modified = null;
        });
  }

  /** Lets go of the directories from {@code location} up that no longer lead to any change. */
  void prune(Path location) throws IOException {
    for (Path here = location; !here.equals(anchor); ) {
      Node node = find(here).node();
      if (node == null || !isIdle(node)) {
        return;
      }
      Path name = requireNonNull(here.getFileName());
      here = requireNonNull(here.getParent());
      Node directory = hold(here);
      leaveToBase(directory, requireNonNull(child(directory, name)).name());
    }
  }

  /** Tells whether {@code node} says nothing that the base does not. */
  boolean isIdle(Node node) {
    return node.children.isEmpty() && node.origin != null && !taken.containsKey(node.origin);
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
    if (attributes.isDirectory()) {
      looks.enter(origin);
    }
    return new Node(
        EntryKind.of(attributes), keyOf(origin, attributes), origin, Details.of(attributes));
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
