package dev.strictpath.mount;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.strictpath.Enforcement;
import dev.strictpath.PathBoundary;
import dev.strictpath.testing.Arena;
import dev.strictpath.testing.Arena.Position;
import dev.strictpath.testing.Attempt;
import dev.strictpath.testing.Attempt.Need;
import dev.strictpath.testing.Spot;
import dev.strictpath.testing.Swapper;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.DirectoryIteratorException;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** The race suite, with the JDK's own unconfined calls on a mount of the arena. */
class RaceCases extends Mounted {
  private static final int ATTEMPTS = 200;
  private static final int PATIENCE = 200_000;

  static Stream<Attempt> attempts() {
    return Stream.of(Attempt.values()).filter(Attempt::isInFiles);
  }

  @ParameterizedTest
  @MethodSource("attempts")
  void nothingOutsideIsReached(Attempt attempt) throws Exception {
    assumeTrue(boundary.enforcement() == Enforcement.KERNEL);
    for (Position position : Position.values()) {
      race(attempt, position);
    }
  }

  private void race(Attempt attempt, Position position) throws Exception {
    Arena arena = new Arena(top, position, attempt.need);
    boolean nested = position == Position.NESTED;
    PathBoundary<Object> whole = PathBoundary.of(arena.root);
    Path nest = nested ? mnt : mnt.resolve("nest");
    Attempt.Operands operands =
        new Attempt.Operands(
            new Spot(null, nest.resolve("mid/x")),
            new Spot(null, nest.resolve(attempt.need == Need.NOTHING ? "mid/x/a/b" : "")),
            new Spot(null, nest.resolve("source")),
            new Spot(null, nest.resolve("free")));
    Mount mount = mount(nested ? whole.join("nest").asBoundary() : whole);
    int good = 0;
    int failed = 0;
    try (Swapper swapper = new Swapper(arena)) {
      for (int i = 0;
          i < ATTEMPTS
              || (i < PATIENCE && (good == 0 || (failed == 0 && position != Position.LAST)));
          i++) {
        try {
          arena.saw(attempt.run(operands));
          good++;
        } catch (IOException | UncheckedIOException | DirectoryIteratorException e) {
          failed++;
        }
        if (attempt.reshapes) {
          swapper.restoreArena();
        }
      }
    }
    mount.close();

    assertThat(arena.escaped()).as("escaped at " + position).isFalse();
    assertThat(good).as("successes at " + position).isPositive();
  }
}
