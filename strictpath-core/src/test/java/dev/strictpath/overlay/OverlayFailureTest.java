package dev.strictpath.overlay;

import static dev.strictpath.testing.Checks.openFiles;
import static dev.strictpath.testing.Checks.put;
import static dev.strictpath.testing.Checks.snapshot;
import static java.nio.file.StandardOpenOption.APPEND;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.junit.jupiter.api.Assumptions.assumeFalse;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import dev.strictpath.PathBoundary;
import dev.strictpath.testing.Arena;
import dev.strictpath.testing.Arena.Position;
import dev.strictpath.testing.Attempt;
import dev.strictpath.testing.Attempt.Operands;
import dev.strictpath.testing.Checks;
import dev.strictpath.testing.Host;
import dev.strictpath.testing.Seam;
import dev.strictpath.testing.Trees;
import java.io.IOException;
import java.nio.file.FileSystemException;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** Each step that a draft or its commit takes in either layer fails in turn, or is the last. */
@EnabledOnOs(value = OS.LINUX, disabledReason = "it counts descriptors in /proc")
class OverlayFailureTest {
  @TempDir Path temp;
  int untilFailure;
  String failedStep = "";
  final Seam seam =
      new Seam(
              step -> {
                if (--untilFailure == 0) {
                  failedStep = step;
                  // As in the JDK, a failure names its host path unless it is a channel's.
                  String file = step.matches("read|write|size|position") ? null : temp.toString();
                  throw new FileSystemException(file, null, "injected");
                }
              })
          .atFallibleCalls();

  static Stream<Arguments> attempts() {
    return Host.levelsIfThorough().stream()
        .flatMap(level -> Stream.of(Attempt.values()).map(attempt -> arguments(level, attempt)));
  }

  @ParameterizedTest
  @MethodSource("attempts")
  void everyOperation(Host level, Attempt attempt) throws IOException {
    assumeFalse(attempt == Attempt.CHANNEL, "a watched channel is no FileChannel");
    Arena arena = new Arena(temp, Position.MIDDLE, attempt.need);
    Map<String, String> before = snapshot(arena.root);
    for (int step = 1; ; step++) {
      try (Overlay<Object> draft = over(level, arena.root)) {
        Operands operands = arena.join(arena.area(draft.boundary(), false, false));
        Throwable thrown = failAt(step, () -> attempt.run(operands));
        assertThat(snapshot(arena.root)).isEqualTo(before);
        if (untilFailure > 0) {
          assertThat(thrown).isNull();
          assertThat(step).as("an operation with no step").isGreaterThan(1);
          untilFailure = 0;
          return;
        }
        if (thrown != null && !Attempt.PIECEMEAL.contains(attempt)) {
          assertThat(draft.changes()).as(failedStep).isEmpty();
        }
      }
      assertThat(temp.resolve("scratch")).isEmptyDirectory();
    }
  }

  @ParameterizedTest
  @MethodSource("dev.strictpath.testing.Host#levelsIfThorough")
  void aCommitThatFailsPutsEverythingBackAndCanBeRepeated(Host level) throws IOException {
    Path twin = plant(temp.resolve("twin"));
    Map<String, String> before = Trees.describe(twin);
    rework(level.boundary(twin));
    Map<String, String> after = Trees.describe(twin);
    int undone = 0;
    boolean more = true;
    for (int step = 1; more; step += Checks.THOROUGH ? 1 : 5) {
      Path root = plant(temp.resolve("root" + step));
      try (Overlay<Object> draft = over(level, root)) {
        rework(draft.boundary());
        if (failAt(step, draft::commit) != null) {
          undone++;
          assertThat(Trees.describe(root)).as("%s at %d", failedStep, step).isEqualTo(before);
          draft.commit();
        }
        more = untilFailure <= 0;
        untilFailure = 0;
        Map<String, String> result = Trees.describe(root);
        result.keySet().removeIf(name -> name.contains(".strictpath-")); // tidying may fail
        assertThat(result).as("%s at %d", failedStep, step).isEqualTo(after);
      }
    }
    assertThat(undone).isGreaterThan(18);
  }

  static Path plant(Path root) throws IOException {
    for (String name : List.of("edited", "gone/f", "moved/deep/f", "moved/kept", "one", "two")) {
      put(root.resolve(name), name);
    }
    return root;
  }

  /** Makes one change of each kind. */
  static void rework(PathBoundary<Object> tree) throws IOException {
    tree.join("edited").writeString("!", APPEND);
    tree.join("gone").deleteRecursively();
    tree.join("gone").writeString("now a file");
    tree.join("new").createDirectory();
    tree.join("moved").moveTo(tree.join("new/place"));
    tree.join("new/place/deep/f").writeString("replaced");
    tree.join("one").moveTo(tree.join("three"));
    tree.join("two").moveTo(tree.join("one"));
    tree.join("three").moveTo(tree.join("two"));
    tree.join("two").setPosixPermissions(PosixFilePermissions.fromString("rwx------"));
    tree.join("link").createSymbolicLink(tree.join("edited"));
    tree.join("hard").createHardLink(tree.join("edited"));
  }

  private Overlay<Object> over(Host level, Path root) throws IOException {
    return Overlay.over(
        seam.under(level.boundary(root)), seam.under(level.boundary(temp.resolve("scratch"))));
  }

  private Throwable failAt(int step, ThrowingCallable call) throws IOException {
    untilFailure = step;
    Throwable thrown = catchThrowable(call);
    Path top = temp.toRealPath();
    assertThat(openFiles()).as("open after step " + step).noneMatch(file -> file.startsWith(top));
    if (thrown != null) {
      assertThat(thrown).hasMessageContaining("injected").hasMessageNotContaining(temp.toString());
    }
    return thrown;
  }
}
