package dev.strictpath.internal.resolve;

import static dev.strictpath.testing.Checks.link;
import static dev.strictpath.testing.Checks.paths;
import static dev.strictpath.testing.Checks.put;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.strictpath.BoundaryOptions;
import dev.strictpath.Enforcement;
import dev.strictpath.NameRules;
import dev.strictpath.PathBoundary;
import dev.strictpath.PathRejectedException;
import dev.strictpath.testing.Area;
import dev.strictpath.testing.Host;
import java.io.IOException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/**
 * The Jazzer target. The first byte picks the name rules, and the rest is the input, then after a
 * line feed the target of the link {@code z}.
 */
public final class JoinFuzzer {
  private static Path real;
  private static Path windows;

  private JoinFuzzer() {}

  public static void fuzzerInitialize() throws IOException {
    real = plant(Files.createTempDirectory(Path.of("target"), "fuzz").toRealPath());
    windows = plant(Host.JIMFS_WINDOWS.base(real));
  }

  public static void fuzzerTestOneInput(byte[] data) throws IOException {
    if (data.length == 0) {
      return;
    }
    BoundaryOptions options =
        BoundaryOptions.defaults()
            .withNameRules(List.of(NameRules.values()).get(Math.floorMod(data[0], 3)));
    String[] parts =
        new String(data, 1, data.length - 1, UTF_8)
            .replace("@", real.toString())
            .replace('#', '\ud800')
            .split("\n", 2);
    Files.deleteIfExists(real.resolve("z"));
    try {
      link(real.resolve("z"), parts.length > 1 ? parts[1] : "a");
    } catch (IOException | InvalidPathException impossible) {
      return;
    }
    for (boolean virtual : List.of(false, true)) {
      Set<String> answers = new HashSet<>();
      for (Enforcement level : Enforcement.values()) {
        System.setProperty("strictpath.enforcement", level.name());
        answers.add(answer(real, new Area(PathBoundary.of(real, options), virtual), parts[0]));
      }
      assertThat(answers).hasSize(1);
      answer(windows, new Area(PathBoundary.of(windows, options), virtual), parts[0]);
    }
    System.clearProperty("strictpath.enforcement");
    try {
      assertThat(paths(PathBoundary.of(windows).root().glob(parts[0])))
          .noneMatch(path -> path.contains(".."));
    } catch (PathRejectedException malformed) {
      // Anything else that is thrown is a finding.
    }
  }

  private static String answer(Path root, Area area, String input) throws IOException {
    Path location;
    try {
      location = area.join(input).typed().interopPath();
    } catch (FileSystemException e) {
      assertThat(e.getMessage()).doesNotContainPattern("\\p{Cc}");
      return e instanceof PathRejectedException refusal
          ? refusal.kind().name()
          : e.getClass().getName();
    }
    assertThat(location.startsWith(root)).as("%s is inside", location).isTrue();
    assertThat(location.normalize().toString()).isEqualTo(location.toString());
    for (Path step = location; !step.equals(root); step = step.getParent()) {
      assertThat(Files.isSymbolicLink(step)).as("%s is a link", step).isFalse();
    }
    boolean plain = root.equals(real) && !area.virtual() && !input.contains("\\");
    if (plain && Files.exists(root.resolve(input))) {
      assertThat(location.toString()).isEqualTo(root.resolve(input).toRealPath().toString());
    }
    return location.toString();
  }

  private static Path plant(Path base) throws IOException {
    Path root = put(base.resolve("root/a/b/f"), "").getParent().getParent().getParent();
    put(base.resolve("outside/f"), "");
    link(root.resolve("i"), "a/b");
    link(root.resolve("o"), "../outside");
    link(root.resolve("l"), "l");
    link(root.resolve("d"), "missing/x");
    link(root.resolve("a/u"), "..");
    link(root.resolve("a/r"), root.resolve("a/b/f").toString());
    return root;
  }
}
