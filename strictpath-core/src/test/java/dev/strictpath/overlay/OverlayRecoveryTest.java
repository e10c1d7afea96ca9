package dev.strictpath.overlay;

import static dev.strictpath.testing.Checks.assertRefused;
import static dev.strictpath.testing.Checks.link;
import static dev.strictpath.testing.Checks.put;
import static dev.strictpath.testing.Checks.shell;
import static dev.strictpath.testing.Checks.snapshot;
import static java.nio.file.StandardOpenOption.APPEND;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.strictpath.PathBoundary;
import dev.strictpath.PathRejectedException.Kind;
import dev.strictpath.Policy;
import dev.strictpath.Usage;
import dev.strictpath.archive.Archives;
import dev.strictpath.testing.Checks;
import dev.strictpath.testing.Child;
import dev.strictpath.testing.Seam;
import dev.strictpath.testing.Trees;
import java.io.IOException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A copy of the disk at a step of a commit is what a process leaves that is killed there. */
@EnabledOnOs(value = OS.LINUX, disabledReason = "it copies with cp -a")
class OverlayRecoveryTest {
  @TempDir Path temp;
  Path root;
  Map<String, String> before;
  Map<String, String> after;
  int kills = -1;
  int failingRename = -1;

  @BeforeEach
  void plant() throws IOException {
    root = OverlayFailureTest.plant(temp.toRealPath().resolve("live/root"));
    before = Trees.describe(root);
  }

  @Test
  void aCommitThatWasKilledAtAnyStepIsUndoneOrFinished() throws IOException {
    commitAndCopy();
    assertThat(outcomes()).containsExactlyInAnyOrder(before, after);
  }

  @Test
  void soIsOneThatWasKilledWhileItUndidItself() throws IOException {
    failingRename = 16;
    assertThatThrownBy(this::commitAndCopy).hasMessageContaining("injected");
    assertThat(outcomes()).containsExactly(before);
  }

  @Test
  void aRecoveryThatFailsCanBeRepeated() throws IOException {
    killJustBeforeItIsFinal();
    for (int step = 1; ; step += Checks.THOROUGH ? 1 : 7) {
      shell(temp, "rm -r live; cp -a late live");
      AtomicInteger left = new AtomicInteger(step);
      Seam failing =
          new Seam(
                  call -> {
                    if (left.decrementAndGet() == 0) {
                      throw new FileSystemException(null, null, "injected");
                    }
                  })
              .atFallibleCalls();
      if (catchThrowable(() -> Overlay.recover(failing.under(PathBoundary.of(root)), scratch()))
          == null) {
        assertThat(step).isGreaterThan(50);
        return;
      }
      recover();
      assertThat(Trees.describe(root)).isEqualTo(before);
    }
  }

  @ParameterizedTest
  @CsvSource({"edited, edited", "new/theirs, new", "moved, moved"})
  void workThatWasDoneSinceTheKillIsKept(String edited, String named) throws IOException {
    killJustBeforeItIsFinal();
    put(root.resolve(edited), "theirs");
    assertThatThrownBy(this::recover)
        .hasMessageStartingWith(named + ": ")
        .hasMessageContaining("move it away");
    assertThat(Files.move(root.resolve(edited), temp.resolve("saved"))).hasContent("theirs");
    recover();
    assertThat(snapshot(root)).containsEntry("edited", "edited").containsKey("moved/kept");
  }

  @Test
  void nothingIsUndoneOnceTheOldVersionsHaveBeenCleanedAway() throws IOException {
    killJustBeforeItIsFinal();
    shell(root, "rm -r .strictpath-*");
    Map<String, String> disk = snapshot(temp);
    assertThatThrownBy(this::recover).hasMessageContaining("its old version has been deleted");
    assertThat(snapshot(temp)).isEqualTo(disk);
  }

  @Test
  void onlyTheQuotasOfTheBaseAreCountedAgain() throws IOException {
    killJustBeforeItIsFinal();
    Policy quota = Policy.builder().maxTotalSize(1000).build();
    Path elsewhere = Files.createDirectory(temp.resolve("elsewhere"));
    PathBoundary<Object> unrelated = PathBoundary.of(elsewhere).restrict(quota);
    PathBoundary<Object> added = PathBoundary.of(root.resolve("new")).restrict(quota);
    PathBoundary<Object> base = PathBoundary.of(root).restrict(quota);
    put(elsewhere.resolve("uncounted"), "x");
    Overlay.recover(base, scratch());
    assertThat(unrelated.usage()).contains(new Usage(0, 0));
    assertThat(added.usage()).contains(new Usage(0, 0));
    Optional<Usage> recovered = base.usage();
    assertThat(PathBoundary.of(root).restrict(quota).usage()).isEqualTo(recovered);
  }

  @Test
  void otherTemporaryFilesStay() throws IOException {
    killJustBeforeItIsFinal();
    Path other = put(root.resolve(".strictpath-8000000000000000.tmp"), "another commit's");
    recover();
    assertThat(other).exists();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "outside/secret",
        "live/root/../../outside/secret",
        "live/root/out/secret",
        "live/root2/secret"
      })
  void aJournalCannotLeadOutOfTheBase(String path) throws IOException {
    killJustBeforeItIsFinal();
    Path top = temp.toRealPath();
    put(top.resolve("outside/secret"), "secret");
    put(top.resolve("live/root2/secret"), "secret");
    link(root.resolve("out"), top.resolve("outside").toString());
    String pair = root + "/.strictpath-8000000000000000.tmp\0" + top + "/" + path + "\0";
    Files.writeString(scratch().resolve("renames"), pair, APPEND);
    Map<String, String> disk = snapshot(top);
    assertThatThrownBy(this::recover).isInstanceOf(IOException.class);
    assertThat(snapshot(top)).isEqualTo(disk);
  }

  @Test
  void aWrongArgumentChangesNothing() throws IOException {
    killJustBeforeItIsFinal();
    PathBoundary<Object> base = PathBoundary.of(root);
    PathBoundary<Object> other = PathBoundary.create(temp.resolve("other"));
    Map<String, String> disk = snapshot(temp);
    assertThatThrownBy(() -> Overlay.recover(base, scratch().getParent()))
        .hasMessageContaining("it is not a strictpath-overlay-* directory");
    assertThatThrownBy(() -> Overlay.recover(other, scratch()))
        .hasMessageContaining("another directory");
    assertRefused(
        Kind.READ_ONLY,
        () -> Overlay.recover(base.restrict(Policy.builder().readOnly().build()), scratch()));
    assertThat(snapshot(temp)).isEqualTo(disk);
  }

  @Test
  void anOpenOverlayIsLeftAloneUntilItsProcessIsKilled() throws Exception {
    Path space = Files.createDirectory(root.resolveSibling("scratch"));
    try (Overlay<Object> unused = Overlay.over(PathBoundary.of(root), PathBoundary.of(space))) {
      assertThatThrownBy(this::recover).hasMessageContaining("still open");
    }
    Process child =
        Child.main(Main.class, root, space).redirectError(ProcessBuilder.Redirect.DISCARD).start();
    try {
      assertThat(child.getInputStream().read()).isNotNegative();
      assertThatThrownBy(this::recover).hasMessageContaining("still open");
    } finally {
      child.destroyForcibly().waitFor();
    }
    recover();
    assertThat(space).isEmptyDirectory();
  }

  static final class Main {
    private Main() {}

    public static void main(String[] arguments) throws IOException {
      Overlay.over(PathBoundary.of(Path.of(arguments[0])), PathBoundary.of(Path.of(arguments[1])));
      System.out.println("open");
      System.in.read();
    }
  }

  /**
   * Release {@code 0feab9c} was killed at its sixth rename in {@code /srv/live}. Never edit the
   * archive.
   */
  @Test
  void aCommitOfTheReleaseIsUndone() throws IOException {
    Path live = root.getParent();
    shell(temp, "rm -r live");
    Archives.extract(
        Path.of("src/test/resources/format-2/killed-commit.tgz"), PathBoundary.create(live).root());
    Path renames = scratch().resolve("renames");
    Files.writeString(renames, Files.readString(renames).replace("/srv/live", live.toString()));
    assertThat(root.resolve("edited")).hasContent("new");
    recover();
    assertThat(snapshot(root))
        .isEqualTo(
            Map.of(
                "edited",
                "edited",
                "gone",
                "dir",
                "gone/f",
                "gone/f",
                "moved",
                "dir",
                "moved/kept",
                "moved/kept"));
  }

  private void commitAndCopy() throws IOException {
    AtomicReference<String> previous = new AtomicReference<>("");
    Seam copying =
        new Seam(
            step -> {
              boolean changed = previous.getAndSet(step).matches("rename|delete|create.*|set.*");
              if (kills >= 0 && (changed || step.equals("rename"))) {
                shell(temp, "cp -a live killed" + kills++);
              }
              if (kills >= 0 && step.equals("rename") && --failingRename == 0) {
                throw new FileSystemException(null, null, "injected");
              }
            });
    try (Overlay<Object> draft =
        Overlay.over(
            copying.under(PathBoundary.of(root)),
            PathBoundary.create(root.resolveSibling("scratch")))) {
      OverlayFailureTest.rework(draft.boundary());
      kills = 0;
      draft.commit();
    }
    after = Trees.describe(root);
  }

  private Set<Map<String, String>> outcomes() throws IOException {
    Set<Map<String, String>> outcomes = new HashSet<>();
    for (int kill = kills - 1; kill >= 0; kill -= Checks.THOROUGH ? 1 : 2) {
      shell(temp, "rm -r live; mv killed$1 live", "" + kill);
      recover();
      assertThat(root.resolveSibling("scratch")).isEmptyDirectory();
      outcomes.add(Trees.describe(root));
    }
    return outcomes;
  }

  private void killJustBeforeItIsFinal() throws IOException {
    commitAndCopy();
    shell(
        temp,
        "i=$1; until test -e killed$i/scratch/*/renames; do i=$((i-1)); done; mv killed$i late; rm -r killed* live; cp -a late live",
        "" + kills);
  }

  private void recover() throws IOException {
    Overlay.recover(PathBoundary.of(root), scratch());
  }

  private Path scratch() throws IOException {
    try (Stream<Path> entries = Files.list(root.resolveSibling("scratch"))) {
      return entries.findFirst().orElseThrow();
    }
  }
}
