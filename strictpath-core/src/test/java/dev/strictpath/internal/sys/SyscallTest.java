package dev.strictpath.internal.sys;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.strictpath.PathBoundary;
import dev.strictpath.internal.parse.RawNames;
import dev.strictpath.testing.Child;
import dev.strictpath.testing.Host;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** The one way to make a call, with the JDK's own file API as the judge. */
@EnabledOnOs(OS.LINUX)
class SyscallTest {
  @TempDir Path temp;

  @BeforeEach
  void bind() throws IOException {
    Host.KERNEL.boundary(temp);
  }

  @Test
  void aFailureIsTheNegatedErrno() {
    assertThat(open(temp.resolve("missing"), 0)).isEqualTo(-Linux.ENOENT);
  }

  @Test
  void aShortReadShowsNothingOfAnEarlierCall() throws IOException {
    int secret = open(Files.writeString(temp.resolve("secret"), "s".repeat(100)), 0);
    int plain = open(Files.writeString(temp.resolve("plain"), "ab"), 0);
    assertThat(Syscall.PREAD.call(secret, ByteBuffer.allocate(100), 100, 0)).isEqualTo(100);
    byte[] bytes = "........".getBytes(UTF_8);
    assertThat(Syscall.PREAD.call(plain, ByteBuffer.wrap(bytes, 1, 6), 6, 0)).isEqualTo(2);
    assertThat(bytes).asString(UTF_8).isEqualTo(".ab.....");
    assertThat(List.of(Syscall.CLOSE.call(secret), Syscall.CLOSE.call(plain))).containsOnly(0);
  }

  /** More threads than the pool has slots, with sizes on both sides of a block's. */
  @Test
  void threadsDoNotShareMemory() throws Exception {
    List<Callable<Object>> writers = new ArrayList<>();
    for (int seed = 0; seed < 200; seed++) {
      Random random = new Random(seed);
      Path file = temp.resolve("f" + seed);
      writers.add(
          () -> {
            for (int i = 0; i < 10; i++) {
              byte[] bytes = new byte[random.nextInt(100_000)];
              random.nextBytes(bytes);
              int opened = open(file, Linux.O_WRONLY | Linux.O_CREAT | Linux.O_TRUNC);
              assertThat(Syscall.WRITE.call(opened, bytes, bytes.length)).isEqualTo(bytes.length);
              assertThat(Syscall.CLOSE.call(opened)).isZero();
              assertThat(Arrays.equals(Files.readAllBytes(file), bytes)).isTrue();
            }
            return null;
          });
    }
    ExecutorService pool = Executors.newFixedThreadPool(writers.size());
    try {
      for (Future<Object> done : pool.invokeAll(writers)) {
        done.get();
      }
    } finally {
      pool.shutdown();
    }
  }

  @Test
  void withNoDirectMemoryLeftEveryThreadStillWritesItsFile() throws IOException {
    ProcessBuilder jvm = Child.main(SyscallTest.class, temp);
    jvm.command().addAll(1, List.of("-XX:MaxDirectMemorySize=1m", "-XX:+DisableExplicitGC"));
    assertThat(Child.run(jvm).output()).endsWith("240000 bytes\n");
  }

  public static void main(String[] arguments) throws Exception {
    PathBoundary<Object> boundary = PathBoundary.of(Path.of(arguments[0]));
    List<ByteBuffer> hoard = new ArrayList<>();
    try {
      while (true) {
        hoard.add(ByteBuffer.allocateDirect(4096));
      }
    } catch (OutOfMemoryError full) {
      assertThat(hoard).isNotEmpty();
    }
    List<Callable<Long>> writers = new ArrayList<>();
    for (String name : List.of("a", "b", "c", "d")) {
      writers.add(
          () -> {
            for (int i = 0; i < 20; i++) {
              boundary.join(name).write(new byte[60_000]);
            }
            return boundary.join(name).size();
          });
    }
    ExecutorService pool = Executors.newCachedThreadPool();
    long total = 0;
    try {
      for (Future<Long> size : pool.invokeAll(writers)) {
        total += size.get();
      }
    } finally {
      pool.shutdown();
    }
    System.out.println(total + " bytes");
  }

  private static int open(Path file, int flags) {
    return Syscall.OPENAT.call(Linux.AT_FDCWD, RawNames.bytes(file), flags, 0600);
  }
}
