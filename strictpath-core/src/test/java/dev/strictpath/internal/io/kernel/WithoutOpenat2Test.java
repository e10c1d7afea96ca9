package dev.strictpath.internal.io.kernel;

import static dev.strictpath.testing.Checks.assertRefused;
import static dev.strictpath.testing.Checks.link;
import static dev.strictpath.testing.Checks.put;
import static org.assertj.core.api.Assertions.assertThat;

import dev.strictpath.PathBoundary;
import dev.strictpath.PathRejectedException.Kind;
import dev.strictpath.testing.Checks;
import dev.strictpath.testing.Child;
import dev.strictpath.testing.Host;
import dev.strictpath.testing.LevelReports;
import dev.strictpath.testing.app.Filtered;
import dev.strictpath.testing.app.Report;
import dev.strictpath.testing.app.Suites;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.FutureTask;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The {@code KERNEL} level under a real seccomp filter that takes {@code openat2} away. */
@EnabledOnOs(OS.LINUX)
class WithoutOpenat2Test {
  @TempDir Path temp;

  @Test
  void theContractSwapAndRaceSuitesPass() throws IOException {
    Host.KERNEL.boundary(temp);
    Stream<String> quick = Stream.of("ops.LinkContractTest");
    Stream<String> slow =
        Stream.of(
            "resolve.RandomTreesTest",
            "ops.ContentContractTest",
            "ops.EndingsContractTest",
            "ops.TreeContractTest",
            "policy.NamedRulesContractTest",
            "policy.PolicyContractTest",
            "policy.QuotaContractTest",
            "nio.ViewContractTest",
            "io.SwapTest",
            "io.RaceTest");
    Stream<String> suites =
        (Checks.THOROUGH ? Stream.concat(quick, slow) : quick)
            .map("dev.strictpath.internal."::concat);
    ProcessBuilder jvm =
        Child.main(
            Filtered.class, Stream.concat(Stream.of(Suites.class.getName()), suites).toArray());
    jvm.command()
        .addAll(
            1,
            List.of(
                "-Dhosts=KERNEL",
                "-Dsoak=" + Integer.getInteger("soak", 120),
                "-Djava.io.tmpdir=" + temp,
                LevelReports.DEBUG));
    String output = Child.run(jvm).output().replaceAll(".* - refused .*\n", "");
    assertThat(output)
        .contains("enforcement is KERNEL: there is no openat2")
        .containsPattern("failed: 0, passed: [1-9]\\d+");
    if (Integer.getInteger("soak") != null) {
      System.out.print(output);
    }
  }

  /** An old kernel and systemd say ENOSYS, and old container profiles EPERM. */
  @ParameterizedTest
  @ValueSource(ints = {38, 1, 13})
  void theLevelIsKeptWithNoWarning(int errno) throws IOException {
    ProcessBuilder jvm = Child.main(Filtered.class, Report.class.getName(), temp);
    jvm.command().add(1, "-Derrno=" + errno);
    assertThat(Child.run(jvm).output()).isEqualTo("KERNEL works\nESCAPE\n");
  }

  @ParameterizedTest
  @ValueSource(strings = {"openat2", "statx"})
  void aFilterThatArrivesLaterChangesNothing(String call) throws Exception {
    link(temp.resolve("out"), "..");
    put(temp.resolve("a/f"), "old");
    PathBoundary<Object> boundary = Host.KERNEL.boundary(temp);
    FutureTask<String> filtered =
        new FutureTask<>(
            () -> {
              boolean arm = System.getProperty("os.arch").equals("aarch64");
              Filtered.install(call.equals("openat2") ? 437 : arm ? 291 : 332, 38);
              boundary.join("a/f").writeString("works");
              assertRefused(Kind.ESCAPE, () -> boundary.join("out/x"));
              return boundary.join("a/../a/f").readString();
            });
    new Thread(filtered).start();
    assertThat(filtered.get()).isEqualTo("works");
  }
}
