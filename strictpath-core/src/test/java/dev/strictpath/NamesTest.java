package dev.strictpath;

import static dev.strictpath.testing.Checks.assertRefused;
import static dev.strictpath.testing.Checks.link;
import static dev.strictpath.testing.Checks.put;
import static dev.strictpath.testing.Checks.shell;
import static dev.strictpath.testing.Checks.snapshot;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.strictpath.PathRejectedException.Kind;
import dev.strictpath.testing.Checks;
import dev.strictpath.testing.Host;
import java.io.IOException;
import java.nio.file.FileSystem;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.NotDirectoryException;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class NamesTest {
  @TempDir Path temp;
  PathBoundary<Object> boundary;

  @BeforeEach
  void open() throws IOException {
    boundary = PathBoundary.create(temp.resolve("root"));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "",
        ".",
        "..",
        "a/b",
        "a\\b",
        "a/",
        "/a",
        "./a",
        "C:",
        "a\0",
        "\ud83d",
        "a\ude00b"
      })
  void joinNameTakesExactlyOneName(String text) {
    assertRefused(Kind.INVALID_NAME, () -> boundary.joinName(text));
    assertRefused(Kind.INVALID_NAME, () -> boundary.toVirtual().joinName(text));
    assertRefused(Kind.INVALID_NAME, () -> boundary.join("a").withFileName(text));
  }

  @ParameterizedTest
  @CsvSource({
    "d/a.tar.gz,gz,d/a.tar.md,d/a.tar",
    "d/.profile,'',d/.profile.md,d/.profile",
    "d.x/a,'',d.x/a.md,d.x/a"
  })
  void extensions(String text, String extension, String changed, String removed)
      throws IOException {
    StrictPath<Object> path = boundary.join(text);
    assertThat(path.extension()).isEqualTo(extension);
    assertThat(path.withExtension("md").relativePath()).isEqualTo(changed);
    assertThat(path.toVirtual().withExtension(".md").relativePath()).isEqualTo(changed);
    assertThat(path.withExtension("").relativePath()).isEqualTo(removed);
    assertRefused(Kind.INVALID_NAME, () -> path.withExtension("x/../y"));
  }

  @Test
  void theRootHasNoNameAndNoParent() {
    assertThat(boundary.root().fileName()).isEmpty();
    assertThat(boundary.root().parent()).isEmpty();
    assertThat(boundary.toVirtual().root()).hasToString("/");
    assertRefused(Kind.INVALID_NAME, () -> boundary.root().withFileName("sibling"));
    assertRefused(Kind.INVALID_NAME, () -> boundary.root().withExtension("bak"));
  }

  @Test
  void aPathJoinsFromItselfWithinItsBoundary() throws IOException {
    StrictPath<Object> path = boundary.join("a/b");
    assertThat(path.join("../c").relativePath()).isEqualTo("a/c");
    assertThat(path.joinName("c").parent()).contains(path);
    assertThat(path.toVirtual().join("/c")).hasToString("/c");
    assertThat(path.toVirtual().join("../../../c").toStrict()).isEqualTo(boundary.join("c"));
    assertThat(assertRefused(Kind.ESCAPE, () -> path.join("../../../c")))
        .hasMessage("a/b/../../../c: join: \"..\" leads outside the root");
    assertThat(path.startsWith(boundary.join("a"))).isTrue();
    assertThat(boundary.join("ab").startsWith(boundary.join("a"))).isFalse();
    assertThat(path)
        .hasSameHashCodeAs(boundary.join("a//b"))
        .isNotEqualTo(path.toVirtual())
        .isNotEqualTo(path.parent().orElseThrow());
    assertThat(path.changeMarker(String.class).boundary().root().interopPath())
        .isEqualTo(temp.resolve("root").toRealPath());
  }

  @Test
  void narrowingKeepsTheOptionsAndBothSpellings() throws IOException {
    put(temp.resolve("root/alice/f"), "");
    BoundaryOptions options = BoundaryOptions.defaults().withNameRules(NameRules.PORTABLE);
    PathBoundary<Object> all =
        PathBoundary.of(link(temp.resolve("alias"), "root").resolve("."), options);
    PathBoundary<Object> alice = all.joinName("alice").asBoundary();
    assertThat(alice.join(temp + "/alias/alice/f").relativePath()).isEqualTo("f");
    assertThat(alice.toVirtual().join("../../notes.txt")).hasToString("/notes.txt");
    assertRefused(Kind.ESCAPE, () -> alice.join("../bob"));
    assertRefused(Kind.ESCAPE, () -> alice.join(temp + "/alias/bob"));
    assertRefused(Kind.INVALID_NAME, () -> alice.join("NUL"));
    assertThatThrownBy(() -> all.join("bob").asBoundary()).isInstanceOf(NoSuchFileException.class);
    assertThatThrownBy(() -> alice.toVirtual().join("f").asRoot())
        .isInstanceOf(NotDirectoryException.class);
  }

  @Test
  void aRootMustBeADirectory() throws IOException {
    assertThatThrownBy(() -> VirtualRoot.of(temp.resolve("no")))
        .isInstanceOf(NoSuchFileException.class);
    Path file = put(temp.resolve("file"), "");
    assertThatThrownBy(() -> PathBoundary.of(file)).isInstanceOf(NotDirectoryException.class);
  }

  @Test
  @EnabledOnOs(OS.LINUX)
  void aRootBehindAProcessLinkIsRefused() throws IOException {
    Path through = Path.of("/proc/self/root" + temp.toRealPath());
    for (Path root : List.of(through, link(temp.resolve("indirect"), through.toString()))) {
      assertThatThrownBy(() -> PathBoundary.of(root))
          .hasMessageContaining("a process's link in /proc");
    }
  }

  @Test
  void nativeRulesKeepBackslashesAndDrives() throws IOException {
    Checks.assumePosix();
    PathBoundary<Object> posix =
        PathBoundary.of(temp, BoundaryOptions.defaults().withNameRules(NameRules.NATIVE));
    assertThat(posix.joinName("..\\a").fileName()).isEqualTo("..\\a");
    assertThat(posix.join("C:/a").relativePath()).isEqualTo("C:/a");
  }

  @Test
  void nativeRulesCannotSmuggleASeparatorIntoAZip() throws IOException {
    Path base = Host.ZIP.base(temp);
    try (FileSystem zip = base.getFileSystem()) {
      PathBoundary<Object> inner =
          PathBoundary.create(
              zip.getPath("/in"), BoundaryOptions.defaults().withNameRules(NameRules.NATIVE));
      assertRefused(Kind.ESCAPE, () -> inner.join("..\\out"));
    }
  }

  @Test
  void textForLogsIsEscapedAndBounded() throws IOException {
    Checks.assumePosix();
    assertThat(boundary.toVirtual().join("a\n\u001b\u0085\u2028\u202e\u2066\u200f😀é"))
        .hasToString("/a\\u000a\\u001b\\u0085\\u2028\\u202e\\u2066\\u200f😀é");
    assertThat(boundary.join("a\r").toString()).endsWith("root/a\\u000d");
    assertThat(assertRefused(Kind.TOO_LONG, () -> boundary.join("\n".repeat(5000))).getMessage())
        .doesNotContain("\n")
        .hasSizeLessThan(1400);
  }

  @ParameterizedTest
  @MethodSource("dev.strictpath.testing.Host#levels")
  @EnabledOnOs(OS.LINUX)
  void theLongestPathTheHostAllowsIsAccepted(Host level) throws IOException {
    PathBoundary<Object> root = level.boundary(temp);
    int room = 4095 - temp.toRealPath().toString().length() - 1;
    String longest =
        ("d".repeat(199) + "/").repeat((room - 1) / 200) + "f".repeat((room - 1) % 200 + 1);
    for (String prefix : List.of("", "x/../")) {
      assertThat(root.join(prefix + longest).relativePath()).isEqualTo(longest);
      assertRefused(Kind.TOO_LONG, () -> root.join(prefix + longest + "f"));
    }
    assertThat(root.join("./".repeat(2048)).relativePath()).isEmpty();
    root.join(longest).createParentDirectories();
    root.join(longest).writeString("x");
    assertThat(root.join(longest).readString()).isEqualTo("x");
  }

  @ParameterizedTest
  @MethodSource("dev.strictpath.testing.Host#levels")
  @EnabledOnOs(OS.LINUX)
  void namesThatAreNotTextStayUsable(Host level) throws IOException {
    put(temp.resolve("outside/secret"), "secret");
    Checks.shell(
        temp.resolve("root"),
        """
        d=$(printf 'd\\377+%%41'); mkdir "$d"; printf inside > "$d/$(printf 'f\\376')"
        ln -s "$d//" in; ln -s ../outside "$d.out"; ln -s "$d.out//secret" raw; ln -s ../outside out; ln -s out//secret text
        """);
    PathBoundary<Object> root = level.boundary(temp.resolve("root"));
    try (Stream<StrictPath<Object>> entries = root.join("in").list()) {
      StrictPath<Object> file = entries.findFirst().orElseThrow();
      assertThat(file.readString()).isEqualTo("inside");
      file.moveTo(root.join("in/plain"));
    }
    assertThat(root.join("in/plain").readString()).isEqualTo("inside");
    // A slash left on a name would make the kernel follow it.
    assertRefused(Kind.ESCAPE, () -> root.join("raw"));
    assertRefused(Kind.ESCAPE, () -> root.join("text"));
    level.boundary(temp).join("root").deleteRecursively();
    assertThat(snapshot(temp)).containsOnlyKeys("outside", "outside/secret");
  }

  @Test
  @EnabledOnOs(OS.LINUX)
  void aNameThatIsNotTextHasNoSibling(@TempDir Path directory) throws IOException {
    shell(directory, ": > \"$(printf '\\377.txt')\"");
    try (Stream<StrictPath<Object>> entries = PathBoundary.of(directory).root().list()) {
      assertRefused(
          Kind.INVALID_NAME, () -> entries.findFirst().orElseThrow().withExtension("bak"));
    }
  }

  @ParameterizedTest
  @MethodSource("dev.strictpath.testing.Host#levels")
  @EnabledOnOs(OS.LINUX)
  void lengthsAreCheckedEvenWhereTheDiskIsNotAsked(Host level) throws IOException {
    PathBoundary<Object> root = level.boundary(temp);
    String tooLong = "\u00e9".repeat(128);
    link(temp.resolve("link"), "missing/" + tooLong);
    for (String text : List.of("missing/" + tooLong, "link")) {
      assertThat(assertRefused(Kind.TOO_LONG, () -> root.join(text)))
          .hasMessageEndingWith("255 bytes");
    }
    assertThat(root.join("missing/a" + tooLong.substring(1)).fileName()).hasSize(128);
    assertRefused(Kind.TOO_LONG, () -> root.join("./".repeat(2048) + "a"));
  }

  @ParameterizedTest
  @CsvSource({
    "061c,true",
    "200e,true",
    "2027,false",
    "202f,false",
    "2065,false",
    "2069,true",
    "206a,false"
  })
  void escapingStopsAtTheEdgesOfItsRanges(String code, boolean escaped) throws IOException {
    String name = Character.toString(Integer.parseInt(code, 16));
    assertThat(boundary.toVirtual().join(name)).hasToString("/" + (escaped ? "\\u" + code : name));
  }

  @Test
  void aListedNameWorksHoweverLongTheFileSystemLetItBe(@TempDir Path temp) throws IOException {
    Path root = Host.JIMFS_UNIX.base(temp);
    Files.writeString(root.resolve("n".repeat(300)), "text");
    try (Stream<StrictPath<Object>> entries = PathBoundary.of(root).root().list()) {
      assertThat(entries.findFirst().orElseThrow().readString()).isEqualTo("text");
    }
  }
}
