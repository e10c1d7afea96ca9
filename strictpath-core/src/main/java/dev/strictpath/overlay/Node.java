package dev.strictpath.overlay;

import dev.strictpath.internal.resolve.EntryKind;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.nio.file.attribute.PosixFilePermission;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * An entry that the draft has made or changed, or a directory on the way to one. Hard links share
 * one node.
 */
final class Node {
  /** A name in a directory. Without a node, it hides the base's entry. */
  record Child(Path name, @Nullable Node node) {}

  final EntryKind kind;

  /** The file key, which stays the same when the content is copied. */
  final Object key;

  /**
   * Where the base has the entry that this began as. A directory's other entries are found there.
   */
  final @Nullable Path origin;

  /** What it had when it was made or taken from the base. */
  final Details initial;

  final Map<Path, Child> children = new LinkedHashMap<>(0);

  /** Where the base may ignore case: each name that a child has had, under its folded form. */
  final Map<String, Set<Path>> spellings = new HashMap<>(0);

  /** What has been set on it since. */
  Details set = new Details();

  /** The permissions that a new entry asked for, before the umask. */
  @Nullable Set<PosixFilePermission> asked;

  Scratch.@Nullable Blob content;
  @Nullable Path linkText;

  /** When a directory's entries last changed. */
  @Nullable FileTime touched;

  int names;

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

  /** Tells whether the base has this entry as {@code name} in the directory {@code parent}. */
  boolean cameFrom(Node parent, Path name) {
    return origin != null
        && Objects.equals(origin.getParent(), parent.origin)
        && name.toString().equals(String.valueOf(origin.getFileName())) // Windows would ignore case
        && name.equals(origin.getFileName());
  }

  /** Returns a copy that has no children yet. */
  Node copy() {
    Node copy = new Node(kind, key, origin, initial);
    copy.set = set.copy();
    copy.asked = asked;
    copy.content = content;
    copy.linkText = linkText;
    copy.touched = touched;
    copy.names = names;
    return copy;
  }
}
