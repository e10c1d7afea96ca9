package dev.strictpath.overlay;

import static java.nio.file.StandardCopyOption.REPLACE_EXISTING;
import static java.nio.file.StandardOpenOption.APPEND;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.collect.MapDifference;
import com.google.common.collect.Maps;
import dev.strictpath.PathBoundary;
import dev.strictpath.StrictPath;
import dev.strictpath.testing.Checks;
import dev.strictpath.testing.Host;
import java.io.IOException;
import java.nio.file.FileSystem;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** A draft and a plain twin, on file systems where two spellings are one name. */
class OverlayCaseTest {
  private static final int TREES = Checks.THOROUGH ? 500 : 20;
  private static final List<String> NAMES = List.of("a", "A", "b", "B");

  @ParameterizedTest
  @EnumSource(names = {"JIMFS_MAC", "JIMFS_WINDOWS"})
  void aDraftIgnoresCaseAsItsBaseDoes(Host host, @TempDir Path temp) throws IOException {
    for (int seed = 0; seed < TREES; seed++) {
      Path top = host.base(temp);
      try (FileSystem closing = top.getFileSystem()) {
        play(host, closing.getPath(top.toString()), seed);
      }
    }
  }

  private static void play(Host host, Path top, int seed) throws IOException {
    Random random = new Random(seed);
    PathBoundary<Object> base = host.boundary(top.resolve("base"));
    PathBoundary<Object> twin = host.boundary(top.resolve("twin"));
    for (int i = 0; i < 20; i++) {
      Step step = Step.random(random);
      step.on(base);
      step.on(twin);
    }
    Map<String, String> before = Checks.snapshot(top.resolve("base"));
    List<Step> steps = new ArrayList<>();
    try (Overlay<Object> draft = Overlay.over(base)) {
      for (int i = 0; i < 20; i++) {
        Step step = Step.random(random);
        steps.add(step);
        assertThat(step.on(draft.boundary()))
            .as("seed %d: %s, %s", seed, before, steps)
            .isEqualTo(step.on(twin));
        if (i == 10) {
          draft.rollBack(draft.snapshot());
        }
      }
      Map<String, String> after = Checks.snapshot(top.resolve("twin"));
      String story = "seed %d: %s, %s".formatted(seed, before, steps);
      assertThat(Checks.snapshot(draft.boundary().root().toPath())).as(story).isEqualTo(after);
      assertThat(draft.changes()).as(story).hasSameElementsAs(changes(before, after));
      draft.commit();
      assertThat(Checks.snapshot(top.resolve("base"))).as(story).isEqualTo(after);
    }
  }

  private static List<Change> changes(Map<String, String> before, Map<String, String> after) {
    MapDifference<String, String> difference = Maps.difference(before, after);
    List<Change> changes = new ArrayList<>();
    Map.of(
            Change.Kind.ADDED, difference.entriesOnlyOnRight(),
            Change.Kind.DELETED, difference.entriesOnlyOnLeft(),
            Change.Kind.MODIFIED, difference.entriesDiffering())
        .forEach((kind, paths) -> paths.forEach((path, x) -> changes.add(new Change(path, kind))));
    return changes;
  }

  private record Step(String verb, String path, String other) {
    private static final List<String> VERBS =
        List.of("write", "append", "read", "mkdir", "delete", "move", "replace", "copy");

    static Step random(Random random) {
      return new Step(VERBS.get(random.nextInt(VERBS.size())), path(random), path(random));
    }

    private static String path(Random random) {
      String name = NAMES.get(random.nextInt(NAMES.size()));
      return random.nextInt(3) > 0 ? name : name + "/" + path(random);
    }

    String on(PathBoundary<Object> boundary) {
      try {
        StrictPath<Object> entry = boundary.join(path);
        switch (verb) {
          case "write" -> entry.writeString(other);
          case "append" -> entry.writeString(other, APPEND);
          case "mkdir" -> entry.createDirectories();
          case "delete" -> entry.deleteRecursively();
          case "move" -> entry.moveTo(boundary.join(other));
          case "replace" -> entry.moveTo(boundary.join(other), REPLACE_EXISTING);
          case "copy" -> entry.copyTo(boundary.join(other), REPLACE_EXISTING);
          default -> {
            return entry.readString();
          }
        }
        return "done";
      } catch (IOException e) {
        return e.getClass().getSimpleName();
      }
    }

    @Override
    public String toString() {
      return verb + " " + path + " " + other;
    }
  }
}
