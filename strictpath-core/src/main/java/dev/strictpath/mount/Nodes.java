package dev.strictpath.mount;

import dev.strictpath.PathRejectedException;
import dev.strictpath.internal.engine.Operand;
import dev.strictpath.internal.engine.Scope;
import dev.strictpath.internal.engine.Status;
import dev.strictpath.internal.io.Stat;
import dev.strictpath.internal.parse.Name;
import dev.strictpath.internal.resolve.EntryKind;
import dev.strictpath.internal.resolve.Place;
import dev.strictpath.internal.sys.Linux;
import java.io.IOException;
import java.nio.file.NoSuchFileException;
import java.nio.file.NotDirectoryException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The tree as the kernel knows it. A node holds no descriptor and grants nothing: it only gives the
 * location, made of plain names, that each request takes through the gate.
 */
final class Nodes {
  final Scope scope;
  final Names names;
  final Node root;

  private final Map<Long, Node> byId = new HashMap<>();

  /** The regular files, so that two names of one share the kernel's cache. */
  private final Map<Object, Node> byKey = new HashMap<>();

  private final Map<Long, Long> devices = new HashMap<>();

  private long lastId = 1;
  private long renames;

  Nodes(Scope scope, Stat top) {
    this.scope = scope;
    names = new Names(scope.root().platform());
    root = new Node(lastId, top);
    root.inode = Math.max(1, inode(top));
    byId.put(root.id, root);
  }

  Node get(long id) throws Errno {
    Node node = byId.get(id);
    if (node == null) {
      throw Errno.stale();
    }
    return node;
  }

  /** For a change that is not made, and so does not come to the gate. */
  void requireWritable(Node node) throws Errno {
    if (scope.admission().isReadOnly(location(node))) {
      throw new Errno(Errno.EROFS);
    }
  }

  Operand operand(Node node) throws Errno {
    return new Operand(scope, Place.at(location(node)));
  }

  Operand operand(Node directory, Path name) throws Errno {
    return new Operand(scope, Place.at(location(directory).resolve(name)));
  }

  /** As {@link #operand(Node, Path)}, for a name that is to be made, which the rules must allow. */
  Operand newOperand(Node directory, Path name) throws IOException {
    Operand operand = operand(directory, name);
    scope.parser().parse(List.of(Name.stored(name).untrusted()));
    names.platform().checkPathLength(names.platform().length(operand.location()));
    return operand;
  }

  Node lookUp(Node directory, Path name) throws IOException {
    Stat stat = Status.stat(operand(directory, name));
    if (stat == null) {
      detach(directory, name);
      throw new Errno(Linux.ENOENT);
    }
    return found(directory, name, stat);
  }

  /** Returns the node of an entry that has just been seen. */
  Node found(Node directory, Path name, Stat stat) throws IOException {
    Node node = directory.children.get(name);
    if (node == null || !isStill(node, stat)) {
      detach(directory, name);
      node = underAnotherName(stat);
      if (node == null) {
        node = new Node(++lastId, stat);
        node.inode = stat.identity().inode() != 0 ? 0 : number(operand(directory, name).location());
        byId.put(node.id, node);
      }
      attach(directory, name, node);
    }
    update(node, stat);
    return node;
  }

  /** Looks at a node again, and returns whether any name still leads to it. */
  boolean refresh(Node node) throws IOException {
    while (node.equals(root) || !node.entries.isEmpty()) {
      Stat stat = statIfAny(node);
      if (stat != null && isStill(node, stat)) {
        update(node, stat);
        return true;
      } else if (node.kind == EntryKind.DIRECTORY) {
        return false; // it may come back, and be someone's working directory
      }
      Node.Entry entry = node.entries.get(node.entries.size() - 1);
      detach(entry.directory(), entry.name());
    }
    return false;
  }

  /** Returns {@code node} with its attributes as they are, or as they were if it is only open. */
  Node refreshed(Node node) throws IOException {
    if (!refresh(node) && !node.deleted && node.handles.isEmpty()) {
      throw Errno.stale();
    }
    return node;
  }

  void attach(Node directory, Path name, Node node) {
    directory.children.put(name, node);
    node.entries.add(new Node.Entry(directory, name));
    node.deleted = false;
  }

  /** Takes a name out of the tree, and returns the node that had it. */
  @Nullable Node detach(Node directory, Path name) {
    Node node = directory.children.remove(name);
    if (node != null) {
      node.entries.removeIf(e -> e.directory().equals(directory) && e.name().equals(name));
      renames += node.kind == EntryKind.DIRECTORY ? 1 : 0;
    }
    return node;
  }

  /** As {@link #detach}, for a name that a request has removed. */
  void removed(Node directory, Path name) {
    Node node = detach(directory, name);
    if (node != null && node.entries.isEmpty()) {
      Stat last = node.stat;
      int links = node.kind == EntryKind.DIRECTORY ? 0 : last.links() - 1;
      node.stat = last.as(last.mode(), last.changed(), links, last.identity());
      node.deleted = true;
    }
  }

  void forget(long id, long lookups) {
    Node node = byId.get(id);
    if (node != null) {
      node.lookups -= lookups;
      drop(node);
    }
  }

  /** A directory stays while it is on the way to a node, which the kernel can hold by itself. */
  private void drop(Node node) {
    if (node.lookups <= 0 && node.children.isEmpty() && !node.equals(root)) {
      byId.remove(node.id);
      byKey.remove(node.stat.key(), node);
      for (Node.Entry entry : List.copyOf(node.entries)) {
        detach(entry.directory(), entry.name());
        drop(entry.directory());
      }
    }
  }

  /** A node follows its name, unless it is a file that is open or has other names. */
  private static boolean isStill(Node node, Stat stat) {
    return node.kind == stat.kind()
        && (Objects.equals(node.stat.key(), stat.key())
            || (node.handles.isEmpty() && node.entries.size() <= 1));
  }

  /** A key can have gone to a new file, unless the old one is still open or still has a name. */
  private @Nullable Node underAnotherName(Stat stat) throws IOException {
    Node node = stat.kind() == EntryKind.FILE ? byKey.get(stat.key()) : null;
    if (node == null || (!node.handles.isEmpty() && scope.isOnHost())) {
      return node;
    }
    return refresh(node) && Objects.equals(node.stat.key(), stat.key()) ? node : null;
  }

  private void update(Node node, Stat stat) {
    Stat before = node.stat;
    node.stat = stat;
    node.inode = stat.identity().inode() != 0 ? inode(stat) : node.inode;
    if (node.kind == EntryKind.FILE && stat.key() != null) {
      byKey.remove(before.key(), node);
      byKey.put(stat.key(), node);
    }
    Object copy = stat.identity().copy();
    if (copy != null && !copy.equals(before.identity().copy())) {
      renewReaders(node);
    }
  }

  /**
   * Those who have a file open must get to see a draft's copy of it. The base's file is never
   * opened again for them, or the draft would take its later edits as seen, and overwrite them.
   */
  private void renewReaders(Node node) {
    for (Handle handle : node.handles) {
      if (!handle.writes()) {
        try {
          handle.reopen(operand(node));
        } catch (IOException e) {
          handle.fail(e);
        }
      }
    }
  }

  /** A mount is one device, so the numbers of each further one under the root are set apart. */
  private long inode(Stat stat) {
    long index = devices.computeIfAbsent(stat.identity().device(), next -> (long) devices.size());
    return stat.identity().inode() ^ (index << 48);
  }

  private @Nullable Stat statIfAny(Node node) throws IOException {
    try {
      return Status.stat(operand(node));
    } catch (Errno | NoSuchFileException | NotDirectoryException e) {
      return null;
    } catch (PathRejectedException e) {
      if (e.kind() != PathRejectedException.Kind.CHANGED) {
        throw e;
      }
      return null;
    }
  }

  private Path location(Node node) throws Errno {
    if (node.equals(root)) {
      return scope.root().location();
    } else if (node.location != null && node.renames == renames) {
      return node.location;
    } else if (node.entries.isEmpty()) {
      throw node.deleted ? new Errno(Linux.ENOENT) : Errno.stale();
    }
    Node.Entry entry = node.entries.get(node.entries.size() - 1);
    Path location = location(entry.directory()).resolve(entry.name());
    if (node.kind == EntryKind.DIRECTORY) {
      node.location = location;
      node.renames = renames;
    }
    return location;
  }

  /** Returns an inode number for a file system that has none. It is the same at each look-up. */
  private long number(Path location) {
    long hash = 0;
    for (byte b : names.bytes(location)) {
      hash = (hash ^ hash >>> 29 ^ b) * 0x9E3779B97F4A7C15L;
    }
    return hash >>> 2 | 1L << 62;
  }
}
