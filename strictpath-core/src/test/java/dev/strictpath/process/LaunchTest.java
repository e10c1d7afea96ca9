package dev.strictpath.process;

import static dev.strictpath.testing.Checks.THOROUGH;
import static dev.strictpath.testing.Checks.link;
import static dev.strictpath.testing.Checks.openFiles;
import static dev.strictpath.testing.Checks.put;
import static dev.strictpath.testing.Checks.snapshot;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.strictpath.PathBoundary;
import dev.strictpath.PathRejectedException;
import dev.strictpath.testing.Child;
import dev.strictpath.testing.Libc;
import dev.strictpath.testing.app.Filtered;
import dev.strictpath.testing.app.Suites;
import java.io.File;
import java.io.IOException;
import java.lang.ProcessBuilder.Redirect;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What a start leaves in the JVM, and how it fails. */
class LaunchTest extends Confined {
  private static final int STARTS = THOROUGH ? 1000 : 40;
  private static final boolean ARM = System.getProperty("os.arch").equals("aarch64");

  @Test
  void manyStartsLeaveNoRestrictedThreadDescriptorZombieOrDirectory() throws Exception {
    ConfinedCommand command = sh("echo $HOME");
    ConfinedCommand failing = command.redirectError(Redirect.to(top.resolve("no/log").toFile()));
    // Another test may have left an idle reaper under that test's own filter.
    for (int i = 0; i < 500 && restrictionsOfThreads().size() > 1; i++) {
      Thread.sleep(10);
    }
    output(command);
    Set<String> restrictions = restrictionsOfThreads();
    List<Path> descriptors = openFiles();
    List<ProcessHandle> children = ProcessHandle.current().children().toList();

    List<Callable<Process>> starts = new ArrayList<>();
    for (int i = 0; i < STARTS; i++) {
      starts.add(
          () -> {
            assertThatIOException().isThrownBy(failing::start);
            Process process = command.start();
            assertThat(process.onExit().thenApply(done -> outside.toFile().list()).get())
                .contains("secret");
            return process;
          });
    }
    ExecutorService threads = Executors.newFixedThreadPool(4);
    List<Future<Process>> done = threads.invokeAll(starts);

    assertThat(restrictionsOfThreads()).isEqualTo(restrictions).hasSize(1);
    threads.shutdown();
    assertThat(openFiles()).isSubsetOf(descriptors);
    assertThat(ProcessHandle.current().children()).isSubsetOf(children);
    for (Future<Process> process : done) {
      assertThat(Path.of(process.get().inputReader().readLine())).isAbsolute().doesNotExist();
    }
  }

  @Test
  void theProgramNeverMeetsTheThreadThatStartedIt() throws IOException {
    assumeTrue(kernelAbi() >= 6, "only then is a signal to the JVM's other threads refused");
    // The thread's ID is near the child's. Signal 0 only asks, and only of this JVM.
    String script =
        "t=$(($$ + 10)); while [ $t -gt $(($$ - 20)) ]; do t=$((t - 1));"
            + " [ -e /proc/$PPID/task/$t ] && kill -0 $t 2>/dev/null && echo $t; done; true";
    for (int i = 0; i < STARTS; i++) {
      assertThat(output(sh(script))).isEmpty();
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aRootThatIsSwappedForALinkIsNeverGiven(boolean byRedirects) throws Exception {
    put(root.resolve("secret"), "mine");
    ConfinedCommand command =
        byRedirects
            ? sh(PathBoundary.create(top.resolve("elsewhere")), "cat; echo >&2")
                .redirectInput(boundary.join("secret"))
                .redirectError(boundary.join("made"))
            : sh("cat secret \"$1\" 2>/dev/null; : > made").args(outside + "/secret");
    String spare = link(top.resolve("spare"), "outside").toString();
    AtomicBoolean stop = new AtomicBoolean();
    CompletableFuture<Void> swapper =
        CompletableFuture.runAsync(
            () -> {
              while (!stop.get()) {
                Libc.CALLS.renameat2(
                    Libc.AT_FDCWD, root.toString(), Libc.AT_FDCWD, spare, Libc.RENAME_EXCHANGE);
              }
            });
    int ran = 0;
    int refused = 0;
    try {
      for (int i = 0; (ran < STARTS / 2 || refused == 0) && i < 100 * STARTS; i++) {
        try {
          assertThat(finish(command.start())).isEqualTo(new Child.Result(0, "mine"));
          ran++;
        } catch (PathRejectedException e) {
          refused++;
        }
      }
    } finally {
      stop.set(true);
      swapper.get();
    }
    assertThat(snapshot(outside)).containsOnlyKeys("secret");
    assertThat(ran).isPositive();
    assumeTrue(refused > 0, "this file system cannot exchange two names");
  }

  @ParameterizedTest
  @CsvSource({
    "444, 444, Landlock is not available",
    "445, 445, landlock_add_rule",
    "446, 446, landlock_restrict_self",
    "436, 436, close_range",
    "234, 131, tgkill",
    "317, 277, the network cannot be blocked"
  })
  void aProtectionThatTheKernelRefusesStopsTheStart(int x86, int arm, String reason) {
    List<ProcessHandle> children = ProcessHandle.current().children().toList();

    assertThatThrownBy(() -> without(ARM ? arm : x86, sh("touch ran")))
        .cause()
        .isInstanceOf(IOException.class)
        .hasMessageContaining(reason);

    assertThat(root).isEmptyDirectory();
    assertThat(ProcessHandle.current().children()).isSubsetOf(children);
  }

  @Test
  void withoutSeccompAProgramThatMayUseTheNetworkIsStillConfined() throws Exception {
    ConfinedCommand command = sh("touch ran; cat ../outside/secret").allowNetwork();

    assertThat(without(ARM ? 277 : 317, command).output()).doesNotContain("decoy");
    assertThat(root.resolve("ran")).exists();
  }

  @ParameterizedTest
  @ValueSource(strings = {"-Dos.name=FreeBSD", "-Dos.arch=riscv64"})
  void anotherSystemStopsTheStart(String system) throws IOException {
    assumeTrue(THOROUGH);
    ProcessBuilder java = Child.main(Touch.class, root);
    java.command().add(1, system);

    assertThat(Child.run(java).output()).contains("Landlock cannot be used", "run on Linux");
    assertThat(root).isEmptyDirectory();
  }

  @Test
  void allOfItHoldsForAnOrdinaryUser() throws IOException {
    assumeTrue(THOROUGH && Child.isRoot());
    assumeInTheSystem("setpriv");
    // The JVM keeps one capability, to read its class path. A confined program does not.
    String caps = "+dac_read_search";
    runSuites(
        List.of(
            "setpriv",
            "--reuid=65534",
            "--regid=65534",
            "--clear-groups",
            "--inh-caps=" + caps,
            "--ambient-caps=" + caps),
        ConfinedCommandTest.class,
        ConfinedProcessTest.class,
        ConfinementTest.class,
        RealProgramsTest.class);
  }

  @ParameterizedTest
  @ValueSource(strings = {"bash", "busybox"})
  void theGateWorksInOtherShells(String shell) throws IOException {
    assumeTrue(THOROUGH);
    assumeInTheSystem(shell);
    runSuites(
        Child.withMounts(top, "mount --bind /usr/bin/" + shell + " /bin/sh"),
        ConfinedCommandTest.class,
        ConfinedProcessTest.class);
  }

  private static void runSuites(List<String> prefix, Class<?>... suites) throws IOException {
    ProcessBuilder java = Child.main(Suites.class, Stream.of(suites).map(Class::getName).toArray());
    java.command().addAll(0, prefix);

    assertThat(Child.run(java.directory(new File("/"))).output())
        .containsPattern("failed: 0, passed: \\d\\d");
  }

  /** Runs a command from a thread for which the kernel has no such call. */
  private static Child.Result without(int call, ConfinedCommand command) throws Exception {
    FutureTask<Child.Result> task =
        new FutureTask<>(
            () -> {
              Filtered.install(call, 38);
              Process process = command.redirectErrorStream(true).start();
              String output = String.join("\n", process.inputReader().lines().toList());
              return new Child.Result(process.waitFor(), output);
            });
    Thread thread = new Thread(task);
    thread.start();
    return task.get();
  }

  /** A thread cannot be under Landlock without {@code no_new_privs}, and the kernel shows that. */
  private static Set<String> restrictionsOfThreads() {
    Set<String> kinds = new TreeSet<>();
    for (File task : new File("/proc/self/task").listFiles()) {
      try {
        kinds.add(
            Files.readAllLines(task.toPath().resolve("status")).stream()
                .filter(line -> line.matches("(NoNewPrivs|Seccomp|CapEff).*"))
                .toList()
                .toString());
      } catch (IOException ended) {
        // It is no longer a thread.
      }
    }
    return kinds;
  }

  /** Runs {@code touch} in the directory that it is given. */
  static final class Touch {
    public static void main(String[] args) throws Exception {
      sh(PathBoundary.of(Path.of(args[0])), "touch ran").start().waitFor();
    }

    private Touch() {}
  }
}
