package dev.strictpath.internal.nio;

import static java.util.Objects.requireNonNull;

import dev.strictpath.internal.engine.Watch;
import dev.strictpath.internal.io.AutoCloser;
import java.io.IOException;
import java.lang.ref.Cleaner;
import java.nio.file.ClosedWatchServiceException;
import java.nio.file.WatchEvent;
import java.nio.file.WatchKey;
import java.nio.file.WatchService;
import java.util.HashMap;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.ReentrantLock;
import org.jspecify.annotations.Nullable;

/** The host's watch service, with the view's paths. A key with nothing to show wakes nobody. */
final class ViewWatchService implements WatchService {
  /** How long a waiter may miss a key that was reset with its events unread. */
  private static final long SLICE = TimeUnit.MILLISECONDS.toNanos(250);

  private final ViewFileSystem fileSystem;
  private final WatchService host;
  private final Cleaner.Cleanable closing;

  /** By the host's key. The lock is held from a registration until its key is here. */
  private final Map<WatchKey, ViewWatchKey> keys = new HashMap<>();

  /** Keys that were reset before their events were read. */
  private final Queue<WatchKey> unread = new ConcurrentLinkedQueue<>();

  private final ReentrantLock lock = new ReentrantLock();

  ViewWatchService(ViewFileSystem fileSystem, WatchService host) {
    this.fileSystem = fileSystem;
    this.host = host;
    closing = AutoCloser.closeAfter(this, host);
  }

  boolean belongsTo(ViewFileSystem other) {
    return fileSystem.equals(other);
  }

  WatchKey register(
      ViewPath directory, WatchEvent.Kind<?>[] events, WatchEvent.Modifier... modifiers)
      throws IOException {
    if (!fileSystem.isOpen()) {
      throw new ClosedWatchServiceException();
    }
    lock.lock();
    try {
      Watch watch = Watch.of(directory.locate(true), host, events, modifiers);
      ViewWatchKey key =
          keys.computeIfAbsent(watch.key(), hostKey -> new ViewWatchKey(directory, watch, this));
      key.renew(watch);
      return key;
    } finally {
      lock.unlock();
    }
  }

  @Override
  public @Nullable WatchKey poll() {
    for (WatchKey signalled; (signalled = host.poll()) != null; ) {
      WatchKey key = ifReady(signalled);
      if (key != null) {
        return key;
      }
    }
    return unread.poll();
  }

  @Override
  public @Nullable WatchKey poll(long timeout, TimeUnit unit) throws InterruptedException {
    long start = System.nanoTime();
    long wait = Math.max(0, unit.toNanos(timeout));
    WatchKey key = poll();
    for (long left; key == null && (left = wait - (System.nanoTime() - start)) > 0; ) {
      WatchKey signalled = host.poll(Math.min(left, SLICE), TimeUnit.NANOSECONDS);
      key = signalled == null ? unread.poll() : ifReady(signalled);
    }
    return key;
  }

  @Override
  public WatchKey take() throws InterruptedException {
    return requireNonNull(poll(Long.MAX_VALUE, TimeUnit.NANOSECONDS));
  }

  @Override
  public void close() throws IOException {
    try {
      host.close();
    } finally {
      closing.clean(); // or the cleaner's thread would keep this class loader
    }
  }

  private @Nullable WatchKey ifReady(WatchKey signalled) {
    ViewWatchKey key;
    lock.lock();
    try {
      key = keys.get(signalled);
    } finally {
      lock.unlock();
    }
    return key != null && (key.collect() || !key.reset()) ? key : null;
  }

  void requeue(ViewWatchKey key) {
    if (!unread.contains(key)) {
      unread.add(key);
    }
  }

  void forget(WatchKey hostKey) {
    lock.lock();
    try {
      keys.remove(hostKey);
    } finally {
      lock.unlock();
    }
  }
}
