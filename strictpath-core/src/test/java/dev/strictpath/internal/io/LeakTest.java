package dev.strictpath.internal.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.strictpath.testing.Area;
import dev.strictpath.testing.Arena;
import dev.strictpath.testing.Arena.Position;
import dev.strictpath.testing.Attempt;
import dev.strictpath.testing.Attempt.Operands;
import dev.strictpath.testing.Checks;
import dev.strictpath.testing.Child;
import dev.strictpath.testing.Host;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.Callable;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Every operation, succeeding and failing in turn, in a JVM that does nothing else. */
@EnabledOnOs(OS.LINUX)
class LeakTest {
  @ParameterizedTest
  @MethodSource("dev.strictpath.testing.Host#levelsIfThorough")
  void nothingStaysOpen(Host level, @TempDir Path temp) throws IOException {
    boolean soak = Integer.getInteger("soak") != null;
    ProcessBuilder jvm =
        Child.main(
            LeakTest.class,
            temp,
            level.boundary(temp).enforcement(),
            Integer.getInteger("soak", 500));
    // A fixed heap and a simple compiler, so that any growth is native memory.
    jvm.command()
        .addAll(1, List.of("-Xms64m", "-Xmx64m", "-XX:+AlwaysPreTouch", "-XX:TieredStopAtLevel=1"));
    String output = Child.run(jvm).output();
    assertThat(output).startsWith("0 descriptors");
    if (soak) {
      System.out.print(level + ": " + output);
      assertThat(Long.parseLong(output.split(" ", -1)[2])).as("KiB").isLessThan(8 * 1024);
    }
  }

  public static void main(String[] args) throws IOException {
    int rounds = Integer.parseInt(args[2]);
    List<Callable<?>> calls = new ArrayList<>();
    for (Attempt attempt : Attempt.values()) {
      for (Position position : Position.values()) {
        Arena arena = new Arena(Path.of(args[0]), position, attempt.need);
        Area area = arena.area(Host.valueOf(args[1]).boundary(arena.root), false, false);
        Operands viewed = arena.join(new Area(area.boundary(), false, true));
        Operands held = arena.join(area);
        calls.add(() -> catchThrowable(() -> attempt.run(held)));
        calls.add(
            () -> {
              arena.restore();
              return catchThrowable(() -> attempt.run(viewed));
            });
        calls.add(
            () -> {
              arena.swap();
              List<?> failures =
                  Arrays.asList(
                      catchThrowable(() -> attempt.run(held)),
                      catchThrowable(() -> attempt.run(viewed)),
                      catchThrowable(() -> arena.join(area)));
              arena.swap();
              arena.restore();
              return failures;
            });
      }
    }
    run(calls, Math.max(calls.size(), rounds / 10));
    long descriptors = descriptors();
    long memory = residentKibibytes();
    long most = run(calls, rounds);
    System.out.printf(
        "%d descriptors, %d KiB more%n", most - descriptors, residentKibibytes() - memory);
  }

  /** Counts often, because the collector closes a forgotten channel. Returns a high count. */
  private static long run(List<Callable<?>> calls, int count) throws IOException {
    long[] samples = new long[count / calls.size() + 1];
    for (int pass = 0; pass < samples.length; pass++) {
      calls.forEach(call -> assertThatCode(call::call).doesNotThrowAnyException());
      samples[pass] = descriptors();
    }
    Arrays.sort(samples);
    return samples[samples.length * 3 / 4]; // not the very highest: the JVM opens files of its own
  }

  /** The JVM rereads its cgroup's limits at any moment, so those files are left out. */
  private static long descriptors() throws IOException {
    return Checks.openFiles().stream().filter(file -> !file.startsWith("/sys/fs/cgroup")).count();
  }

  private static long residentKibibytes() throws IOException {
    return Long.parseLong(
        Files.readString(Path.of("/proc/self/status"))
            .replaceFirst("(?s).*VmRSS:\\s*(\\d+).*", "$1"));
  }
}
