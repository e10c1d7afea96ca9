package dev.strictpath.internal.resolve;

import static org.assertj.core.api.Assertions.assertThat;

import dev.strictpath.PathBoundary;
import dev.strictpath.PathRejectedException;
import dev.strictpath.SoftCanonicalizer;
import dev.strictpath.testing.Area;
import dev.strictpath.testing.Host;
import dev.strictpath.testing.RandomTrees;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Random trees of links, with the kernel as the judge of where a path leads. */
@EnabledOnOs(OS.LINUX)
class RandomTreesTest {

  @TempDir Path temp;

  static IntStream seeds() {
    return IntStream.range(0, 16);
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void everyLevelAgreesWithTheKernel(int seed) throws IOException {
    Random random = new Random(seed);
    // Nested, so that links which lead out still end in this test's own folder.
    Path root = Files.createDirectories(temp.toRealPath().resolve("x/x/x/x/x/root"));
    RandomTrees.grow(root, root, random, 0);
    List<PathBoundary<Object>> levels = new ArrayList<>();
    for (Host level : Host.levels()) {
      levels.add(level.boundary(root));
    }
    int reached = 0;
    for (int i = 0; i < 300; i++) {
      String input = RandomTrees.text(random, 5);
      for (boolean virtual : List.of(false, true)) {
        List<String> answers =
            levels.stream().map(level -> answer(new Area(level, virtual), input)).toList();
        assertThat(answers).as(input).containsOnly(answers.get(0));
        assertThat(answers.get(0)).as(input).doesNotContain("..");
      }
      String strict = answer(new Area(levels.get(0), false), input);
      if (!strict.startsWith("/")) {
        // The kernel is only asked about paths that stay inside. It must not reach one that we
        // fail.
        assertThat(!strict.equals("ESCAPE") && Files.exists(root.resolve(input)))
            .as(input)
            .isFalse();
        continue;
      }
      assertThat(answer(new Area(levels.get(0), true), input)).as(input).isEqualTo(strict);
      reached += compareWithKernel(root.resolve(input), root, strict) ? 1 : 0;
    }
    assertThat(reached).isPositive();
  }

  private static boolean compareWithKernel(Path path, Path root, String answer) throws IOException {
    Path ours = Path.of(root + answer);
    if (Files.exists(path)) {
      assertThat(ours)
          .as("%s", path)
          .isEqualTo(path.toRealPath())
          .isEqualTo(SoftCanonicalizer.canonicalize(path));
      return true;
    }
    try {
      Files.writeString(path, "probe");
    } catch (NoSuchFileException e) {
      return false; // the kernel stops at a missing directory
    }
    assertThat(ours).as("%s", path).isEqualTo(path.toRealPath());
    Files.delete(ours);
    return false;
  }

  private static String answer(Area area, String input) {
    try {
      return "/" + area.join(input).relativePath();
    } catch (PathRejectedException e) {
      return e.kind().name();
    } catch (IOException e) {
      return e.getClass().getSimpleName();
    }
  }
}
