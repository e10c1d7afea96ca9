package dev.strictpath.internal.resolve;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.DynamicTest.dynamicTest;

import dev.strictpath.PathRejectedException;
import dev.strictpath.ValidatedPath;
import dev.strictpath.testing.Area;
import dev.strictpath.testing.Checks;
import dev.strictpath.testing.Host;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.NotDirectoryException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** The resolution rules as a table: {@code cases.tsv} on the tree in {@code tree.tsv}. */
@EnabledOnOs(OS.LINUX)
class ConformanceTest {
  private static final Pattern REPEAT = Pattern.compile("\\{([^{}*]+)\\*(\\d+)}");
  private static Path base;

  @BeforeAll
  static void buildTree(@TempDir Path temp) throws IOException {
    base = temp.toRealPath();
    for (String[] row : rows("tree.tsv")) {
      Path path = base.resolve(row[1]);
      Files.createDirectories(path.getParent());
      switch (row[0]) {
        case "dir" -> Files.createDirectories(path);
        case "file" -> Files.writeString(path, row[1]);
        case "fifo" -> Checks.shell(base, "mkfifo \"$1\"", row[1]);
        // Path.of would drop a target's trailing slash.
        default -> Checks.shell(base, "ln -s -- \"$1\" \"$2\"", expand(row[2]), row[1]);
      }
    }
  }

  @TestFactory
  List<DynamicTest> everyCaseAtEveryLevelInBothViews() throws IOException {
    List<DynamicTest> tests = new ArrayList<>();
    for (Host level : Host.levels()) {
      for (String[] row : rows("cases.tsv")) {
        tests.add(
            dynamicTest(level + " strict " + row[1], () -> check(level, false, row[1], row[2])));
        tests.add(
            dynamicTest(level + " virtual " + row[1], () -> check(level, true, row[1], row[3])));
      }
    }
    assertThat(tests).hasSize(3 * 242);
    return tests;
  }

  private static void check(Host level, boolean virtual, String input, String expected)
      throws IOException {
    Area area = new Area(level.boundary(base.resolve("alias")), virtual);
    String answer;
    try {
      ValidatedPath<Object> path = area.join(expand(input)).typed();
      answer = "/" + path.relativePath();
      if (path.isRegularFile()) {
        assertThat(path.readString()).isEqualTo("root" + answer);
      }
    } catch (PathRejectedException e) {
      answer = e.kind().name();
      if (!virtual) {
        assertThat(e).hasNoCause().hasMessageNotContaining(base.toString());
      }
    } catch (NotDirectoryException e) {
      answer = "NOT_DIRECTORY";
    }
    assertThat(answer).as("%s at %s", input, level).isEqualTo(expand(expected));
  }

  private static String expand(String text) {
    return REPEAT
        .matcher(text)
        .replaceAll(match -> match.group(1).repeat(Integer.parseInt(match.group(2))))
        .replace("{EMPTY}", "")
        .replace("{NUL}", "\0")
        .replace("{LF}", "\n")
        .replace("{ROOT}", base + "/root")
        .replace("{ALIAS}", base + "/alias")
        .replace("{BASE}", base.toString());
  }

  private static List<String[]> rows(String name) throws IOException {
    try (InputStream in = ConformanceTest.class.getResourceAsStream("/conformance/" + name)) {
      return new String(in.readAllBytes(), UTF_8)
          .lines()
          .skip(1)
          .map(line -> line.split("\t", -1))
          .toList();
    }
  }
}
