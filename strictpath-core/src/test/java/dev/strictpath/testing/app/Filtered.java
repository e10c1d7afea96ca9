package dev.strictpath.testing.app;

import com.sun.jna.Memory;
import dev.strictpath.testing.Libc;
import java.util.Arrays;

/**
 * Runs the main class in its first argument under a seccomp filter. The filter fails {@code
 * openat2} with {@code -Derrno}.
 */
public final class Filtered {
  private Filtered() {}

  public static void main(String[] args) throws ReflectiveOperationException {
    install(437, Integer.getInteger("errno", 38));
    Object rest = Arrays.copyOfRange(args, 1, args.length);
    Class.forName(args[0]).getMethod("main", String[].class).invoke(null, rest);
  }

  /** Filters this thread, and the threads and processes that it starts. */
  public static void install(long call, int errno) {
    long[] filter = { // struct sock_filter: code, jump if true, jump if false, constant
      0x20, // load the call's number
      0x15 | 1L << 24 | call << 32, // unless it is that call, skip one
      0x06 | (0x5_0000L | errno) << 32, // fail
      0x06 | 0x7fff_0000L << 32 // allow
    };
    try (Memory program = new Memory(16 + 8L * filter.length)) {
      program.setLong(0, filter.length);
      program.setPointer(8, program.share(16));
      program.write(16, filter, 0, filter.length);
      if (Libc.CALLS.prctl(38, 1, null, 0, 0) != 0 // PR_SET_NO_NEW_PRIVS
          || Libc.CALLS.prctl(22, 2, program, 0, 0) != 0) { // PR_SET_SECCOMP, SECCOMP_MODE_FILTER
        throw new IllegalStateException("no seccomp here");
      }
    }
  }
}
