package dev.strictpath.internal.nio;

import static dev.strictpath.testing.Checks.put;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.strictpath.PathBoundary;
import dev.strictpath.PathRejectedException;
import dev.strictpath.Policy;
import dev.strictpath.overlay.Overlay;
import dev.strictpath.testing.Checks;
import java.io.File;
import java.io.IOException;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.nio.file.PathMatcher;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.regex.PatternSyntaxException;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The text of a path from {@code toPath()}, and the patterns that match it. */
class PathTextTest {
  private static final String PREFIX = "/dev/null/strictpath-text-is-not-a-host-path";

  @TempDir Path temp;
  PathBoundary<Object> boundary;
  Path top;
  FileSystem view;

  @BeforeEach
  void open() throws IOException {
    put(temp.resolve("root/d/f"), "F");
    boundary = PathBoundary.of(temp.resolve("root"));
    top = boundary.root().toPath();
    view = top.getFileSystem();
  }

  @Test
  void everyDerivedPathHasThePrefixAndIsParsedBack() throws IOException {
    Path file = boundary.join("d/f").toPath();
    List<Path> derived =
        new ArrayList<>(
            List.of(
                file,
                file.getParent(),
                file.getRoot(),
                file.toRealPath(),
                file.resolveSibling("/x"),
                file.getFileName().toAbsolutePath(),
                Path.of(file.toUri()),
                view.getPath("/d"),
                file.resolve(boundary.asFileSystem().getPath("/d")),
                Path.of(file.getFileName().toUri()),
                top.resolve(file.toString().substring(1))));
    view.getRootDirectories().forEach(derived::add);
    try (Stream<Path> walk = Files.walk(top)) {
      walk.forEach(derived::add);
    }
    Random random = new Random(1);
    for (int i = 0; i < 2000; i++) {
      derived.add(top.resolve(join(random, "/", 12, "a", "..", "..", ".", "_", "..\\..", "a..")));
    }
    for (Path path : derived) {
      String text = path.toString();
      assertThat(text).startsWith(PREFIX).doesNotContain(temp.getFileName().toString());
      assertThat((Object) view.getPath(text)).isEqualTo(path);
      assertThat((Object) Path.of(path.toUri())).isEqualTo(path).hasToString(text);
      for (String read : List.of(text, text.replace('\\', '/'), path.toUri().getPath())) {
        assertThat(boundary.asFileSystem().getPath(read).normalize().toString()).startsWith(PREFIX);
      }
    }
  }

  @Test
  void nothingCanBeMadeAtTheText() throws IOException {
    File text = new File(boundary.join("d/f").toPath().toString());
    assertThat(text.exists() || text.getParentFile().mkdirs()).isFalse();
    assertThatThrownBy(text::createNewFile).isInstanceOf(IOException.class);
  }

  @Test
  void theTextTellsDirectoriesApartAndIsOfNoUseInAnother() throws IOException {
    assertThat((Object) PathBoundary.of(temp.resolve("root")).toVirtual().root().toPath())
        .hasToString(top.toString());
    try (Overlay<Object> draft = Overlay.over(boundary)) {
      for (PathBoundary<Object> other :
          List.of(PathBoundary.of(temp), boundary.join("d").asBoundary(), draft.boundary())) {
        assertThatThrownBy(() -> top.resolve(other.join("f").toPath().toString()))
            .isInstanceOf(InvalidPathException.class)
            .hasMessageContaining("another root");
      }
    }
  }

  @Test
  void aBoundaryOnSuchAPathKeepsItsRules() throws IOException {
    PathBoundary<Object> inner =
        PathBoundary.of(top).restrict(Policy.builder().deny("d/key", "**/dev/**").build());
    assertThat(inner.join("d/f").readString()).isEqualTo("F");
    Checks.assertRefused(PathRejectedException.Kind.DENIED, () -> inner.join("d/key"));
  }

  @Test
  void aPatternSeesThePrefixOnlyIfItHasIt() throws IOException {
    Path file = boundary.join("d/f").toPath();
    for (String pattern :
        List.of("glob:/d/*", "glob:**/f", "glob:" + file.getParent() + "/*", "regex:/d/.")) {
      assertThat(view.getPathMatcher(pattern).matches(file)).as(pattern).isTrue();
    }
    assertThat(view.getPathMatcher("glob:**/dev/**").matches(file)).isFalse();
  }

  @Test
  void aGlobThatWouldBacktrackForeverFinishes() {
    for (FileSystem each : List.of(view, boundary.asFileSystem())) {
      PathMatcher matcher = each.getPathMatcher("glob:" + "*a".repeat(30) + "b");
      assertThat(matcher.matches(each.getPath("a".repeat(255)))).isFalse();
      assertThat(matcher.matches(each.getPath("a".repeat(254) + "b"))).isTrue();
    }
  }

  @Test
  void globsMatchWhatTheJdksDo() {
    Checks.assumePosix();
    Random random = new Random(2);
    int matched = 0;
    for (int i = 0; i < 40_000; i++) {
      String pattern =
          "glob:"
              + join(
                  random,
                  "",
                  7,
                  "a b * ** **/ / . .. ? [ [ ] ] ! ^ - & { } , \\ [a-c] {a,}".split(" ", -1));
      PathMatcher theirs;
      try {
        theirs = FileSystems.getDefault().getPathMatcher(pattern);
      } catch (PatternSyntaxException e) {
        assertThatThrownBy(() -> view.getPathMatcher(pattern))
            .isInstanceOf(PatternSyntaxException.class);
        continue;
      }
      PathMatcher ours = view.getPathMatcher(pattern);
      for (int k = 0; k < 20; k++) {
        String text = join(random, "", 4, "a a a b / / . ] [ ! ^ - & , \\".split(" ", -1));
        boolean expected = theirs.matches(Path.of(text));
        assertThat(ours.matches(view.getPath(text)))
            .as("%s on %s", pattern, text)
            .isEqualTo(expected);
        matched += expected ? 1 : 0;
      }
    }
    assertThat(matched).isGreaterThan(10_000);
  }

  private static String join(Random random, String separator, int most, String... parts) {
    return Stream.generate(() -> parts[random.nextInt(parts.length)])
        .limit(random.nextInt(most + 1))
        .collect(Collectors.joining(separator));
  }
}
