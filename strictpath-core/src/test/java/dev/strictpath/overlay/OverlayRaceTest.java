package dev.strictpath.overlay;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchIOException;
import static org.junit.jupiter.api.Assumptions.assumeTrue;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import dev.strictpath.PathBoundary;
import dev.strictpath.testing.Arena;
import dev.strictpath.testing.Arena.Position;
import dev.strictpath.testing.Attempt;
import dev.strictpath.testing.Attempt.Operands;
import dev.strictpath.testing.Checks;
import dev.strictpath.testing.Host;
import dev.strictpath.testing.Seam;
import dev.strictpath.testing.Swapper;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;

/** Every operation on a draft, and its commit, while a name in the base is swapped for a link. */
@EnabledOnOs(OS.LINUX)
class OverlayRaceTest {
  @TempDir Path temp;

  /** A commit that a swap keeps from being taken back leaves its list of renames. */
  @TempDir Path scratch;

  static Stream<Arguments> raceFree() {
    return Stream.of(Host.KERNEL, Host.DIRECTORY_HANDLE)
        .filter(level -> level.isWanted() && (level == Host.KERNEL || Checks.THOROUGH))
        .flatMap(
            level ->
                Stream.of(Attempt.values())
                    .filter(attempt -> attempt.isRaceFreeAt(level))
                    .map(attempt -> arguments(level, attempt)));
  }

  @ParameterizedTest
  @MethodSource("raceFree")
  void noStepFollowsTheLink(Host level, Attempt attempt) throws IOException {
    for (Position position :
        Checks.THOROUGH ? List.of(Position.values()) : List.of(Position.MIDDLE)) {
      assertThat(escapes(level, attempt, position, Checks.THOROUGH ? 1 : 9))
          .as("at " + position)
          .isFalse();
    }
  }

  /** The control: a read and a commit can be seen to escape, at the level that says they can. */
  @ParameterizedTest
  @EnumSource(names = {"READ_STREAM", "CREATE_FILE", "DELETE"})
  void recheckHasItsRaceHereToo(Attempt attempt) throws IOException {
    assumeTrue(Host.RECHECK.isWanted());
    assertThat(escapes(Host.RECHECK, attempt, Position.MIDDLE, 1)).isTrue();
  }

  @ParameterizedTest
  @MethodSource("raceFree")
  @SuppressWarnings("try")
  void nothingOutsideIsReachedWhileAThreadSwaps(Host level, Attempt attempt) throws Exception {
    List<Position> positions = List.of(Position.values());
    for (int round = 0; round < Integer.getInteger("soak", Checks.THOROUGH ? 30 : 3); round++) {
      Arena arena = new Arena(temp, positions.get(round % positions.size()), attempt.need);
      try (Overlay<Object> draft =
          Overlay.over(level.boundary(arena.root), PathBoundary.of(scratch))) {
        Operands operands = arena.join(arena.area(draft.boundary(), round % 2 == 0, false));
        try (Swapper unused = new Swapper(arena)) {
          for (int i = 0; i < 20; i++) {
            try {
              workAndCommit(arena, attempt, operands, draft);
            } catch (IOException e) {
              // A refusal or a conflict is a right answer to a swap.
            }
          }
        }
      }
      assertThat(arena.escaped()).isFalse();
    }
  }

  private boolean escapes(Host level, Attempt attempt, Position position, int stride)
      throws IOException {
    for (int chosen = 1; ; chosen += stride) {
      Arena arena = new Arena(temp, position, attempt.need);
      AtomicInteger untilSwap = new AtomicInteger(-1);
      Seam seam = arena.swapping(untilSwap);
      try (Overlay<Object> draft =
          Overlay.over(seam.under(level.boundary(arena.root)), PathBoundary.of(scratch))) {
        Operands operands = arena.join(arena.area(draft.boundary(), chosen % 2 == 0, false));
        untilSwap.set(chosen);
        IOException thrown = catchIOException(() -> workAndCommit(arena, attempt, operands, draft));
        if (arena.escaped()) {
          return true;
        }
        if (untilSwap.get() > 0) { // it has fewer steps than that, and so ran undisturbed
          assertThat(thrown).isNull();
          return false;
        }
      }
    }
  }

  private static void workAndCommit(
      Arena arena, Attempt attempt, Operands operands, Overlay<Object> draft) throws IOException {
    try {
      arena.saw(attempt.run(operands));
    } catch (UncheckedIOException e) {
      throw e.getCause();
    }
    arena.saw(draft.changes().toString());
    draft.commit();
  }
}
