package dev.strictpath.process;

import static dev.strictpath.testing.Checks.assertRefused;
import static dev.strictpath.testing.Checks.assumeRawNames;
import static dev.strictpath.testing.Checks.link;
import static dev.strictpath.testing.Checks.put;
import static dev.strictpath.testing.Checks.shell;
import static dev.strictpath.testing.Checks.snapshot;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.common.jimfs.Jimfs;
import dev.strictpath.BoundaryOptions;
import dev.strictpath.PathBoundary;
import dev.strictpath.PathRejectedException.Kind;
import dev.strictpath.Policy;
import dev.strictpath.StrictPath;
import dev.strictpath.VirtualRoot;
import dev.strictpath.overlay.Overlay;
import dev.strictpath.roots.RootSet;
import dev.strictpath.testing.Area;
import java.io.FileInputStream;
import java.io.IOException;
import java.nio.file.FileSystem;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** What a program is given, and when it is not started. */
class ConfinedCommandTest extends Confined {
  @Test
  void itStartsInTheRootWithThreeVariablesAndAHomeThatIsRemoved() throws IOException {
    assertThat(
            output(ConfinedCommand.in(boundary, "env")).lines().map(line -> line.split("=", -1)[0]))
        .filteredOn(name -> !name.equals("SHLVL")) // which bash adds, where it is /bin/sh
        .containsExactlyInAnyOrder("PATH", "HOME", "TMPDIR");

    String script =
        "pwd -P; echo $HOME; echo $TMPDIR; cd; mkdir -p a/b; touch a/b/c; ln -s \"$1\" out;"
            + " ls -ld . | cut -c1-10; chmod 0 a/b a .";
    List<String> lines = output(sh(script).args(outside.toString())).lines().toList();

    assertThat(lines).containsExactly(root.toString(), lines.get(1), lines.get(1), "drwx------");
    assertThat(Path.of(lines.get(1))).isAbsolute().doesNotExist();
    assertThat(outside.resolve("secret")).hasContent("decoy");
  }

  @Test
  void argumentsAndVariablesStayText() throws IOException {
    List<String> words =
        List.of("", " a  b ", "$(touch x)", "`touch x`", "*", "'\"\\", "a\nb", "-c", "é😀", "$v1");
    ConfinedCommand printf = ConfinedCommand.in(boundary, "printf").args("%s|").args(words);
    assertThat(output(printf)).isEqualTo(String.join("|", words) + "|");

    // Among them are the names that the gate's script uses, and some that a shell acts on.
    for (String name : List.of("A_1", "v1", "v4", "go", "PWD", "IFS", "ENV", "CDPATH", "HOME")) {
      String value = String.join(",", words);
      assertThat(
              output(ConfinedCommand.in(boundary, "printenv").args(name).environment(name, value)))
          .isEqualTo(value + "\n");
    }
    assertThat(root).isEmptyDirectory();
  }

  @Test
  void textThatAProgramWouldNotGetIsRefused() {
    ConfinedCommand command = sh("true");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> command.args("a\0b"))
        .withMessageContaining("NUL");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> command.args("\uD800"))
        .withMessageContaining("encode");
    assertThatIllegalArgumentException().isThrownBy(() -> command.environment("A", "\0"));
    assertThatIllegalArgumentException().isThrownBy(() -> command.environment("A=B", "c"));
    assertThatIllegalArgumentException().isThrownBy(() -> ConfinedCommand.in(boundary, ""));
    assertThatIOException()
        .isThrownBy(command.args("x".repeat(1 << 22))::start)
        .withMessageContaining("Cannot run program \"sh\"");
  }

  @Test
  void aPathIsNoOptionAndNoUrl() throws IOException {
    put(root.resolve("--version"), "a file");
    StrictPath<Area> option = boundary.join("--version");
    assertThat(output(ConfinedCommand.in(boundary, "cat").arg(option))).isEqualTo("a file");

    PathBoundary<Area> other = PathBoundary.of(outside);
    ConfinedCommand echo =
        ConfinedCommand.in(boundary, "echo")
            .arg(boundary.join("http:/host/a"))
            .arg(boundary.root())
            .arg("--output=", VirtualRoot.of(root).join("/../b"))
            .arg(other.join("secret"));
    assertThat(output(echo.alsoReading(other)))
        .isEqualTo("./http:/host/a . --output=./b " + outside.resolve("secret") + "\n");
    assertThat(assertRefused(Kind.ESCAPE, echo::start)).hasMessageContaining("alsoReading");
  }

  @Test
  void aPathKeepsBytesThatAreNoText() throws IOException {
    assumeRawNames(top);
    shell(root, "printf raw > \"$(printf 'a\\377')\"");
    try (Stream<StrictPath<Area>> list = boundary.root().list()) {
      assertThat(output(ConfinedCommand.in(boundary, "cat").arg(list.toList().get(0))))
          .isEqualTo("raw");
    }
  }

  @Test
  void whatIsAddedCanBeUsedAndNoMore() throws IOException {
    put(outside.resolve("second"), "second");
    PathBoundary<Area> other = PathBoundary.of(outside);
    String attempts =
        "cd \"$1\"; exec 2>/dev/null; cat secret; cat second; (echo >> secret) && echo +w;"
            + " mkdir new && rmdir new && echo +d; true";
    ConfinedCommand command = sh(attempts).args(outside.toString());

    assertThat(output(command.alsoReading(other))).isEqualTo("decoysecond");
    assertThat(output(command.alsoReading(other.join("second")))).isEqualTo("second");
    assertThat(output(command.alsoWriting(other.restrict(READ_ONLY)))).isEqualTo("decoysecond");
    assertThat(output(command.alsoWriting(other.join("secret")))).isEqualTo("decoy+w\n");
    assertThat(output(command.alsoWriting(VirtualRoot.of(outside)))).endsWith("second+w\n+d\n");
    assertThat(output(command)).as("the command itself is unchanged").isEmpty();
    assertThatThrownBy(command.alsoWriting(other.join("none"))::start)
        .isInstanceOf(NoSuchFileException.class)
        .hasMessageStartingWith("none");
  }

  @Test
  void aReadOnlyRootCanHaveAWritablePart() throws IOException {
    Files.createDirectory(root.resolve("out"));
    ConfinedCommand command =
        sh(boundary.restrict(READ_ONLY), "echo a > out/a; echo b > b")
            .alsoWriting(boundary.join("out"));

    assertThat(run(command).status()).isNotZero();
    assertThat(snapshot(root)).containsOnlyKeys("out", "out/a");
  }

  @Test
  void noDescriptorOfTheJvmIsInherited() throws IOException {
    String script =
        "n=3; while [ $n -lt 1000 ]; do [ -e /proc/self/fd/$n ] && echo $n; n=$((n+1)); done;"
            + " [ -e /proc/self/fd/2 ]";
    try (FileInputStream held = new FileInputStream(outside.resolve("secret").toFile())) {
      assertThat(output(sh(script))).isEmpty();
      assertThat(held.read()).isEqualTo('d');
    }
  }

  @Test
  void withoutFuseARuleThatLandlockCannotExpressStopsTheStart() throws IOException {
    Map<Policy.Builder, String> always =
        Map.of(
            Policy.builder().allow("*.txt"), "allow or deny",
            Policy.builder().deny(".env"), "allow or deny",
            Policy.builder().maxOperations(99, Duration.ofDays(1)), "rate limit",
            Policy.builder().audit(event -> {}), "audit",
            Policy.builder().denyLinks(), "denyLinks",
            Policy.builder().denyPermissionChanges(), "denyPermissionChanges");
    Map<Policy.Builder, String> onWriting =
        Map.of(
            Policy.builder().maxFileSize(9), "quota",
            Policy.builder().maxTotalSize(9), "quota",
            Policy.builder().maxEntries(9), "quota",
            Policy.builder().maxDirectoryEntries(9), "quota",
            Policy.builder().maxDepth(9), "quota",
            Policy.builder().denyLinkCreation(), "denyLinkCreation");
    for (Map<Policy.Builder, String> rules : List.of(always, onWriting)) {
      for (Map.Entry<Policy.Builder, String> rule : rules.entrySet()) {
        Policy policy = rule.getKey().build();
        PathBoundary<Area> other = PathBoundary.<Area>of(outside).restrict(policy);
        assertNotStarted(sh(boundary.restrict(policy), "touch ran"), rule.getValue());
        assertNotStarted(sh("touch ran").alsoWriting(other), rule.getValue());
        if (always.containsValue(rule.getValue())) {
          assertNotStarted(sh("touch ran").alsoReading(other), rule.getValue());
        } else {
          assertThat(output(sh("cat \"$1\"").arg(other.join("secret")).alsoReading(other)))
              .isEqualTo("decoy");
        }
      }
    }
  }

  @Test
  void aRuleInsideAWritableDirectoryStopsTheStart() throws IOException {
    PathBoundary<Area> inner = PathBoundary.<Area>create(root.resolve("inner")).restrict(READ_ONLY);
    PathBoundary<Area> outer =
        RootSet.of(List.of(boundary, inner)).join(root.toString()).asBoundary();

    assertNotStarted(sh(outer, "touch ran"), "read-only rule");
    assertNotStarted(sh("touch ran").alsoReading(inner), "read-only rule");
    assertNotStarted(sh(inner, "touch ../ran").alsoWriting(boundary), "read-only rule");
  }

  @Test
  void withoutFuseADraftOrAnotherFileSystemStopsTheStart() throws IOException {
    try (Overlay<Area> draft = Overlay.over(boundary);
        FileSystem memory = Jimfs.newFileSystem()) {
      assertNotStarted(sh(draft.boundary(), "touch ran"), "a draft");
      assertNotStarted(sh("touch ran").arg(draft.boundary().join("a")), "cannot reach");
      assertNotStarted(
          sh(PathBoundary.create(memory.getPath(root.toString())), "touch ran"), "a store");
      assertNotStarted(sh(PathBoundary.of(boundary.root().toPath()), "touch ran"), "a store");
    }
  }

  @Test
  void anOldLandlockStopsTheStart() {
    assertThatIOException()
        .isThrownBy(() -> sh("touch ran").start(2))
        .withMessageContainingAll("ABI 2", "Linux 6.2");
    assertThatIOException()
        .isThrownBy(() -> sh("touch ran").start(0))
        .withMessageContaining("Landlock is not available");
    assertThat(root).isEmptyDirectory();
  }

  @Test
  void aProgramThatCannotRunIsAnExceptionThatSaysWhy() throws IOException {
    shell(
        top,
        "printf '#!/bin/sh\\necho ran' > outside/tool; cp outside/tool root/-tool; chmod +x outside/tool root/-tool");
    ConfinedCommand tool =
        ConfinedCommand.in(boundary, "tool").environment("PATH", outside.toString());

    assertNotStarted(
        ConfinedCommand.in(boundary, "no-such\nprogram"),
        "\"no-such\\u000aprogram\": it is not in the PATH");
    assertNotStarted(ConfinedCommand.in(boundary, "./none"), "no executable file");
    assertNotStarted(ConfinedCommand.in(boundary, "-tool"), "not in the PATH");
    assertNotStarted(ConfinedCommand.in(boundary, outside + "/tool"), "alsoReading");
    assertNotStarted(tool, "alsoReading");
    assertThat(output(tool.alsoReading(PathBoundary.of(outside)))).isEqualTo("ran\n");
    assertThat(output(ConfinedCommand.in(boundary, "./-tool"))).isEqualTo("ran\n");
  }

  @Test
  void aRootThatMovesIsFoundAtEachStart() throws IOException {
    Path current = link(top.resolve("current"), "root");
    BoundaryOptions moving = BoundaryOptions.defaults().withRootResolvedPerJoin(true);
    ConfinedCommand pwd = sh(PathBoundary.of(current, moving), "pwd -P");
    assertThat(output(pwd)).isEqualTo(root + "\n");

    Files.delete(current);
    assertThatThrownBy(pwd::start).isInstanceOf(NoSuchFileException.class);
    link(current, "outside");
    assertThat(output(pwd)).isEqualTo(outside + "\n");
  }

  private void assertNotStarted(ConfinedCommand command, String reason) {
    assertThatIOException().isThrownBy(command::startWithoutMounts).withMessageContaining(reason);
    assertThat(root.resolve("ran")).doesNotExist();
  }
}
