package dev.strictpath.serde.internal.boot;

import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import reactor.core.publisher.Mono;
import reactor.core.scheduler.Scheduler;
import reactor.core.scheduler.Schedulers;

/**
 * The threads for a WebFlux application's file IO. Reactor's own would not do: a task can get stuck
 * behind another on one of them, and a client that leaves has it interrupted, which closes a zip
 * file system for everyone.
 */
final class FluxThreads implements AutoCloseable {
  private final AtomicInteger count = new AtomicInteger();
  private final ThreadPoolExecutor pool =
      new ThreadPoolExecutor(
          Schedulers.DEFAULT_BOUNDED_ELASTIC_SIZE,
          Schedulers.DEFAULT_BOUNDED_ELASTIC_SIZE,
          1,
          TimeUnit.MINUTES,
          new LinkedBlockingQueue<>(),
          task -> new Own(task, "strictpath-" + count.incrementAndGet()));

  final Scheduler scheduler = Schedulers.fromExecutor(pool, true);

  FluxThreads() {
    pool.allowCoreThreadTimeOut(true);
  }

  /** Subscribes to {@code work} on one of these threads, which may be the caller's. */
  <T> Mono<T> run(Mono<T> work) {
    return Mono.defer(
        () -> Thread.currentThread() instanceof Own ? work : work.subscribeOn(scheduler));
  }

  @Override
  public void close() {
    pool.shutdown();
  }

  private static final class Own extends Thread {
    Own(Runnable task, String name) {
      super(task, name);
      setDaemon(true);
    }
  }
}
