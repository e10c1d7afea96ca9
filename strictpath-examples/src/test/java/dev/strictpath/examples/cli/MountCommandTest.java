package dev.strictpath.examples.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeFalse;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The commands that mount, each in a namespace of its own. In a script, "$@" is the tool. */
class MountCommandTest {
  @TempDir Path top;
  private Path root;

  @BeforeEach
  void makeTheRoot() throws IOException {
    root = Files.createDirectory(top.resolve("root"));
    Files.createDirectory(top.resolve("mnt"));
    Files.createDirectory(top.resolve("tmp"));
    Files.writeString(root.resolve(".env"), "key");
    Files.writeString(root.resolve("f"), "old\n");
  }

  @Test
  void aProgramRunsInADraftWhichIsCommittedOnlyAtYes() throws IOException {
    Run plain = Run.of(Map.of(), "", "run", "--root", root.toString(), "true");
    assumeFalse(plain.err().matches("(?s).*Landlock (is not|cannot be|ABI [12],).*"));

    String output =
        script(
            """
            work='echo new > f; cat .env; head -c 2000000 /dev/zero > big; rm big; exit 7'
            "$@" run --root root --deny '**/.env' --quota 1 --dry-run --diff -- sh -c "$work"
            echo status $? $(cat root/f)
            echo no | "$@" run --root root --review rm f
            echo yes | "$@" run --root root --review --allow-outside-links ln -s /usr/bin/env l
            """);

    assertThat(output)
        .containsSubsequence(
            ".env: Permission denied",
            "Disk quota exceeded",
            "MODIFIED f\n",
            "-old\n+new\n",
            "status 7 old\n",
            "DELETED f\nCommit 1 change? [y/N] discarded\n",
            "ADDED l\nCommit 1 change? [y/N] committed\n");
    assertThat(root.toFile().list()).containsExactlyInAnyOrder(".env", "f", "l");
    assertThat(top.resolve("tmp")).isEmptyDirectory();
  }

  @Test
  void aMountLastsUntilASignalAndItsReviewLosesNeitherSideOfAConflict() throws IOException {
    String output =
        script(
            """
            printf 'y\\ny\\n' > answers
            "$@" mount --root root --deny .env --review mnt < answers > log 2>&1 &
            until [ -e mnt/f ] && grep -q mounted log || ! kill -0 $!; do sleep 0.05; done
            ls -A mnt; echo new > mnt/g; echo theirs > mnt/f; echo mine > root/f
            kill $!; wait $!; echo status $? $(ls -A mnt); cat log tmp/*.patch
            """);

    assertThat(output)
        .startsWith("f\nstatus 0\nmounted on ")
        .containsSubsequence("ADDED g\n", "changed meanwhile: f\n", "committed\n", "+theirs\n");
    assertThat(root.resolve("f")).hasContent("mine");
    assertThat(root.resolve("g")).hasContent("new");
  }

  @Test
  void wrongOptionsAreToldBeforeAnythingIsMounted() {
    for (String options :
        List.of("--diff", "--quota -1", "--deny [", "--review --root " + top.resolve("tmp"))) {
      List<String> args = new ArrayList<>(List.of("run", "--root", root.toString()));
      args.addAll(List.of((options + " true").split(" ", -1)));

      assertThat(Run.of(Map.of(), "", args.toArray(String[]::new)).status())
          .as(options)
          .isEqualTo(2);
    }
  }

  private String script(String script) throws IOException {
    assumeTrue(Files.exists(Path.of("/dev/fuse")), "this system has no FUSE");
    String trial =
        "command -v fusermount3 > /dev/null && mount -i -t fuse"
            + " -o fd=3,rootmode=40000,user_id=0,group_id=0 trial mnt 3<>/dev/fuse && echo works";
    assumeTrue(inNamespace(trial).equals("works\n"), "tests may not use FUSE here");
    return inNamespace(script);
  }

  private String inNamespace(String script) throws IOException {
    String enter = "[ $(id -u) = 0 ] || user=-Ur; exec timeout -s KILL 200 unshare $user -m \"$@\"";
    ProcessBuilder builder = Run.process().directory(top.toFile());
    builder.command().add(1, "-Djava.io.tmpdir=" + top.resolve("tmp"));
    builder.command().addAll(0, List.of("sh", "-c", enter, "sh", "sh", "-c", script, "sh"));
    return new String(builder.start().getInputStream().readAllBytes(), UTF_8);
  }
}
