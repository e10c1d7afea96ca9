package dev.strictpath.process;

import dev.strictpath.internal.parse.Warnings;
import dev.strictpath.internal.sys.Linux;
import dev.strictpath.internal.sys.NativeData;
import dev.strictpath.internal.sys.PosixSpawn;
import dev.strictpath.internal.sys.Syscall;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;

/**
 * A thread that restricts itself, starts one child, which inherits the restrictions, and ends. A
 * restriction cannot be lifted and passes to every thread that is started, so from then on it runs
 * nothing but native calls: no logging, no {@code ProcessBuilder}, none of the caller's code.
 */
final class RestrictedThread implements AutoCloseable {
  private static final int CLOSE_RANGE_UNSHARE_AND_CLOEXEC = 2 | 4;
  private static final int SIG_SETMASK = 2;
  private static final int PR_SET_NO_NEW_PRIVS = 38;
  private static final int SECCOMP_SET_MODE_FILTER = 1;
  private static final long CAPABILITY_VERSION_3 = 0x20080522;

  /** CAP_CHOWN, CAP_DAC_OVERRIDE and CAP_FOWNER: root can still use the files that it is given. */
  private static final int KEPT_CAPABILITIES = 0b1011;

  private static final long JVM = ProcessHandle.current().pid();
  private static final AtomicBoolean WARNED = new AtomicBoolean();

  /** Work that the thread does first, while it is as free as any other. */
  interface Preparation {
    void run() throws IOException;
  }

  private final Landlock landlock;
  private final long[] filter;
  private final boolean needsFilter;
  private final Thread thread;
  private final Semaphore decided = new Semaphore(0);
  private @Nullable PosixSpawn child;

  // The thread's results, which are read after it has ended.
  private int id;
  private int filtered;
  private String step = "";
  private int result = -Linux.EIO;
  private @Nullable Throwable thrown;

  /** Starts the thread, which gets ready while the caller prepares the child. */
  RestrictedThread(Landlock landlock, long[] filter, boolean needsFilter, Preparation first) {
    this.landlock = landlock;
    this.filter = filter;
    this.needsFilter = needsFilter;
    thread = new Thread(null, () -> run(first), "strictpath-spawn", 0, false);
    thread.start();
  }

  /** Returns the process ID of the child, which must not run a program before {@link #awaitEnd}. */
  int spawn(PosixSpawn prepared) throws IOException {
    child = prepared;
    close();
    if (thrown != null) {
      throw thrown instanceof IOException e
          ? e
          : new IOException("the thread that starts the program failed", thrown);
    } else if (filtered != 0 && needsFilter) {
      throw new StartFailure(
          "the network cannot be blocked, since seccomp filters are not available ("
              + Syscall.describe(-filtered)
              + "); allow the seccomp call, or use allowNetwork()");
    }
    return Native.check(result, step);
  }

  /**
   * Waits until the kernel has let go of the thread, which is later than {@code join} returns. The
   * child shares its Landlock domain, so until then it could signal or trace it, and with it the
   * JVM.
   */
  @SuppressWarnings("ThreadPriorityCheck") // it is microseconds, and nothing announces their end
  void awaitEnd() throws IOException {
    int signalled;
    while ((signalled = Syscall.TGKILL.call(JVM, id, 0)) == 0) {
      Thread.yield();
    }
    if (signalled != -Linux.ESRCH) {
      Native.check(signalled, "tgkill");
    }
    if (filtered != 0 && !WARNED.getAndSet(true)) {
      Warnings.warn(
          "Seccomp filters are not available, so only Landlock confines programs. They can change"
              + " the permissions and times of files outside, and use the user's keyrings and IPC.");
    }
  }

  /** Waits for the thread, which starts nothing unless it has been given a child. */
  @Override
  public void close() {
    decided.release();
    boolean interrupted = false;
    while (thread.isAlive()) {
      try {
        thread.join();
      } catch (InterruptedException e) {
        interrupted = true; // the thread still uses this start's memory and descriptors
      }
    }
    if (interrupted) {
      Thread.currentThread().interrupt();
    }
  }

  private void run(Preparation first) {
    try (NativeData data = new NativeData(Long.BYTES * (filter.length + 2))) {
      long program = data.add(filter.length, data.add(filter)); // struct sock_fprog
      id = Syscall.GETTID.call();
      first.run();
      if (took("sigprocmask", Syscall.SIGPROCMASK.call(SIG_SETMASK, new byte[8], 0, 8))
          && took("capset", dropCapabilities())
          && took("prctl", Syscall.PRCTL.call(PR_SET_NO_NEW_PRIVS, 1, 0, 0, 0))
          && installFilter(program)) {
        decided.acquireUninterruptibly();
        // With a table of descriptors of its own, the thread can have all closed in the child.
        if (child != null
            && took("close_range", Syscall.CLOSE_RANGE.call(3, -1, CLOSE_RANGE_UNSHARE_AND_CLOEXEC))
            && took("landlock_restrict_self", landlock.restrictThisThread())) {
          took("posix_spawn of /bin/sh", child.start());
        }
      }
    } catch (Throwable e) {
      thrown = e; // an uncaught one would run the application's handler here
    }
  }

  private boolean installFilter(long program) {
    filtered = Syscall.SECCOMP.call(SECCOMP_SET_MODE_FILTER, 0, program);
    return filtered == 0 || !needsFilter;
  }

  private boolean took(String call, int outcome) {
    step = call;
    result = outcome;
    return outcome >= 0;
  }

  /** Root could otherwise load a module or open a file by its handle, which no rule covers. */
  private static int dropCapabilities() {
    byte[] header = Native.words(CAPABILITY_VERSION_3);
    ByteBuffer held = Native.struct(24); // effective, permitted and inheritable, in two halves
    int result = Syscall.CAPGET.call(header, held);
    if (result < 0 || held.equals(Native.struct(24))) {
      return result;
    }
    ByteBuffer kept = Native.struct(24);
    for (int at = 0; at < 12; at += 4) {
      kept.putInt(at, held.getInt(at) & KEPT_CAPABILITIES);
    }
    return Syscall.CAPSET.call(header, kept);
  }
}
