package dev.strictpath.process;

import static dev.strictpath.testing.Checks.THOROUGH;
import static dev.strictpath.testing.Checks.assertRefused;
import static dev.strictpath.testing.Checks.link;
import static dev.strictpath.testing.Checks.put;
import static dev.strictpath.testing.Checks.shell;
import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.strictpath.PathBoundary;
import dev.strictpath.PathRejectedException.Kind;
import dev.strictpath.Policy;
import dev.strictpath.StrictPath;
import dev.strictpath.testing.Area;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.lang.ProcessBuilder.Redirect;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/** The process, its streams and its end. */
@Timeout(value = 60, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class ConfinedProcessTest extends Confined {
  @Test
  void itIsAProcess() throws Exception {
    Process cat = ConfinedCommand.in(boundary, "cat").start();

    assertThat(cat.isAlive()).isTrue();
    assertThat(cat.waitFor(1, MILLISECONDS)).isFalse();
    assertThatThrownBy(cat::exitValue).isInstanceOf(IllegalThreadStateException.class);
    assertThat(cat.toHandle().pid()).isEqualTo(cat.pid());
    assertThat(cat.toHandle().parent()).contains(ProcessHandle.current());
    assertThat(Files.readSymbolicLink(Path.of("/proc/" + cat.pid() + "/cwd"))).isEqualTo(root);
    cat.onExit().cancel(true);
    CompletableFuture<ProcessHandle> handleExit = cat.toHandle().onExit();

    cat.destroy();

    assertThat(cat.onExit().get()).isSameAs(cat);
    assertThat(cat.waitFor()).isEqualTo(128 + 15);
    assertThat(handleExit.get().isAlive()).isFalse();
    assertThat(cat).hasToString("Process[pid=" + cat.pid() + ", exitValue=143]");
  }

  @Test
  void aScriptWithoutAFirstLineRunsAndOneWithoutItsInterpreterFails() throws Exception {
    shell(root, "echo 'read line' > bare; echo '#!../outside/none' > lost; chmod +x bare lost");
    Process bare = ConfinedCommand.in(boundary, "./bare").start();
    bare.getOutputStream().close();
    assertThat(bare.waitFor()).isEqualTo(1);

    try {
      assertThat(ConfinedCommand.in(boundary, "./lost").start().waitFor()).isIn(126, 127);
    } catch (IOException e) { // where the shell can report it
      assertThat(e).hasMessageContaining("interpreter");
    }
  }

  @Test
  void outputOutlastsTheExit() throws Exception {
    Process process = sh("echo out; echo err >&2; exit 7").start();

    assertThat(process.waitFor()).isEqualTo(7);
    assertThat(process.getInputStream()).hasContent("out\n");
    assertThat(process.getErrorStream()).hasContent("err\n");
    assertThatIOException().isThrownBy(() -> process.getOutputStream().write(new byte[1 << 16]));
  }

  @Test
  void muchDataPassesBothWays() throws Exception {
    byte[] data = new byte[THOROUGH ? 100 << 20 : 1 << 20];
    new Random(1).nextBytes(data);
    Process cat = ConfinedCommand.in(boundary, "cat").start();
    CompletableFuture<Void> sent =
        CompletableFuture.runAsync(
            () -> {
              try (OutputStream in = cat.getOutputStream()) {
                in.write(data);
              } catch (IOException e) {
                throw new UncheckedIOException(e);
              }
            });

    assertThat(Arrays.mismatch(cat.getInputStream().readAllBytes(), data)).isEqualTo(-1);
    sent.get();
    assertThat(cat.waitFor()).isZero();
  }

  @Test
  void closingTheOutputEndsAWriter() throws Exception {
    Process yes = ConfinedCommand.in(boundary, "yes").start();
    assertThat(yes.getInputStream().read()).isEqualTo('y');

    yes.getInputStream().close();

    assertThat(yes.waitFor()).isNotZero();
  }

  @Test
  void aThreadThatIsInterruptedStartsItAndStaysInterrupted() throws Exception {
    Thread.currentThread().interrupt();
    Process process = sh("exit 3").start();

    assertThat(Thread.interrupted()).isTrue();
    assertThat(process.waitFor()).isEqualTo(3);
  }

  @Test
  void streamsLeadToTheCallersFiles() throws Exception {
    Path log = put(outside.resolve("log"), "a longer old text\n");
    Path errors = put(outside.resolve("errors"), "old\n");
    ConfinedCommand command =
        sh("cat /dev/stdin; echo err >> /dev/stderr; cat \"$1\" 2>/dev/null")
            .args(errors.toString())
            .redirectInput(Redirect.from(outside.resolve("secret").toFile()))
            .redirectOutput(Redirect.to(log.toFile()))
            .redirectError(Redirect.appendTo(errors.toFile()));

    Process process = command.start();

    assertThat(process.waitFor()).as("it cannot read its output").isNotZero();
    assertThat(log).hasContent("decoy");
    assertThat(errors).hasContent("old\nerr\n");
    assertThat(process.getInputStream()).isEmpty();
    assertThatIOException().isThrownBy(() -> process.getOutputStream().write(1));
    assertThat(finish(sh("echo a").redirectOutput(Redirect.DISCARD).start()).output()).isEmpty();
    assertThatIllegalArgumentException().isThrownBy(() -> command.redirectInput(Redirect.DISCARD));
  }

  @Test
  void streamsLeadToValidatedPaths() throws Exception {
    PathBoundary<Area> other = PathBoundary.of(outside);
    StrictPath<Area> log = other.join("log");
    ConfinedCommand command = sh("cat; echo ! >&2").redirectErrorStream(true);

    for (int i = 0; i < 2; i++) {
      command.redirectInput(other.join("secret")).redirectOutput(log).start().waitFor();
      assertThat(log.readString()).isEqualTo("decoy!\n");
    }

    assertThatIOException()
        .isThrownBy(command.redirectOutput(log).args("x".repeat(1 << 22))::start);
    assertThat(log.readString()).as("a start that fails empties nothing").isEqualTo("decoy!\n");
    assertRefused(
        Kind.READ_ONLY, command.redirectOutput(other.restrict(READ_ONLY).join("log"))::start);

    StrictPath<Area> swapped = boundary.join("swapped");
    link(root.resolve("swapped"), "../outside/secret");
    assertRefused(Kind.CHANGED, command.redirectOutput(swapped)::start);
    assertRefused(Kind.CHANGED, command.redirectInput(swapped)::start);
    shell(root, "mkfifo fifo");
    assertRefused(Kind.SPECIAL_FILE, command.redirectInput(boundary.join("fifo"))::start);
    assertThat(outside.resolve("secret")).hasContent("decoy");
  }

  @Test
  void aRedirectPassesTheRulesOfItsBoundary() throws Exception {
    PathBoundary<Area> other = PathBoundary.of(outside);
    PathBoundary<Area> texts = other.restrict(Policy.builder().allow("*.txt").build());
    PathBoundary<Area> small = other.restrict(Policy.builder().maxFileSize(1).build());

    sh("echo a").redirectOutput(texts.join("a.txt")).start().waitFor();

    assertThat(output(sh("cat").redirectInput(texts.join("a.txt")))).isEqualTo("a\n");
    assertThatIOException()
        .isThrownBy(sh("echo large").redirectOutput(small.join("b"))::startWithoutMounts)
        .withMessageContaining("quota");
    assertThat(outside.resolve("b")).doesNotExist();

    StrictPath<Area> fixed =
        other.restrict(Policy.builder().denyPermissionChanges().build()).join("a.txt");
    ConfinedCommand chmod = sh("chmod 777 /dev/stdin /dev/stdout");
    for (ConfinedCommand command :
        List.of(chmod.redirectInput(fixed), chmod.redirectOutput(fixed))) {
      assertThatIOException()
          .isThrownBy(command::startWithoutMounts)
          .withMessageContaining("denyPermissionChanges");
    }
  }

  @Test
  void destroyEndsTheInput() throws Exception {
    Process process = sh("trap '' TERM; echo ready; cat; echo bye").start();
    assertThat(process.inputReader().readLine()).isEqualTo("ready");

    process.destroy();

    assertThat(process.inputReader().readLine()).isEqualTo("bye");
    assertThat(process.waitFor()).isZero();
  }

  @Test
  void aDescendantThatFillsTheHomeDoesNotHoldUpTheExit() throws Exception {
    String script =
        "echo $HOME; cd; : > a; n=0; while true > $((n += 1)); do :; done >/dev/null 2>&1 &";
    Process process = sh(script).start();
    Path home = Path.of(process.inputReader().readLine());

    assertThat(process.waitFor()).isZero();

    process.destroyForcibly();
    while (Files.exists(home)) {
      Thread.sleep(5);
    }
  }

  @Test
  void virtualThreadsThatWaitForAStreamLeaveTheirCarriersFree() throws Exception {
    assumeTrue(Runtime.version().feature() >= 21);
    ExecutorService threads =
        (ExecutorService) Executors.class.getMethod("newVirtualThreadPerTaskExecutor").invoke(null);
    List<Process> processes = new ArrayList<>();
    List<Future<Integer>> reads = new ArrayList<>();
    for (int i = 0; i <= Runtime.getRuntime().availableProcessors(); i++) {
      Process process = sh("cat").start();
      processes.add(process);
      reads.add(threads.submit(() -> process.getInputStream().read()));
    }

    for (int i = 0; i < processes.size(); i++) {
      OutputStream input = processes.get(i).getOutputStream();
      threads
          .submit(
              () -> {
                input.write('x');
                input.close();
                return null;
              })
          .get();
      assertThat(reads.get(i).get()).isEqualTo('x');
      processes.get(i).waitFor();
    }
  }

  @Test
  void destroyForciblyEndsTheWholeTreeAndNoOther() throws Exception {
    assumeInTheSystem("setsid");
    String script = "(setsid sh -c 'echo $$; exec sleep 60' &); sleep 60 & echo $!; read line";
    Process bystander = sh("read line").start();
    for (boolean afterTheExit : List.of(false, true)) {
      Process process = sh(script).start();
      BufferedReader lines = process.inputReader();
      List<String> pids = List.of(lines.readLine(), lines.readLine());
      if (afterTheExit) {
        process.getOutputStream().close();
        process.waitFor();
      }
      assertThat(pids).allMatch(ConfinedProcessTest::runs);

      assertThat(process.destroyForcibly().waitFor()).isEqualTo(afterTheExit ? 1 : 128 + 9);

      while (pids.stream().anyMatch(ConfinedProcessTest::runs)) {
        Thread.sleep(1);
      }
    }
    assertThat(bystander.isAlive()).isTrue();
    bystander.destroyForcibly().waitFor();
  }

  @Test
  void destroyForciblyCatchesAProcessThatKeepsForkingAndExiting() throws Exception {
    put(root.resolve("hop"), "printf . >> beats; [ -e hop ] && { sh ./hop & }");
    Process process = sh("sh ./hop").start();
    Path beats = root.resolve("beats");
    while (!Files.exists(beats) || Files.size(beats) < 5) {
      Thread.sleep(1);
    }

    process.destroyForcibly();

    Thread.sleep(20); // a write that had begun
    long count = Files.size(beats);
    Thread.sleep(100);
    assertThat(beats).hasSize(count);
  }

  /** An orphan stays a zombie for as long as the system's first process leaves it one. */
  private static boolean runs(String pid) {
    try {
      return !Files.readString(Path.of("/proc", pid, "stat")).contains(") Z ");
    } catch (IOException gone) {
      return false;
    }
  }
}
