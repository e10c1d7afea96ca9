package dev.strictpath.overlay;

import dev.strictpath.Enforcement;
import dev.strictpath.internal.io.Directory;
import dev.strictpath.internal.io.NameByName;
import dev.strictpath.internal.io.Shortcuts;
import dev.strictpath.internal.io.Tree;
import dev.strictpath.internal.ops.IoCallable;
import dev.strictpath.internal.ops.IoRunnable;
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
  final Merged merged = new Merged(this);
  private final Shortcuts shortcuts = new DraftShortcuts(this);
  private final Root root;
  private final ReentrantReadWriteLock lock = new ReentrantReadWriteLock();
  private final List<Writer> writers = new ArrayList<>();
  private Layer layer;
  private boolean closed;

  Draft(Base base, Scratch scratch, Root root) {
    this.base = base;
    this.scratch = scratch;
    this.root = root;
    account = scratch.account;
    platform = root.platform();
    layer = new Layer(base, scratch);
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

  void opened(SeekableByteChannel channel, Node node, Path location) {
    writers.removeIf(writer -> !writer.channel().isOpen());
    writers.add(new Writer(channel, node, location));
  }

  /** Such a file would go on changing in a snapshot, or be committed half written. */
  void requireNoWriters(String operation) throws FileSystemException {
    for (Writer writer : writers) {
      if (writer.channel().isOpen() && writer.node().names > 0) {
        throw new FileSystemException(
            Printable.escape(root.relativePath(writer.location())),
            null,
            operation + ": it is still open for writing");
      }
    }
  }

  void returnTo(Layer earlier) {
    closeWriters();
    layer = earlier;
    scratch.releaseAll(false);
  }

  void startAfresh() {
    layer = new Layer(base, scratch);
    scratch.releaseAll(true);
  }

  void close() throws IOException {
    lock.writeLock().lock();
    try {
      closed = true;
      closeWriters();
      layer = new Layer(base, scratch);
      scratch.remove();
    } finally {
      lock.writeLock().unlock();
    }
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
