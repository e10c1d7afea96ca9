package dev.strictpath.internal.nio;

import dev.strictpath.internal.engine.Watch;
import dev.strictpath.internal.parse.Name;
import java.nio.file.Path;
import java.nio.file.WatchEvent;
import java.nio.file.WatchKey;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;

/** One watched directory. Its events name entries by paths of the view. */
final class ViewWatchKey implements WatchKey {
  private record Event<T>(WatchEvent.Kind<T> kind, int count, T context) implements WatchEvent<T> {}

  private final ViewPath directory;
  private final ViewWatchService service;
  private final Queue<WatchEvent<?>> pending = new ConcurrentLinkedQueue<>();
  private volatile Watch watch;

  ViewWatchKey(ViewPath directory, Watch watch, ViewWatchService service) {
    this.directory = directory;
    this.watch = watch;
    this.service = service;
  }

  /** Takes the latest registration of the same directory, which may have moved since the first. */
  void renew(Watch latest) {
    watch = latest;
  }

  /** Fetches the host's events, and tells whether there are any to show. */
  boolean collect() {
    for (WatchEvent<?> event : watch.poll()) {
      pending.add(event.context() instanceof Path name ? about(event, name) : event);
    }
    return !pending.isEmpty();
  }

  @Override
  public List<WatchEvent<?>> pollEvents() {
    collect();
    List<WatchEvent<?>> events = new ArrayList<>();
    for (WatchEvent<?> event; (event = pending.poll()) != null; ) {
      events.add(event);
    }
    return events;
  }

  @Override
  public boolean reset() {
    if (isValid() && !pending.isEmpty()) {
      service.requeue(this); // the host no longer has these events, and so would not
      return true;
    }
    boolean valid = watch.key().reset();
    if (!valid) {
      service.forget(watch.key());
    }
    return valid;
  }

  @Override
  public boolean isValid() {
    return watch.key().isValid();
  }

  @Override
  public void cancel() {
    watch.key().cancel();
    service.forget(watch.key());
  }

  @Override
  public Path watchable() {
    return directory;
  }

  private <T> WatchEvent<T> about(WatchEvent<T> event, Path name) {
    Path entry = new ViewPath(directory.getFileSystem(), false, List.of(Name.stored(name)), null);
    return new Event<>(event.kind(), event.count(), event.kind().type().cast(entry));
  }
}
