package dev.strictpath.process;

import dev.strictpath.internal.parse.Warnings;
import dev.strictpath.internal.sys.Syscall;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;

/** A running child. The JDK makes a {@link Process} only of a child that it has started itself. */
final class ConfinedProcess extends Process {
  private final ProcessHandle handle;
  private final Descendants tree;
  private final Streams streams;
  private final CountDownLatch exited = new CountDownLatch(1);
  private final CompletableFuture<Process> exit = new CompletableFuture<>();
  private volatile int status;

  /** Has the JDK reset SIGCHLD. If the JVM's parent ignored it, no exit status would be kept. */
  static void prepare() {
    try {
      Class.forName("java.lang.ProcessImpl");
    } catch (ClassNotFoundException e) {
      // Then await() says so, if it matters.
    }
  }

  private ConfinedProcess(ProcessHandle handle, Streams streams) {
    this.handle = handle;
    this.streams = streams;
    tree = new Descendants(handle);
  }

  /** Takes over a child that is at the gate, with its streams, home and mounts, or else ends it. */
  static ConfinedProcess watch(int pid, Streams streams, Home home, PrivateMounts mounts)
      throws StartFailure {
    try {
      ProcessHandle handle =
          ProcessHandle.of(pid)
              .orElseThrow(() -> new StartFailure("/proc does not show the new process"));
      ConfinedProcess process = new ConfinedProcess(handle, streams);
      Waiting.THREADS.execute(() -> process.reap(home, mounts));
      return process;
    } catch (StartFailure | RuntimeException | Error e) {
      Syscall.KILL.call(pid, Descendants.SIGKILL);
      await(pid);
      throw e;
    }
  }

  /** Ends a child whose start has failed, and waits until nothing is left of it. */
  void abandon() {
    handle.destroyForcibly();
    exit.join();
  }

  private void reap(Home home, PrivateMounts mounts) {
    boolean homeIsLeft = false;
    try {
      status = await((int) pid());
      streams.settle(false);
      mounts.close();
      if (!home.removeIfEmpty()) {
        // A descendant could fill it as fast as it is emptied, and so hold up the news of the exit.
        homeIsLeft = tree.anyRuns();
        if (!homeIsLeft) {
          home.remove(() -> false);
        }
      }
    } finally {
      exited.countDown();
      exit.complete(this);
    }
    if (homeIsLeft) {
      Waiting.THREADS.execute(() -> home.remove(tree::anyRuns));
    }
    streams.settle(true);
  }

  /** Reaps a child, and returns its status as the JDK and shells give it. */
  private static int await(int pid) {
    ByteBuffer word = Native.struct(4);
    int result = Syscall.WAIT4.call(pid, word, 0, 0);
    if (result < 0) {
      Warnings.warn(
          "The exit status of a confined program is lost, and is given as 255 (wait4: "
              + Syscall.describe(-result)
              + ")");
      return 255;
    }
    int signal = word.getInt(0) & 0x7F;
    return signal == 0 ? (word.getInt(0) >> 8) & 0xFF : 128 + signal;
  }

  @Override
  public OutputStream getOutputStream() {
    return streams.input();
  }

  @Override
  public InputStream getInputStream() {
    return streams.output();
  }

  @Override
  public InputStream getErrorStream() {
    return streams.error();
  }

  @Override
  public int waitFor() throws InterruptedException {
    if (isAlive()) {
      exited.await();
    }
    return status;
  }

  @Override
  public boolean waitFor(long timeout, TimeUnit unit) throws InterruptedException {
    return !isAlive() || exited.await(timeout, unit);
  }

  @Override
  public int exitValue() {
    if (isAlive()) {
      throw new IllegalThreadStateException("process hasn't exited");
    }
    return status;
  }

  @Override
  public boolean isAlive() {
    return exited.getCount() > 0;
  }

  /** Each caller gets a future of its own, whose actions do not hold up the reaper. */
  @Override
  public CompletableFuture<Process> onExit() {
    return exit.thenApplyAsync(process -> process, Waiting.THREADS);
  }

  @Override
  public boolean supportsNormalTermination() {
    return true;
  }

  @Override
  public void destroy() {
    handle.destroy();
    streams.closeInput(); // as the JDK does; the outputs stay open for the program's last words
  }

  @Override
  public Process destroyForcibly() {
    tree.kill();
    return this;
  }

  @Override
  public long pid() {
    return handle.pid();
  }

  @Override
  public ProcessHandle toHandle() {
    return handle;
  }

  @Override
  public String toString() {
    return "Process[pid=" + pid() + ", exitValue=" + (isAlive() ? "\"not exited\"" : status) + "]";
  }
}
