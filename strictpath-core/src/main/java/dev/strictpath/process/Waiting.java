package dev.strictpath.process;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.Executor;
import java.util.concurrent.SynchronousQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;

/** The platform threads that wait in the kernel for a child, or for its pipes. */
final class Waiting {
  /** An idle one ends after a second, so that none keeps a stopped application in memory. */
  static final Executor THREADS =
      new ThreadPoolExecutor(
          0,
          Integer.MAX_VALUE,
          1,
          TimeUnit.SECONDS,
          new SynchronousQueue<>(),
          task -> {
            Thread thread = new Thread(null, task, "strictpath-process", 0, false);
            thread.setDaemon(true);
            return thread;
          });

  interface Transfer {
    int run() throws IOException;
  }

  private Waiting() {}

  /**
   * Runs a read or write that may block for as long as the child likes. On a virtual thread it
   * would hold a carrier, and two such reads can stop every other virtual thread.
   */
  static int on(Transfer transfer) throws IOException {
    // JDK 17 has no isVirtual(). Every virtual thread has this one group.
    ThreadGroup group = Thread.currentThread().getThreadGroup();
    if (group == null || !group.getName().equals("VirtualThreads")) {
      return transfer.run();
    }
    try {
      return CompletableFuture.supplyAsync(() -> unchecked(transfer), THREADS).join();
    } catch (CompletionException e) {
      if (e.getCause() instanceof UncheckedIOException failure) {
        throw failure.getCause();
      }
      throw e;
    }
  }

  private static int unchecked(Transfer transfer) {
    try {
      return transfer.run();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
