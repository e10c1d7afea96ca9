package dev.strictpath.overlay;

import dev.strictpath.internal.io.Stat;
import dev.strictpath.internal.resolve.EntryKind;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.nio.file.attribute.PosixFilePermission;
import java.time.Instant;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * An entry that the draft has made or changed, or a directory on the way to one. Hard links share
 * one node. The fields that can change do so only in {@link Layer#edit}.
 */
final class Node implements History.Cell {
  /** A name in a directory. Without a node, it hides the base's entry. */
  record Child(Path name, @Nullable Node node) {}

  private record State(
      @Nullable Path origin,
      Details set,
      Scratch.@Nullable Blob content,
      @Nullable Path linkText,
      @Nullable FileTime touched,
      int names)
      implements History.Counted {
    @Override
    public void count(int change) {
      if (content != null) {
        content.count(change);
      }
    }
  }

  private static final State UNNAMED = new State(null, Details.NONE, null, null, null, 0);

  final EntryKind kind;

  /** The file key, which stays the same when the content is copied. */
  final Object key;

  /**
   * Where the base has the entry that this began as. A directory's other entries are found there.
   */
  @Nullable Path origin;

  /** What it had when it was made or taken from the base. */
  final Details initial;

  final Map<Path, Child> children = new LinkedHashMap<>(0);

  /** Where the base may ignore case: each name that a child has had, under its folded form. */
  final Map<String, Set<Path>> spellings = new HashMap<>(0);

  /** What has been set on it since. */
  Details set = Details.NONE;

  /** The permissions that a new entry asked for, before the umask. */
  @Nullable Set<PosixFilePermission> asked;

  Scratch.@Nullable Blob content;
  @Nullable Path linkText;

  /** When a directory's entries last changed. */
  @Nullable FileTime touched;

  int names;

  /** When it was last named, unnamed or given details. A roll-back is a change as well. */
  @Nullable Instant changed;

  /** What other programs were first shown. */
  Stat.@Nullable Identity identity;

  Node(EntryKind kind, Object key, @Nullable Path origin, Details initial) {
    this.kind = kind;
    this.key = key;
    this.origin = origin;
    this.initial = initial;
  }

  /** Returns where the base has this very entry, or null if it is new or has its own content. */
  @Nullable Path lower() {
    return content == null ? origin : null;
  }

  boolean isOwnDirectory() {
    return kind == EntryKind.DIRECTORY && origin == null;
  }

  /** Tells whether its permissions or owners were asked for, and not left to the system. */
  boolean hasChosenAccess() {
    return asked != null || !set.givesAccessAs(Details.NONE);
  }

  /** Tells whether the base has this entry as {@code name} in the directory {@code parent}. */
  boolean cameFrom(Node parent, Path name) {
    return origin != null
        && Objects.equals(origin.getParent(), parent.origin)
        && name.toString().equals(String.valueOf(origin.getFileName())) // Windows would ignore case
        && name.equals(origin.getFileName());
  }

  /** Returns a node like this one that has no name yet, and neither content nor children. */
  Node twin() {
    Node twin = new Node(kind, new Object(), origin, initial);
    twin.asked = asked;
    twin.set = set;
    twin.linkText = linkText;
    return twin;
  }

  @Override
  public @Nullable Object get() {
    return names == 0 ? null : new State(origin, set, content, linkText, touched, names);
  }

  @Override
  public void set(@Nullable Object value) {
    State state = value == null ? UNNAMED : (State) value;
    origin = state.origin;
    set = state.set;
    content = state.content;
    linkText = state.linkText;
    touched = state.touched;
    names = state.names;
    changed = Instant.now();
  }
}
