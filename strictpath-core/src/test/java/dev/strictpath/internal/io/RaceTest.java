package dev.strictpath.internal.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import dev.strictpath.PathRejectedException;
import dev.strictpath.testing.Area;
import dev.strictpath.testing.Arena;
import dev.strictpath.testing.Arena.Position;
import dev.strictpath.testing.Attempt;
import dev.strictpath.testing.Attempt.Operands;
import dev.strictpath.testing.Checks;
import dev.strictpath.testing.Host;
import dev.strictpath.testing.Swapper;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** Every operation, while another thread swaps a name on its path for a link to the outside. */
@EnabledOnOs(OS.LINUX)
class RaceTest {
  /** For each operation and level, shared among the positions and views. */
  private static final int ATTEMPTS = Integer.getInteger("soak", Checks.THOROUGH ? 300 : 30);

  /** Ends a race that never gets the outcomes it waits for. */
  private static final int PATIENCE = 2_000_000;

  @TempDir Path temp;
  long succeeded;
  long refused;

  static Stream<Arguments> raceFree() {
    return Stream.of(Host.KERNEL, Host.DIRECTORY_HANDLE)
        .filter(Host::isWanted)
        .flatMap(
            level ->
                Stream.of(Attempt.values())
                    .filter(attempt -> attempt.isRaceFreeAt(level))
                    .flatMap(
                        attempt -> clients(attempt).map(nio -> arguments(level, attempt, nio))));
  }

  static Stream<Boolean> clients(Attempt attempt) {
    return attempt.isInFiles() ? Stream.of(false, true) : Stream.of(false);
  }

  @BeforeAll
  static void needsAWholeJdk() throws IOException {
    Checks.assumeSecureStreams();
  }

  @Test
  @SuppressWarnings("try")
  void normalizeAndStartsWithEscapes() throws Exception {
    Arena arena = new Arena(temp, Position.MIDDLE, Attempt.Need.FILE);
    String seen = "";
    try (Swapper unused = new Swapper(arena)) {
      for (int i = 0; i < PATIENCE && !seen.equals(Arena.SECRET); i++) {
        Path file = arena.root.resolve("nest/mid/x").normalize();
        seen = file.startsWith(arena.root) ? Files.readString(file) : "";
      }
    }
    assertThat(seen).isEqualTo(Arena.SECRET);
  }

  @ParameterizedTest
  @MethodSource("raceFree")
  void nothingOutsideIsReached(Host level, Attempt attempt, boolean nio) throws Exception {
    assumeTrue(Checks.THOROUGH || level == Host.KERNEL, "in the thorough profile");
    for (Position position : Position.values()) {
      race(level, attempt, position, false, nio);
      if (Checks.THOROUGH || position == Position.MIDDLE) {
        race(level, attempt, position, true, nio);
      }
    }
    if (Integer.getInteger("soak") != null) {
      System.out.printf(
          "%s %s%s: %d succeeded, %d failed, none escaped%n",
          level, attempt, nio ? " by Files" : "", succeeded, refused);
    }
  }

  private void race(Host level, Attempt attempt, Position position, boolean virtual, boolean nio)
      throws Exception {
    Arena arena = new Arena(temp, position, attempt.need);
    Area area = arena.area(level.boundary(arena.root), virtual, nio);
    Operands held = arena.join(area);
    int good = 0;
    // Deleting or moving the link itself is a success, so the last name need not cause a failure.
    boolean disturbed = position == Position.LAST;
    int count = 0;
    try (Swapper swapper = new Swapper(arena)) {
      for (; count <= ATTEMPTS / 6 || (count < PATIENCE && (good == 0 || !disturbed)); count++) {
        boolean done = false;
        try {
          arena.saw(attempt.run(count % 8 == 7 && !nio ? arena.join(area) : held));
          done = true;
          good++;
        } catch (IOException | UncheckedIOException e) {
          // The file system resolves each call anew, so a virtual root clamps the link to nothing.
          disturbed |=
              e instanceof PathRejectedException || (nio && e instanceof NoSuchFileException);
          assertThat(e.getMessage()).doesNotContain(arena.root.toString());
        }
        if (attempt.reshapes && (done || count % 16 == 0)) {
          swapper.restoreArena();
        }
      }
    }
    String label = position + (virtual ? ", virtual" : ", strict");
    assertThat(arena.escaped()).as("escaped at " + label).isFalse();
    assertThat(good).as("successes at " + label).isPositive();
    assertThat(disturbed).as("met the link at " + label).isTrue();
    succeeded += good;
    refused += count - good;
  }
}
