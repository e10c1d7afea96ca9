package dev.strictpath.mount;

import java.util.concurrent.Executor;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;

/** A second thread, for the few calls in which the kernel may wait for the one that serves it. */
final class Waiter {
  private final AtomicInteger pending = new AtomicInteger();
  private final Executor executor =
      new ThreadPoolExecutor(
          0, 1, 1, TimeUnit.SECONDS, new LinkedBlockingQueue<>(), Waiter::thread);

  void start(Runnable call) {
    pending.incrementAndGet();
    executor.execute(
        () -> {
          try {
            call.run();
          } finally {
            pending.decrementAndGet();
          }
        });
  }

  /** While it is, requests must still be served. */
  boolean isBusy() {
    return pending.get() > 0;
  }

  private static Thread thread(Runnable work) {
    Thread thread = new Thread(work, "strictpath-mount-waiter");
    thread.setDaemon(true);
    return thread;
  }
}
