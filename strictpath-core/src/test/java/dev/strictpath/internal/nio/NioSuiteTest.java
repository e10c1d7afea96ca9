package dev.strictpath.internal.nio;

import static org.assertj.core.api.Assertions.assertThat;

import dev.strictpath.testing.Child;
import dev.strictpath.testing.app.NioSuite;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.FutureTask;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** The niotest suite, in JVMs of its own: it needs JUnit 4 and an AssertJ of its time. */
@EnabledOnOs(OS.LINUX)
class NioSuiteTest {
  /** What only the view fails. {@code docs/file-system.md} gives each reason. */
  private static final Set<String> DIFFERENCES =
      Set.of(
          "testGetSymLinkTarget",
          "testMoveSymLinkFileTestContent",
          "testReadChannelOfDirDoesNotThrow",
          "testCreateDirOfMaxPathWorks",
          "testMaxPathCopyWorks",
          "testMaxPathHardLinkWorks",
          "testMaxPathMoveWorks",
          "testWriteToMaxPathWorks");

  /**
   * These wait a set time for a clock or a watcher, so either run can fail them on a busy machine.
   */
  private static final Pattern TIMED = Pattern.compile("Watch|Time|Key");

  @Test
  @EnabledIfSystemProperty(named = "thorough", matches = "true")
  void theViewFailsOnlyWhatTheDefaultFileSystemDoesOrTheDocsList(@TempDir Path temp)
      throws Exception {
    FutureTask<Map<String, String>> usual = new FutureTask<>(() -> failures(temp, "default"));
    new Thread(usual).start();
    for (String on : List.of("view", "toPath")) {
      Map<String, String> view = failures(temp, on);
      view.keySet().removeAll(usual.get().keySet());
      if (view.keySet().stream().anyMatch(TIMED.asPredicate())) {
        view.keySet().retainAll(failures(temp, on).keySet());
      }
      if (on.equals("toPath")) { // it expects two roots to have one text
        assertThat(view.remove("testCompareToDifferentFSPathSameToStringButDifferent")).isNotNull();
      }
      assertThat(view).as(on).containsOnlyKeys(DIFFERENCES);
    }
  }

  private static Map<String, String> failures(Path temp, String on) throws IOException {
    String classPath =
        "target/niotest/assertj-core.jar"
            + File.pathSeparator
            + Child.classPathWithout("assertj-core");
    // The longest path fails only where the root's host path is longer than the text that stands
    // for it, and the random part of a temporary name varies in length.
    String playground = Files.createTempDirectory(temp, on + "-".repeat(64)).toString();
    String output =
        Child.run(
                Child.java(
                    "--enable-native-access=ALL-UNNAMED",
                    "-cp",
                    classPath,
                    NioSuite.class.getName(),
                    playground,
                    on))
            .output();
    Matcher counts = Pattern.compile("606 tests, (\\d+) do not apply, (\\d+) fail").matcher(output);
    assertThat(counts.find()).as(output).isTrue();
    assertThat(Integer.parseInt(counts.group(1)) + Integer.parseInt(counts.group(2)))
        .as(output)
        .isLessThan(130);
    System.out.println("niotest, " + on + ": " + counts.group());
    Map<String, String> failures = new TreeMap<>();
    Pattern.compile("(?m)^failed (\\w+) (.{0,300})")
        .matcher(output)
        .results()
        .forEach(found -> failures.put(found.group(1), found.group(2)));
    return failures;
  }
}
