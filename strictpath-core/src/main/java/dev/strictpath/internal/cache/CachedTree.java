package dev.strictpath.internal.cache;

import dev.strictpath.AuditEvent.Operation;
import dev.strictpath.Enforcement;
import dev.strictpath.internal.io.Directory;
import dev.strictpath.internal.io.Tree;
import dev.strictpath.internal.parse.Platform;
import dev.strictpath.internal.resolve.Cursor;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;

/**
 * A remote tree that answers joins, reads and inspections from a cache. Every step of any other
 * operation goes to the remote tree, so nothing is changed or counted by what was remembered.
 */
final class CachedTree implements Tree {
  final Tree remote;
  final ReadCache cache;

  /** The operation that this thread is in, if the cache may answer it. */
  @SuppressWarnings("ThreadLocalUsage") // removed when the operation ends
  private final ThreadLocal<Operation> reading = new ThreadLocal<>();

  /** Without this, it only tells the cache of its changes. */
  private final boolean answers;

  CachedTree(Tree remote, ReadCache cache, boolean answers) {
    this.answers = answers;
    this.remote = remote;
    this.cache = cache;
  }

  @Override
  public Closeable begin(Operation operation) {
    if (answers && (operation == Operation.READ || operation == Operation.INSPECT)) {
      reading.set(operation);
    }
    return reading::remove;
  }

  @Override
  public Directory open(Path location) throws IOException {
    Operation operation = reading.get();
    return new CachedDirectory(
        this, location, operation, operation == null ? remote.open(location) : null);
  }

  /** A join in a store makes no request to begin with. */
  @Override
  public Cursor cursor() {
    return !answers || Platform.of(anchor()).isStore() ? remote.cursor() : new CachedCursor(this);
  }

  @Override
  public Tree uncached() {
    return answers ? new CachedTree(remote, cache, false) : this;
  }

  @Override
  public Object family() {
    return List.of(CachedTree.class, remote.family());
  }

  @Override
  public Enforcement enforcement() {
    return remote.enforcement();
  }

  @Override
  public Path anchor() {
    return remote.anchor();
  }

  @Override
  public Path outward(Path location) {
    return remote.outward(location);
  }

  @Override
  public boolean isSameFile(Path location, Path other) throws IOException {
    return remote.isSameFile(location, other);
  }
}
