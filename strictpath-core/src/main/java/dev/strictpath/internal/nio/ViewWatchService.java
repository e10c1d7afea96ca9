package dev.strictpath.internal.nio;

import dev.strictpath.internal.engine.Watch;
import java.io.IOException;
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
  private final ViewFileSystem fileSystem;
  private final WatchService host;

  /** By the host's key. The lock is held from a registration until its key is here. */
  private final Map<WatchKey, ViewWatchKey> keys = new HashMap<>();

  /** Keys that were reset before their events were read. */
  private final Queue<WatchKey> unread = new ConcurrentLinkedQueue<>();

  private final ReentrantLock lock = new ReentrantLock();

  ViewWatchService(ViewFileSystem fileSystem, WatchService host) {
    this.fileSystem = fileSystem;
    this.host = host;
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
    for (WatchKey signalled;
        key == null
            && (signalled = host.poll(wait - (System.nanoTime() - start), TimeUnit.NANOSECONDS))
                != null; ) {
      key = ifReady(signalled);
    }
    return key;
  }

  @Override
  public WatchKey take() throws InterruptedException {
    WatchKey key = poll();
    while (key == null) {
      key = ifReady(host.take());
    }
    return key;
  }

  @Override
  public void close() throws IOException {
    host.close();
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
