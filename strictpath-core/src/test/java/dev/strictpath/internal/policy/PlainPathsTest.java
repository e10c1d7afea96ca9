package dev.strictpath.internal.policy;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The shortcut over a whole path says yes only where the globs do, name by name. */
@DisabledOnOs(OS.WINDOWS)
class PlainPathsTest {
  private static final List<String> NAMES =
      List.of(
          "a", "b", "A", "ab", ".a", "a.", "a ", "a. ", "a.b", "k", "k\u200d", "..data", "..a",
          "x");
  private static final List<String> PARTS =
      List.of("a", "b", "B", "k", "*", "**", "?", "a*", "*.b", ".*", "[ab]", "{a,k}");

  @ParameterizedTest
  @ValueSource(strings = {"/", "/r", "/a/b"})
  void agreesOnRandomGlobsAndPaths(String top) {
    Path root = Path.of(top);
    Random random = new Random(top.length());
    int permitted = 0;
    for (int i = 0; i < 300; i++) {
      List<String> denied = List.of(pick(PARTS, random), pick(PARTS, random));
      Filter filter = Filter.of(i % 10 == 0 ? List.of("a/**") : null, denied);
      for (int j = 0; j < 100; j++) {
        Path location = root.resolve(pick(NAMES, random));
        if (filter.plainlyPermits(root, location)) {
          permitted++;
          assertThat(filter.from(root, location, directory -> true).access())
              .as("%s under %s", location, denied)
              .isEqualTo(Filter.Access.FULL);
        }
      }
    }
    assertThat(permitted).isGreaterThan(3000);
  }

  private static String pick(List<String> parts, Random random) {
    return String.join(
        "/", random.ints(1 + random.nextInt(3), 0, parts.size()).mapToObj(parts::get).toList());
  }
}
