package dev.strictpath.examples.bench;

import com.sun.jna.Memory;
import com.sun.jna.NativeLibrary;

/** Takes {@code openat2} away from this thread with a seccomp filter. */
final class WithoutOpenat2 {
  private WithoutOpenat2() {}

  static void filter() {
    // Load the number; unless it is 437, skip one; fail with ENOSYS; allow.
    long[] filter = {0x20, 0x1b5_0100_0015L, 0x5_0026_0000_0006L, 0x7fff_0000_0000_0006L};
    try (Memory program = new Memory(48)) {
      program.setLong(0, filter.length);
      program.setPointer(8, program.share(16));
      program.write(16, filter, 0, filter.length);
      var prctl = NativeLibrary.getProcess().getFunction("prctl");
      if (prctl.invokeInt(new Object[] {38, 1L, 0L, 0L, 0L}) != 0
          || prctl.invokeInt(new Object[] {22, 2L, program}) != 0) {
        throw new IllegalStateException("no seccomp here");
      }
    }
  }
}
