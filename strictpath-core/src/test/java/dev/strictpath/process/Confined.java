package dev.strictpath.process;

import static dev.strictpath.testing.Checks.assumeTool;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.strictpath.PathBoundary;
import dev.strictpath.Policy;
import dev.strictpath.testing.Area;
import dev.strictpath.testing.Child;
import dev.strictpath.testing.Libc;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;

/** A root with a decoy directory beside it, on a kernel that has Landlock. */
abstract class Confined {
  static final Policy READ_ONLY = Policy.builder().readOnly().build();

  @TempDir Path top;
  Path root;
  Path outside;
  PathBoundary<Area> boundary;

  /** Asks the kernel itself, so that a fault in the library cannot skip its tests. */
  static int kernelAbi() {
    return System.getProperty("os.name").equals("Linux")
        ? (int) Libc.CALLS.syscall(444, 0, 0, 1, 0)
        : 0;
  }

  @BeforeEach
  void makeTheRoot() throws IOException {
    assumeTrue(kernelAbi() >= 3, "it needs Landlock ABI 3");
    top = top.toRealPath();
    root = Files.createDirectory(top.resolve("root"));
    outside = Files.createDirectory(top.resolve("outside"));
    Files.writeString(outside.resolve("secret"), "decoy");
    boundary = PathBoundary.of(root);
  }

  ConfinedCommand sh(String script) {
    return sh(boundary, script);
  }

  static ConfinedCommand sh(PathBoundary<?> boundary, String script) {
    return ConfinedCommand.in(boundary, "sh").args("-c", script, "sh");
  }

  static Child.Result finish(Process process) throws IOException {
    String output = new String(process.getInputStream().readAllBytes(), UTF_8);
    return new Child.Result(process.onExit().join().exitValue(), output);
  }

  static Child.Result run(ConfinedCommand command) throws IOException {
    return finish(command.redirectErrorStream(true).start());
  }

  /** Returns what a command printed, which must succeed. */
  static String output(ConfinedCommand command) throws IOException {
    Child.Result result = run(command);
    assertThat(result.status()).as(result.output()).isZero();
    return result.output();
  }

  /** Skips the test unless each program is where a confined one finds it. */
  static void assumeInTheSystem(String... programs) {
    for (String program : programs) {
      assumeTool(Files.isExecutable(Path.of("/usr/bin", program)), program + " is not in /usr/bin");
    }
  }
}
