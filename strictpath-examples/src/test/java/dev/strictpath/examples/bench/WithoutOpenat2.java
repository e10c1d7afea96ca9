package dev.strictpath.examples.bench;

import com.sun.jna.Memory;
import com.sun.jna.NativeLibrary;
import java.io.IOException;
import org.openjdk.jmh.annotations.Benchmark;

/** The {@code openat} walk: {@link SmallFile}'s file, under a seccomp filter. */
public class WithoutOpenat2 extends Fixture {
  String name = "docs/api/v1/guide.txt";

  /** Runs on the benchmark's thread, and before the first boundary is opened. */
  public WithoutOpenat2() {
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

  @Override
  void fill() throws IOException {
    file(name, 1024);
  }

  @Benchmark
  public Object joinByOpenat() throws IOException {
    return kernel.join(name);
  }

  @Benchmark
  public Object joinReadByOpenat() throws IOException {
    return kernel.join(name).readAllBytes();
  }
}
