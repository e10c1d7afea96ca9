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
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** The race suite, with the JDK's own unconfined calls on a mount of the arena. */
class RaceCases extends Mounted {
  private static final int ATTEMPTS = 200;
  private static final int PATIENCE = 200_000;

  static Stream<Attempt> attempts() {
    return Stream.of(Attempt.values()).filter(Attempt::isInFiles);
  }

  private interface Step {
    String run(Attempt.Operands on) throws IOException;
  }

  @ParameterizedTest
  @MethodSource("attempts")
  void nothingOutsideIsReached(Attempt attempt) throws Exception {
    race(attempt.need, attempt.reshapes, attempt::run);
  }

  /** Only a mount has this operation. */
  @Test
  void noDirectoryOutsideGetsTheStickyBit() throws Exception {
    race(
        Need.DIRECTORY,
        false,
        on -> Files.setAttribute(on.x().view(), "unix:mode", 01755).toString());
  }

  private void race(Need need, boolean reshapes, Step step) throws Exception {
    assumeTrue(boundary.enforcement() == Enforcement.KERNEL);
    for (Position position : Position.values()) {
      race(need, reshapes, step, position);
    }
  }

  private void race(Need need, boolean reshapes, Step step, Position position) throws Exception {
    Arena arena = new Arena(top, position, need);
    boolean nested = position == Position.NESTED;
    PathBoundary<Object> whole = PathBoundary.of(arena.root);
    Path nest = nested ? mnt : mnt.resolve("nest");
    Attempt.Operands operands =
        new Attempt.Operands(
            new Spot(null, nest.resolve("mid/x")),
            new Spot(null, nest.resolve(need == Need.NOTHING ? "mid/x/a/b" : "")),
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
          arena.saw(step.run(operands));
          good++;
        } catch (IOException | UncheckedIOException | DirectoryIteratorException e) {
          failed++;
        }
        if (reshapes) {
          swapper.restoreArena();
        }
      }
    }
    mount.close();

    assertThat(arena.escaped()).as("escaped at " + position).isFalse();
    assertThat(good).as("successes at " + position).isPositive();
  }
}
