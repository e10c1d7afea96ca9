package dev.strictpath.examples.cli;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.condition.OS.WINDOWS;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class MainTest {
  Path base;
  Path root;

  @BeforeEach
  void tree(@TempDir Path temp) throws IOException {
    base = temp.toRealPath();
    root = Files.createDirectories(base.resolve("root/docs")).getParent();
    Files.writeString(base.resolve("secret.txt"), "top secret");
    Files.writeString(root.resolve("a.txt"), "one two\nthree 😀");
    Files.writeString(root.resolve("docs/b [1].txt"), "four\n");
  }

  @Test
  void demoShowsBothViewsAndNeverTheSecret() {
    Run run = run("demo");
    assertThat(run.status()).isZero();
    assertThat(run.out())
        .contains("Enforcement: ", "the guide", "ESCAPE", "/note.txt says")
        .containsAnyOf("CHANGED", WINDOWS.isCurrentOs() ? "makes no symbolic links" : "CHANGED")
        .doesNotContain("the secret");
  }

  @Test
  void checkPrintsOneLinePerPath() {
    String odd = WINDOWS.isCurrentOs() ? "x\u0085\u009b2J" : "x\n\033[2J";
    Run run = run("check", "--root", root.toString(), "docs/../new", "../secret.txt", odd);
    assertThat(run.status()).isEqualTo(1);
    assertThat(run.out())
        .hasLineCount(2)
        .contains("docs/../new -> " + root.resolve("new"))
        .doesNotContain("\033");
    assertThat(run.err())
        .hasLineCount(1)
        .startsWith("refused: ../secret.txt")
        .contains("give a path inside the root");
    assertThat(run("check", "--virtual", "../secret.txt"))
        .isEqualTo(new Run(0, "../secret.txt -> /secret.txt\n", ""));
  }

  @Test
  void severalRootsAllowPathsInEachAndNothingBetween() throws IOException {
    Path second = Files.createDirectory(base.resolve("second"));
    String one = "--root=" + root;
    String two = "--root=" + second;
    Path copy = second.resolve("docs/b [1].txt");

    assertThat(run("copy", one, two, "docs", second.toString()).err()).contains("--recursive");
    assertThat(run("copy", one, two, "-r", "--dry-run", "docs/", second.toString()).out())
        .contains("ADDED " + second + "/docs/b [1].txt");
    assertThat(second).isEmptyDirectory();
    assertThat(run("copy", one, two, "-r", "docs/", second.toString()).out())
        .isEqualTo("copied docs -> " + copy.getParent() + "\n");
    assertThat(run("stats", one, two, "a.txt", second + "/**/*.txt").out())
        .contains(" a.txt\n", copy + "\n");
    Run check = run("check", one, two, copy.toString(), base + "/secret.txt");
    assertThat(check.out()).isEqualTo(copy + " -> " + copy + "\n");
    assertThat(check.err()).startsWith("refused");
    assertThat(run("check", one, two, "--virtual", "a").status()).isEqualTo(2);
    assertThat(run("config", one, two, "list").err()).contains("only one --root");
  }

  @Test
  void anArgumentIsNeverReadAsAFileOfArguments() {
    assertThat(run("check", "@" + base.resolve("secret.txt")).out()).doesNotContain("top");
  }

  @Test
  void statsCountsFilesAndPatterns() {
    Run run = run("stats", "**/*.txt", "docs/b [1].txt", "docs/*.md", "../*.txt", "missing");
    assertThat(run.status()).isEqualTo(1);
    assertThat(run.out().replaceAll(" +", " "))
        .contains(" 2 4 15 a.txt", " 1 1 5 docs/b [1].txt", " 4 6 25 total: 3 done, 3 failed");
    assertThat(run.err())
        .hasLineCount(3)
        .contains("no file matches", "refused: ../", "no such file");
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE"})
  void statsHonoursAByteOrderMark(String charset) throws IOException {
    Files.writeString(root.resolve("f"), "\uFEFFé\u00a0b\r\nc\rd", Charset.forName(charset));
    assertThat(run("stats", "f").out().replaceAll(" +", " ")).contains(" 3 4 8 f\n");
  }

  @Test
  void statsSaysWhenAFileIsNotUtf8() throws IOException {
    Files.writeString(root.resolve("f"), "café noir\n", ISO_8859_1);
    Run run = run("stats", "f");
    assertThat(run.status()).isZero();
    assertThat(run.out().replaceAll(" +", " ")).contains(" 1 2 10 f (not UTF-8");
  }

  @Test
  void copyNeverOverwritesUnaskedOrLeavesTheRoot() {
    assertThat(run("copy", "a.txt", "docs").status()).isZero();
    assertThat(run("copy", "docs/b [1].txt", "docs/a.txt").err()).contains("--force");
    assertThat(root.resolve("docs/a.txt")).hasSameTextualContentAs(root.resolve("a.txt"));
    assertThat(run("copy", "-f", "docs/b [1].txt", "docs/a.txt").status()).isZero();
    assertThat(root.resolve("docs/a.txt")).hasContent("four");
    assertThat(run("copy", "-f", "a.txt", "../secret.txt").status()).isEqualTo(1);
    assertThat(base.resolve("secret.txt")).hasContent("top secret");
  }

  @Test
  void shellGoesOnAfterARefusal() throws IOException {
    Files.writeString(root.resolve("a.txt"), "\033[2J\r\nend");
    Run run =
        Run.of(
            Map.of(),
            "ls\ncat ../secret.txt\ncat docs/b [1].txt\ncat a.txt\nquit\nls\n",
            "shell",
            "--root",
            root.toString());
    assertThat(run.out()).isEqualTo("a.txt\ndocs/\nfour\n\\u001b[2J\nend\n");
    assertThat(run.err()).hasLineCount(1);
    assertThat(run.status()).isEqualTo(1);
  }

  @Test
  void wrongUsageAndBadRootsAreOneLine() {
    for (Run run : List.of(run(), run("check"), run("nothing"), run("check", "--\033", "x"))) {
      assertThat(run.status()).isEqualTo(2);
      assertThat(run.err()).hasLineCount(1).contains("--help").doesNotContain("\033");
    }
    assertThat(run("check", "--root", base + "/no", "x").err())
        .hasLineCount(1)
        .contains("not an existing directory");
    assertThat(run("check", "--root", "", "x").err()).contains("it is empty");
    assertThat(Run.of(Map.of(), "", "check", "pom.xml").out())
        .contains(Path.of("strictpath-examples/pom.xml").toString());
  }

  @Test
  void configKeepsProfilesWhosePathsStayInTheRoot() throws IOException {
    assertThat(config("set", "work.yaml", "input", "docs\\..\\a.txt").status()).isZero();
    assertThat(config("set", "work", "output", "../../out").status()).isZero();
    assertThat(config("set", "work", "input", "../secret.txt").err())
        .hasLineCount(1)
        .startsWith("refused:");
    assertThat(config("set", "../work", "input", "a.txt").err()).startsWith("refused:");
    assertThat(config("set", "work", "colour", "red").status()).isEqualTo(2);
    assertThat(config("show").status()).isEqualTo(2);
    assertThat(config("list").out()).isEqualTo("work\n");
    assertThat(config("show", "work").out())
        .isEqualTo("input: " + root.resolve("a.txt") + "\noutput: /out\n");

    Files.writeString(
        base.resolve("profiles/work.yaml"), "description: 1.10\ninput: ../secret.txt");
    assertThat(config("show", "work").err()).hasLineCount(1).contains("work.yaml:2: input");
    assertThat(config("set", "work", "input", "a.txt").status()).isZero();
    assertThat(config("show", "work").out()).startsWith("description: 1.10\n");
  }

  @Test
  void aDryRunPrintsTheChangesAndMakesNone() throws IOException {
    Path zip = base.resolve("a.zip");
    try (ZipOutputStream out = new ZipOutputStream(Files.newOutputStream(zip))) {
      out.putNextEntry(new ZipEntry("a.txt"));
      out.putNextEntry(new ZipEntry("docs/new"));
    }
    String summary = "would extract 2 entries (0 bytes), skipped 0\n";
    assertThat(
            run("extract", "--dry-run", "--overwrite", zip.toString(), "--into", root.toString()))
        .isEqualTo(new Run(0, "MODIFIED a.txt\nADDED docs/new\n" + summary, ""));
    assertThat(run("extract", "--dry-run", zip.toString(), "--into", root + "/new/deep").out())
        .isEqualTo("ADDED .\nADDED a.txt\nADDED docs\nADDED docs/new\n" + summary);
    assertThat(run("extract", "--dry-run", zip.toString(), "--into", root.toString()))
        .isEqualTo(run("extract", zip.toString(), "--into", root.toString()));
    assertThat(run("copy", "--dry-run", "a.txt", "new/"))
        .isEqualTo(new Run(0, "ADDED new\nADDED new/a.txt\nwould copy a.txt -> new/a.txt\n", ""));
    assertThat(run("copy", "--dry-run", "docs/b [1].txt", "a.txt").err()).contains("--force");
    assertThat(root.toFile().list()).containsExactlyInAnyOrder("a.txt", "docs");
    assertThat(root.resolve("a.txt")).isNotEmptyFile();
    assertThat(root.resolve("docs/new")).doesNotExist();
  }

  @Test
  void aDiffIsExactUnlessItCouldDriveATerminal() throws Exception {
    Files.write(root.resolve("old"), "caf\u00e9\r\n".getBytes(ISO_8859_1));
    Files.writeString(root.resolve("loud"), "\u001b[2J\n");
    assertThat(run("copy", "--diff", "old", "new").status()).isEqualTo(2);
    Run loud = run("copy", "--dry-run", "--diff", "loud", "new");
    assertThat(loud.out())
        .startsWith("ADDED new\ndiff --git a/new b/new\n")
        .contains("+\\u001b[2J");
    assertThat(loud.err()).contains("redirect it to a file");
    assertThat(loud.status()).isOne();

    Process piped =
        Run.process("copy", "--root", root.toString(), "--dry-run", "--diff", "old", "new").start();
    assertThat(new String(piped.getInputStream().readAllBytes(), ISO_8859_1))
        .contains("+caf\u00e9\r\n");
    assertThat(piped.waitFor()).isZero();
    assertThat(root.resolve("new")).doesNotExist();
  }

  @Test
  void recoverUndoesWhatAKillLeft() throws IOException {
    Path scratch = Files.createDirectory(base.resolve("strictpath-overlay-1"));
    Path aside = root.toRealPath().resolve(".strictpath-8000000000000000.tmp");
    Files.move(root.resolve("a.txt"), aside);
    assertThat(run("recover", scratch.toString()).err()).contains("not a strictpath-overlay-*");
    Files.createFile(scratch.resolve("an-overlay-has-no-host-paths"));
    Files.writeString(
        scratch.resolve("renames"), aside.resolveSibling("a.txt") + "\0" + aside + "\0");
    Run recovered = run("recover", scratch.toString());
    assertThat(recovered.status()).as(recovered.err()).isZero();
    assertThat(root.toFile().list()).containsExactlyInAnyOrder("a.txt", "docs");
    assertThat(run("recover", scratch.toString()).err()).contains("no such directory");
  }

  @Test
  void extractStaysInsideAndSaysWhatItDid() throws IOException {
    Path zip = base.resolve("a.zip");
    try (ZipOutputStream out = new ZipOutputStream(Files.newOutputStream(zip))) {
      out.putNextEntry(new ZipEntry("a.txt"));
      out.putNextEntry(new ZipEntry("../secret.txt\033"));
    }
    assertThat(run("extract", zip.toString(), "--into", base + "/new/deep").err())
        .hasLineCount(1)
        .contains("refused: ../secret.txt\\u001b", "--skip-unsafe");
    assertThat(base.resolve("new")).doesNotExist();
    assertThat(run("extract", zip.toString(), "--into", root.toString()).err())
        .contains("a.txt: extract: it already exists", "--overwrite");
    Run run =
        run("extract", zip.toString(), "--into", root.toString(), "--overwrite", "--skip-unsafe");
    assertThat(run.status()).isEqualTo(1);
    assertThat(run.out()).isEqualTo("extracted 1 entries (0 bytes), skipped 1\n");
    assertThat(root.resolve("a.txt")).isEmptyFile();
    assertThat(run("extract", base + "/none.zip", "--into", root.toString()).err())
        .contains("no such file");
  }

  private Run config(String... args) {
    return run(
        Stream.concat(Stream.of("config", "--dir", base + "/profiles"), Stream.of(args))
            .toArray(String[]::new));
  }

  private Run run(String... args) {
    return Run.of(Map.of("WORKSPACE_DIR", root.toString()), "", args);
  }
}
