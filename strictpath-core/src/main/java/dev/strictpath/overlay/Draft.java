package dev.strictpath.overlay;

import dev.strictpath.AuditEvent.Operation;
import dev.strictpath.Enforcement;
import dev.strictpath.internal.io.Directory;
import dev.strictpath.internal.io.NameByName;
import dev.strictpath.internal.io.Shortcuts;
import dev.strictpath.internal.io.TemporaryNames;
import dev.strictpath.internal.io.Tree;
import dev.strictpath.internal.ops.IoCallable;
import dev.strictpath.internal.ops.IoRunnable;
import dev.strictpath.internal.ops.Undo;
import dev.strictpath.internal.parse.Platform;
import dev.strictpath.internal.parse.Printable;
import dev.strictpath.internal.resolve.Cursor;
import dev.strictpath.internal.resolve.Root;
import java.io.IOException;
import java.nio.channels.SeekableByteChannel;
import java.nio.file.FileSystemException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantReadWriteLock;
import org.jspecify.annotations.Nullable;

/**
 * The merged tree, as one more implementation of the seam. It has the base's locations, so joins
 * and policies work as they do on the base. It never writes to the base.
 */
final class Draft implements Tree {
  /** A channel that can write to the file that was opened at {@code location}. */
  private record Writer(SeekableByteChannel channel, Node node, Path location) {}

  final Base base;
  final Scratch scratch;
  final Account account;
  final Platform platform;
  final Looks looks;
  final History history = new History();
  final Merged merged = new Merged(this);
  final Stats stats = new Stats(this);
  final Grafts grafts = new Grafts(this);
  final Observer observer = new Observer(this);
  private final Shortcuts shortcuts = new DraftShortcuts(this);
  private final Root root;
  private final ReentrantReadWriteLock lock = new ReentrantReadWriteLock();
  private final List<Writer> writers = new ArrayList<>();

  /** The snapshots that were dropped while the lock was not free. */
  private final Queue<History.Version> dropped = new ConcurrentLinkedQueue<>();

  private Layer layer;
  private boolean closed;

  Draft(Base base, Scratch scratch, Root root) {
    this.base = base;
    this.scratch = scratch;
    this.root = root;
    account = scratch.account;
    platform = root.platform();
    looks = new Looks(base);
    layer = new Layer(this);
  }

  Layer layer() {
    return layer;
  }

  <T extends @Nullable Object> T reading(IoCallable<T> step) throws IOException {
    return locked(lock.readLock(), step);
  }

  <T extends @Nullable Object> T writing(IoCallable<T> step) throws IOException {
    return locked(lock.writeLock(), step);
  }

  void update(IoRunnable step) throws IOException {
    writing(
        () -> {
          step.run();
          return true;
        });
  }

  String show(Path location) {
    return root.relativePath(location);
  }

  void opened(SeekableByteChannel channel, Node node, Path location) {
    writers.removeIf(writer -> !isAtWork(writer));
    writers.add(new Writer(channel, node, location));
  }

  /** Such a file would go on changing in a snapshot, or be committed half written. */
  void requireNoWriters(String operation) throws FileSystemException {
    for (Writer writer : writers) {
      if (isAtWork(writer) && writer.node().names > 0) {
        throw new FileSystemException(
            Printable.escape(show(writer.location())),
            null,
            operation + ": it is still open for writing");
      }
    }
  }

  /** Runs {@code step} with the lock held. If it fails, the draft is as it was. */
  void allOrNothing(IoRunnable step) throws IOException {
    History.Version before = history.mark();
    try (Undo undo = new Undo(anchor(), () -> layer.returnTo(before))) {
      step.run();
      undo.cancel();
    } finally {
      history.release(before);
    }
  }

  /** Runs {@code step} with the lock held, and then takes back what it did to the draft. */
  <T> T tentatively(IoCallable<T> step) throws IOException {
    History.Version before = history.mark();
    try {
      return step.call();
    } finally {
      layer.returnTo(before);
      history.release(before);
    }
  }

  /** Runs {@code step} with the lock held, while {@code part} stands in for the layer. */
  void with(Layer part, IoRunnable step) throws IOException {
    Layer whole = layer;
    layer = part;
    try {
      step.run();
    } finally {
      layer = whole;
    }
  }

  void returnTo(History.Version earlier) {
    closeWriters();
    layer.returnTo(earlier);
  }

  /** Releases a snapshot: now if it may {@code wait} or need not, and else after the next step. */
  void release(History.Version version, boolean wait) {
    dropped.add(version);
    if (wait) {
      lock.writeLock().lock();
      try {
        releaseDropped();
      } finally {
        lock.writeLock().unlock();
      }
    } else {
      releaseDropped();
    }
  }

  void startAfresh() {
    scratch.releaseAll();
    history.releaseAll();
    layer = new Layer(this);
  }

  void close() throws IOException {
    lock.writeLock().lock();
    try {
      closed = true;
      closeWriters();
      history.releaseAll();
      looks.clear();
      layer = new Layer(this);
      scratch.remove();
    } finally {
      lock.writeLock().unlock();
    }
  }

  @Override
  public void admitting(Operation operation, Path location) {
    observer.admitting(operation, location);
  }

  @Override
  public Enforcement enforcement() {
    return Collections.min(List.of(base.tree().enforcement(), scratch.enforcement()));
  }

  @Override
  public Object family() {
    return scratch;
  }

  @Override
  public Object namespace() {
    return scratch;
  }

  @Override
  public Path outward(Path location) {
    return scratch.deadEnd(Root.namesBetween(root.location(), location));
  }

  @Override
  public Path anchor() {
    return base.tree().anchor();
  }

  @Override
  public Directory open(Path location) throws IOException {
    return reading(
        () -> {
          Layer.Found found = layer.find(location);
          if (found.node() == null && found.lower() != null) {
            base.tree().open(found.lower()).close();
          } else {
            NameByName.requireDirectory(merged.kind(location));
          }
          return new DraftDirectory(this, location);
        });
  }

  @Override
  public Cursor cursor() {
    return platform.isStore() ? base.tree().cursor() : new DraftCursor(this);
  }

  @Override
  public Shortcuts shortcuts() {
    return shortcuts;
  }

  @Override
  public boolean mayHaveShortNames(Path directory) {
    return base.tree().mayHaveShortNames(directory);
  }

  private <T extends @Nullable Object> T locked(Lock held, IoCallable<T> step) throws IOException {
    held.lock();
    try {
      if (closed) {
        throw new FileSystemException(null, null, "the overlay is closed");
      }
      return step.call();
    } finally {
      held.unlock();
      if (!lock.isWriteLockedByCurrentThread()) {
        releaseDropped();
      }
    }
  }

  private void releaseDropped() {
    if (!dropped.isEmpty() && lock.writeLock().tryLock()) {
      try {
        for (History.Version version; (version = dropped.poll()) != null; ) {
          history.release(version);
        }
      } finally {
        lock.writeLock().unlock();
      }
    }
  }

  /** An atomic write goes on until its temporary file has been renamed. */
  private boolean isAtWork(Writer writer) {
    try {
      return writer.channel().isOpen()
          || (TemporaryNames.isForNewContent(writer.location())
              && writer.node().equals(layer.find(writer.location()).node()));
    } catch (IOException e) {
      return false; // its directory has gone
    }
  }

  private void closeWriters() {
    for (Writer writer : writers) {
      try {
        writer.channel().close();
      } catch (IOException e) {
        // Its content is being discarded.
      }
    }
    writers.clear();
  }
}
