package dev.strictpath.process;

import dev.strictpath.internal.parse.Warnings;
import dev.strictpath.internal.sys.Linux;
import dev.strictpath.internal.sys.Syscall;
import java.io.File;
import java.nio.ByteBuffer;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.IntConsumer;

/**
 * A child and all that it starts. A process can leave its parent, its group and its session, so the
 * child gets a mark that is inherited: a random value of a limit that Linux no longer enforces.
 * {@link SyscallFilter} keeps it from changing that value.
 */
final class Descendants {
  static final int RLIMIT_LOCKS = 10;
  static final int SIGKILL = 9;

  /** On a machine where processes never stop ending, the search has to. */
  private static final int MAX_QUIET_PASSES = 100;

  private static final AtomicBoolean WARNED = new AtomicBoolean();

  private final ProcessHandle child;
  private final long mark = ThreadLocalRandom.current().nextLong(1L << 40, 1L << 62);
  private final int marked;

  /** Marks a child that is still at the gate. */
  Descendants(ProcessHandle child) {
    this.child = child;
    marked = Syscall.PRLIMIT.call(child.pid(), RLIMIT_LOCKS, Native.words(mark, mark), 0);
  }

  /** Kills all of them, whether or not the child itself is still there. */
  void kill() {
    if (marked < 0) {
      killThoseBelow();
      return;
    }
    child.destroyForcibly();
    Set<Integer> killed = new HashSet<>();
    for (int quiet = 0; quiet < MAX_QUIET_PASSES; ) {
      int before = killed.size();
      boolean complete =
          pass(
              pid -> {
                Syscall.KILL.call(pid, SIGKILL);
                killed.add(pid);
              });
      if (killed.size() > before) {
        quiet = 0;
      } else if (complete) {
        return;
      } else {
        quiet++;
      }
    }
    Warnings.warn(
        "destroyForcibly() may have missed a descendant of process "
            + child.pid()
            + ": /proc could not be listed, or processes kept ending during the search.");
  }

  /** Tells whether any is left. A zombie does not count, and has no working directory. */
  boolean anyRuns() {
    Set<Integer> found = new HashSet<>();
    pass(found::add);
    return found.stream().anyMatch(pid -> new File("/proc/" + pid + "/cwd").exists());
  }

  /** Returns false if a process ended unseen. It may have been marked, and have left a child. */
  private boolean pass(IntConsumer each) {
    String[] names = new File("/proc").list();
    boolean complete = names != null;
    // The newest first, as those are the ones that fork and exit to get away.
    for (int i = names == null ? -1 : names.length - 1; i >= 0; i--) {
      if (Character.isDigit(names[i].charAt(0))) {
        int pid = Integer.parseInt(names[i]);
        ByteBuffer limit = Native.struct(16);
        int result = Syscall.PRLIMIT.call(pid, RLIMIT_LOCKS, 0, limit);
        if (result == 0 && limit.getLong(8) == mark) {
          each.accept(pid);
        }
        complete &= result != -Linux.ESRCH;
      }
    }
    return complete;
  }

  private void killThoseBelow() {
    List<ProcessHandle> below = child.descendants().toList();
    child.destroyForcibly();
    below.forEach(ProcessHandle::destroyForcibly);
    if (!WARNED.getAndSet(true)) {
      Warnings.warn(
          "A confined program could not be marked (prlimit: "
              + Syscall.describe(-marked)
              + "), so destroyForcibly() misses a descendant whose parent has exited. It needs an"
              + " unlimited `ulimit -Hx`.");
    }
  }
}
