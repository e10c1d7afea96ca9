package dev.strictpath.internal.io;

import static dev.strictpath.testing.Checks.assertRefused;
import static dev.strictpath.testing.Checks.link;
import static dev.strictpath.testing.Checks.shell;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.strictpath.PathBoundary;
import dev.strictpath.PathRejectedException.Kind;
import dev.strictpath.testing.Arena.Position;
import dev.strictpath.testing.Attempt;
import dev.strictpath.testing.Checks;
import dev.strictpath.testing.Host;
import dev.strictpath.testing.Seam;
import dev.strictpath.testing.Swaps;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.atomic.AtomicReference;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;

/** The races without luck: the link goes in before each step of an operation in turn. */
@EnabledOnOs(OS.LINUX)
class SwapTest {
  @TempDir Path temp;

  @BeforeAll
  static void needsAWholeJdk() throws IOException {
    Checks.assumeSecureStreams();
  }

  @ParameterizedTest
  @MethodSource("dev.strictpath.internal.io.RaceTest#raceFree")
  void noStepFollowsTheLink(Host level, Attempt attempt, boolean nio) throws IOException {
    assumeTrue(Checks.THOROUGH || level == Host.KERNEL || !nio, "in the thorough profile");
    for (Position position :
        Checks.THOROUGH ? List.of(Position.values()) : List.of(Position.MIDDLE)) {
      assertThat(escapes(level, attempt, position, nio)).as("at " + position).isFalse();
    }
  }

  /** The control: each operation can be seen to escape, at the level that says it can. */
  @ParameterizedTest
  @EnumSource
  void recheckHasTheRaceThatItsDocsAdmit(Attempt attempt) throws IOException {
    assumeTrue(Host.RECHECK.isWanted());
    // Through Files these two are many calls, and the next call notices the link.
    boolean manyCalls = attempt == Attempt.WALK || attempt == Attempt.DELETE_RECURSIVELY;
    for (boolean nio : manyCalls ? List.of(false) : RaceTest.clients(attempt).toList()) {
      assertThat(escapes(Host.RECHECK, attempt, Position.MIDDLE, nio)).as("nio: " + nio).isTrue();
    }
  }

  @Test
  void aDirectoryMovedUpDoesNotCarryTheResolverOutside() throws IOException {
    Path root = Files.createDirectories(temp.resolve("root/a/b")).getParent().getParent();
    link(temp.resolve("x"), "secret");
    Seam seam =
        new Seam(
            step -> {
              if (step.equals("leave") && Files.exists(root.resolve("a/b"))) {
                Files.move(root.resolve("a/b"), root.resolve("b"));
              }
            });
    PathBoundary<Object> boundary = seam.withoutShortcuts().under(Host.KERNEL.boundary(root));
    assertRefused(Kind.CHANGED, () -> boundary.join("a/b/../../x"));
  }

  @ParameterizedTest
  @MethodSource("dev.strictpath.testing.Host#levels")
  void aLinkReplacedWhileItIsResolvedIsChanged(Host level) throws IOException {
    Path link = link(temp.resolve("x"), "y");
    Seam seam =
        new Seam(
            step -> {
              if (step.equals("readLink")) {
                Files.delete(link);
                Files.createFile(link);
              }
            });
    PathBoundary<Object> boundary = seam.withoutShortcuts().under(level.boundary(temp));
    assertRefused(Kind.CHANGED, () -> boundary.join("x"));
  }

  @ParameterizedTest
  @MethodSource("dev.strictpath.testing.Host#levels")
  void aFilePutInPlaceOfATemporaryOneDoesNotInheritItsPermissions(Host level) throws IOException {
    InputStream swapping =
        new InputStream() {
          @Override
          public int read() throws IOException {
            return read(new byte[1], 0, 1);
          }

          @Override
          public int read(byte[] bytes, int offset, int length) throws IOException {
            shell(temp, "mv same .strictpath-*");
            return -1;
          }
        };
    assertPlantedFileStaysPrivate(() -> level.boundary(temp).join("f").writeAtomically(swapping));
  }

  @ParameterizedTest
  @MethodSource("dev.strictpath.testing.Host#levels")
  void aFilePlantedBeforeTheTemporaryOneIsIdentifiedIsRefused(Host level) throws IOException {
    AtomicReference<String> previous = new AtomicReference<>("");
    Seam seam =
        new Seam(
            step -> {
              if (previous.getAndSet(step).equals("createFile")) {
                shell(temp, "mv same .strictpath-*");
              }
            });
    assertPlantedFileStaysPrivate(
        () -> seam.under(level.boundary(temp)).join("f").writeAtomically(new byte[1]));
  }

  @ParameterizedTest
  @MethodSource("dev.strictpath.testing.Host#levels")
  void aFileThatChangesSizeIsReadToItsEnd(Host level) throws IOException {
    String large = "x".repeat(100_000); // past the size that is read in one call
    for (String changed : List.of("short", large + "longer")) {
      Path file = Files.writeString(temp.resolve("f"), large);
      Seam seam =
          new Seam(
              step -> {
                if (step.equals("read")) {
                  Files.writeString(file, changed);
                }
              });
      assertThat(seam.atFallibleCalls().under(level.boundary(temp)).join("f").readString())
          .isEqualTo(changed);
    }
  }

  /** {@code KERNEL} holds the file by then, and so never meets the link. */
  @ParameterizedTest
  @EnumSource(names = {"DIRECTORY_HANDLE", "RECHECK"})
  void aLinkMetByTheOpenItselfIsChanged(Host level) throws IOException {
    Path file = Files.writeString(temp.resolve("f"), "");
    AtomicReference<String> previous = new AtomicReference<>("");
    Seam seam =
        new Seam(
            step -> {
              if (previous.getAndSet(step).equals("pin") && step.equals("open")) {
                Files.delete(file);
                link(file, "elsewhere");
              }
            });
    assertRefused(
        Kind.CHANGED, seam.atFallibleCalls().under(level.boundary(temp)).join("f")::newInputStream);
  }

  private void assertPlantedFileStaysPrivate(ThrowingCallable write) throws IOException {
    shell(
        temp,
        "echo old > f; chmod 666 f; echo secret > private; chmod 600 private; ln private same");
    assertRefused(Kind.CHANGED, write);
    assertThat(Files.getPosixFilePermissions(temp.resolve("private"))).hasSize(2);
    assertThat(temp.resolve("f")).hasContent("old");
  }

  private boolean escapes(Host level, Attempt attempt, Position position, boolean nio)
      throws IOException {
    return Swaps.escapes(temp, level, attempt.need, position, nio, (arena, on) -> attempt.run(on));
  }
}
