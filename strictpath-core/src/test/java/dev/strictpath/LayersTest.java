package dev.strictpath;

import static dev.strictpath.testing.Checks.snapshot;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Each layer knows only those below it, and operations reach files only by the seam. */
class LayersTest {
  private static final Path PUBLIC = Path.of("src/main/java/dev/strictpath");
  private static final Path INTERNAL = PUBLIC.resolve("internal");
  private static final List<String> LAYERS =
      List.of(
          "parse", "resolve", "sys", "io", "ops", "cache", "policy", "engine", "nio", "undo",
          "formats", "tasks", "door");
  private static final List<String> LEVELS = List.of("kernel", "handle", "recheck", "store");

  @Test
  void everyInternalClassIsInALayer() {
    assertThat(INTERNAL.toFile().list()).containsExactlyInAnyOrderElementsOf(LAYERS);
  }

  @Test
  void noLayerNamesAHigherOne() throws IOException {
    for (int i = 0; i < LAYERS.size(); i++) {
      for (String higher : LAYERS.subList(i + 1, LAYERS.size())) {
        assertThat(matching(INTERNAL.resolve(LAYERS.get(i)), "internal\\." + higher)).isEmpty();
      }
    }
  }

  @Test
  void noLayerKnowsTheHandlesOrTheFeatures() throws IOException {
    assertThat(
            matching(INTERNAL, "strictpath\\.(archive|http|mount|overlay|process|roots|sqlite)\\b"))
        .isEmpty();
    assertThat(
            matching(
                INTERNAL,
                "strictpath\\.((Validated|Strict|Virtual)Path|PathBoundary|VirtualRoot)\\b"))
        .containsExactly("door/Door.java");
  }

  @Test
  void thePublicPackageHoldsOnlyPublicTypes() throws IOException {
    assertThat(matching(PUBLIC, "(?m)^(final |abstract )?(class|record|interface|enum) "))
        .isNotEmpty()
        .allMatch(file -> file.contains("/"));
  }

  @Test
  void onlyTheChoiceOfALevelNamesOne() throws IOException {
    for (String level : LEVELS) {
      assertThat(matching(PUBLIC, "import .*internal\\.io\\." + level))
          // A child process and a mount use the kernel's descriptors, whatever the level is.
          .filteredOn(file -> !(level.equals("kernel") && file.matches("(process|mount)/.*")))
          .containsExactly("internal/engine/Levels.java");
    }
  }

  @Test
  void onlyFeaturesUseTheDoorAndNoneUsesTheViewsInsides() throws IOException {
    assertThat(matching(PUBLIC, "import .*internal\\.door"))
        .isNotEmpty()
        .allMatch(file -> file.contains("/") && !file.startsWith("internal/"));
    assertThat(matching(PUBLIC, "import .*internal\\.nio"))
        .isNotEmpty()
        .allMatch(file -> !file.contains("/") || file.startsWith("internal/nio/"));
    assertThat(matching(INTERNAL.resolve("nio"), "(?m)^public "))
        .containsExactlyInAnyOrder("ViewProvider.java", "Views.java");
    assertThat(
            matching(
                PUBLIC, "import dev.strictpath.(archive|http|mount|overlay|process|roots|sqlite)"))
        .allMatch(file -> file.contains("/"));
  }

  @Test
  void onlySysReachesNativeCode() throws IOException {
    assertThat(
            matching(PUBLIC, "com\\.sun\\.jna|java\\.lang\\.foreign|static native |\\bBinding\\b"))
        .isNotEmpty()
        .allMatch(file -> file.startsWith("internal/sys/"));
  }

  @Test
  void onlyTheGateAsksForAShortcut() throws IOException {
    assertThat(matching(PUBLIC, "(?<!call)\\.shortcuts\\(\\)"))
        .containsExactlyInAnyOrder(
            "internal/engine/Call.java",
            "internal/engine/Scope.java",
            // These two hand them on to the gate.
            "internal/policy/MeteredTree.java",
            "overlay/DraftShortcuts.java");
  }

  @Test
  void theFormatsKnowNoFileSystem() throws IOException {
    assertThat(
            matching(
                INTERNAL.resolve("formats"),
                "internal\\.(resolve|sys|io|policy|engine|nio|undo)\\.|ops\\.Site"))
        .isEmpty();
    assertThat(
            matching(PUBLIC.resolve("archive"), "import .*(commons\\.compress|tukaani|util\\.zip)"))
        .isEmpty();
  }

  @Test
  void testsSitInThePackageOfWhatTheyTestAndFixturesApart() throws IOException {
    Path tests = Path.of("src/test/java/dev/strictpath");
    for (String file : matching(tests, "")) {
      boolean fixture = file.startsWith("testing/");
      assertThat(
              fixture
                  ? !file.endsWith("Test.java")
                  : Files.isDirectory(PUBLIC.resolve(file).getParent()))
          .as(file)
          .isTrue();
    }
    assertThat(matching(tests, "import (static )?dev\\.strictpath\\..*Test\\b")).isEmpty();
  }

  @Test
  void onlyPolicyKnowsWhatARuleSaysOrWhetherATreeIsMetered() throws IOException {
    assertThat(
            matching(
                PUBLIC,
                "Metered|Ledger|(?<!builder\\(\\))\\.(limits|filter|readOnly|denies\\w+|maxDepth)\\(\\)[^;]"))
        .isNotEmpty()
        .allMatch(file -> file.startsWith("internal/policy/"));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "parse",
        "ops",
        "cache",
        "policy",
        "engine",
        "nio",
        "undo",
        "formats",
        "tasks",
        "door",
        "../overlay"
      })
  void layerCallsNoFileApi(String layer) throws IOException {
    assertThat(
            matching(
                INTERNAL.resolve(layer), "\\bFiles\\.\\w+\\(|FileChannel\\.open|\\.toRealPath"))
        .isEmpty();
  }

  /** Returns the sources below {@code directory} in which {@code pattern} is found. */
  private static List<String> matching(Path directory, String pattern) throws IOException {
    Map<String, String> sources = snapshot(directory);
    assertThat(sources).isNotEmpty();
    Predicate<String> found = Pattern.compile(pattern).asPredicate();
    return sources.keySet().stream().filter(file -> found.test(sources.get(file))).toList();
  }
}
