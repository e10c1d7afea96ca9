package dev.strictpath.examples.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeFalse;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

@Timeout(value = 60, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class RunCommandTest {
  private static final boolean THOROUGH = Boolean.getBoolean("thorough");

  @TempDir Path top;
  private Path root;
  private Path other;

  @BeforeEach
  void needsLandlock() throws IOException {
    root = Files.createDirectory(top.resolve("root"));
    other = Files.createDirectory(top.resolve("other"));
    Files.writeString(other.resolve("secret"), "decoy");
    assumeFalse(run("true").err().matches("(?s).*Landlock (is not|cannot be|ABI [12],).*"));
  }

  @Test
  void theOptionsSayWhatTheProgramMayDo() {
    String script =
        "exec 2>/dev/null >&2; n=0; touch a && n=1; cat ../other/secret && n=$((n + 2));"
            + " touch ../other/b && n=$((n + 4)); exit $n";

    assertThat(run("--", "sh", "-c", script).status()).isEqualTo(1);
    assertThat(run("--read-only", "sh", "-c", script).status()).isZero();
    assertThat(run("--read", "" + other, "sh", "-c", script).status()).isEqualTo(3);
    assertThat(run("--root", "" + other, "sh", "-c", script).status()).isEqualTo(7);
    assertThat(run("--root", "" + other, "--read-only", "sh", "-c", script).status()).isEqualTo(2);
  }

  @Test
  void onlyChosenVariablesArePassedOn() {
    String script = "echo $LANG,$TOKEN,$ASKED,$SET > seen";

    run("--env", "ASKED", "--env", "SET=a=b", "--env", "UNSET", "sh", "-c", script);

    assertThat(root.resolve("seen")).hasContent("C,,asked,a=b");
  }

  @Test
  void itsOwnFailuresAreToldApart() {
    Run missing = run("no-such-program", "--help");

    assertThat(missing.status()).isEqualTo(125);
    assertThat(missing.err()).startsWith("failed: Cannot run program \"no-such-program\"");
    assertThat(run().status()).isEqualTo(2);
    assertThat(run("--env", "A B=c", "true").status()).isEqualTo(2);
    assertThat(run("touch", "a\uFFFD").err()).contains("locale");
    assertThat(root).isEmptyDirectory();
  }

  @Test
  void theProgramGetsTheStreamsAndSignalsAndGivesTheStatus() throws Exception {
    String script =
        "trap 'echo usr1' USR1; trap 'echo bye; exit 42' TERM; read line; echo \"$line\";"
            + " n=0; while [ $((n += 1)) -lt 3000 ]; do sleep 0.01; done";
    Process cli = Run.process("run", "--root", "" + root, "--", "sh", "-c", script).start();
    try (OutputStream in = cli.getOutputStream()) {
      in.write("hello\n".getBytes(UTF_8));
    }
    BufferedReader lines = cli.inputReader();
    while (!lines.readLine().equals("hello")) {
      // An old kernel is warned of first.
    }

    new ProcessBuilder("sh", "-c", "kill -s USR1 " + cli.pid()).start().waitFor();
    assertThat(lines.readLine()).isEqualTo("usr1");
    cli.toHandle().destroy();

    assertThat(lines.readLine()).isEqualTo("bye");
    assertThat(cli.waitFor()).isEqualTo(42);
  }

  @Test
  void onATerminalCtrlCArrivesOnceAndTheProgramCannotType() throws Exception {
    assumeTrue(THOROUGH && Files.isExecutable(Path.of("/usr/bin/python3")));
    String program =
        """
        import fcntl, os, signal, termios, time
        seen = []
        signal.signal(signal.SIGINT, lambda *a: seen.append(1))
        tty = os.open('/dev/tty', os.O_RDWR)
        termios.tcgetattr(tty)
        try: fcntl.ioctl(tty, termios.TIOCSTI, b'x')
        except PermissionError: print('cannot type')
        print('ready', os.isatty(1), flush=True)
        while not seen: time.sleep(0.01)
        time.sleep(1)
        print('interrupts', len(seen))
        """;
    String terminal =
        """
        import os, pty, sys
        def read(fd):
            data = os.read(fd, 1024)
            if b'True' in data: os.write(fd, b'\\x03')
            return data
        sys.exit(os.waitstatus_to_exitcode(pty.spawn(sys.argv[1:], read)))
        """;
    ProcessBuilder cli = Run.process("run", "--root", "" + root, "/usr/bin/python3", "-c", program);
    cli.command().addAll(0, List.of("/usr/bin/python3", "-c", terminal));
    Process process = cli.start();

    assertThat(new String(process.getInputStream().readAllBytes(), UTF_8))
        .contains("cannot type", "ready True", "interrupts 1");
    assertThat(process.waitFor()).isZero();
  }

  private Run run(String... arguments) {
    List<String> all = new ArrayList<>(List.of("run", "--root", root.toString()));
    all.addAll(List.of(arguments));
    Map<String, String> environment = Map.of("LANG", "C", "TOKEN", "secret", "ASKED", "asked");
    return Run.of(environment, "", all.toArray(String[]::new));
  }
}
