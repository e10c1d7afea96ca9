package dev.strictpath.overlay;

import static dev.strictpath.testing.Checks.assumeInstalled;
import static dev.strictpath.testing.Checks.assumePosix;
import static dev.strictpath.testing.Checks.put;
import static dev.strictpath.testing.Checks.shell;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import dev.strictpath.PathBoundary;
import dev.strictpath.testing.Checks;
import dev.strictpath.testing.Child;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** The patch of a draft, as Git reads it. */
class OverlayDiffTest extends DraftFixture {
  @Test
  void aPatchHasGitsForm() throws IOException {
    put(root.resolve("a.txt"), "1\n2\n3\n4\n5\n");
    view.join("a.txt").writeString("1\n2\n3\n4\nfive");
    view.join("empty").createDirectory();
    assertThat(diff())
        .isEqualTo(
            """
            diff --git a/a.txt b/a.txt
            index 8a1218a..395521f 100644
            --- a/a.txt
            +++ b/a.txt
            @@ -2,4 +2,4 @@
             2
             3
             4
            -5
            +five
            \\ No newline at end of file
            # new empty directory: empty
            """);
  }

  @Test
  void gitMakesOfItWhatTheCommitMakes() throws IOException {
    Checks.assumeRawNames(root);
    shell(
        root,
        """
        for name in 'a b' ' edge ' 'q"t' 'b\\s' "$(printf 't\\tn\\nx')" "$(printf 'r\\377')" "$(printf '\\303\\251')" -; do
          echo old > "d/e/$name"; : > "d/e/$name empty"
        done
        printf 'a\\r\\nb\\r\\n\\351\\r' > crlf; echo 1 > run; echo 2 > both; echo 3 > to-link; : > grows
        mkdir to-file; echo 4 > to-file/f; echo 5 > to-dir; printf '\\0' > binary; echo 6 > emptied
        ln -s a.txt retargeted; ln -s a.txt was-link; ln -s d/f gone-link; ln -s nowhere link-to-dir
        """);
    view.join("d").moveTo(view.join("m"));
    view.join("crlf").write("a\r\nB\r\n\u00e9\r".getBytes(ISO_8859_1));
    view.join("both").writeString("-- two\n\\ x\n");
    for (String name : List.of("run", "both", "binary")) {
      view.join(name).setPosixPermissions(PosixFilePermissions.fromString("rwxr-xr-x"));
    }
    for (String name :
        List.of(
            "to-link", "retargeted", "was-link", "gone-link", "to-file", "to-dir", "link-to-dir")) {
      view.joinNoFollow(name).deleteRecursively();
    }
    view.join("to-link").createSymbolicLink(view.join("run"));
    view.join("retargeted").createSymbolicLink(view.join("m/f"));
    view.join("to-dir").createDirectory();
    view.join("link-to-dir").createDirectory();
    for (String name : List.of("was-link", "to-file", "to-dir/f", "link-to-dir/f", "grows")) {
      view.join(name).writeString(name);
    }
    view.join("emptied").writeString("");
    assertGitAgrees();
  }

  @Test
  void randomEditsApply() throws IOException {
    Random random = new Random(1);
    for (int file = 0; file < (Checks.THOROUGH ? 3000 : 150); file++) {
      int kinds = 2 + random.nextInt(30);
      List<String> lines = new ArrayList<>();
      random
          .ints(random.nextInt(60), 0, kinds)
          .forEach(line -> lines.add(line == 0 ? "" : "" + line));
      put(root.resolve("f" + file), String.join("\n", lines) + (random.nextBoolean() ? "\n" : ""));
      for (int edit = random.nextInt(8); edit > 0; edit--) {
        int at = random.nextInt(lines.size() + 1);
        if (at < lines.size() && random.nextBoolean()) {
          lines.remove(at);
        } else {
          lines.add(at, "" + random.nextInt(kinds + 2));
        }
      }
      view.join("f" + file)
          .writeString(String.join("\n", lines) + (random.nextBoolean() ? "\n" : ""));
    }
    assertGitAgrees();
  }

  @Test
  void aLongFileGivesAShortPatchAndAShuffledOneARightPatch() throws IOException {
    List<String> lines =
        IntStream.range(0, 100_000).mapToObj(i -> i + "\n").collect(Collectors.toList());
    put(root.resolve("long"), String.join("", lines));
    put(root.resolve("shuffled"), String.join("", lines));
    Collections.swap(lines, 10, 99_000);
    view.join("long").writeString(String.join("", lines));
    assertThat(diff().lines()).hasSize(4 + 2 * 9);
    Collections.shuffle(lines, new Random(1));
    view.join("shuffled").writeString(String.join("", lines));
    assertGitAgrees();
  }

  @Test
  void whatCannotBeShownIsNamed() throws IOException {
    assumePosix();
    view.join("binary").write(new byte[] {'x', 0});
    view.join("large").writeString("x".repeat((16 << 20) + 1));
    view.join("a.txt").setPosixPermissions(PosixFilePermissions.fromString("rw-rw-rw-"));
    view.join("d/f").setLastModifiedTime(FileTime.fromMillis(5000));
    assertThat(diff().lines().filter(line -> !line.matches("(diff|index|new) .*")))
        .map(line -> line.replaceFirst("mode 0...", "mode X"))
        .containsExactly(
            "Binary files /dev/null and b/binary differ",
            "Binary files /dev/null and b/large differ",
            "# mode X becomes 0666: a.txt",
            "# other modification time: d/f");
  }

  @Test
  void writingItIsNoLookAtTheBase() throws IOException {
    view.join("a.txt").writeString("mine");
    put(root.resolve("a.txt"), "theirs");
    assertThat(diff()).contains("-theirs");
    assertThat(draft.conflicts()).containsExactly("a.txt");
  }

  @Test
  void withoutTheLibraryOnlyTheDiffFailsAndNamesIt() throws IOException {
    Child.Result result =
        Child.run(
            Child.java(
                "-cp",
                Child.classPathWithout("java-diff-utils"),
                Main.class.getName(),
                root.toString()));
    assertThat(result.output())
        .contains("[ADDED new]", "needs io.github.java-diff-utils:java-diff-utils");
  }

  static final class Main {
    private Main() {}

    public static void main(String[] arguments) throws IOException {
      try (Overlay<Object> draft = Overlay.over(PathBoundary.of(Path.of(arguments[0])))) {
        draft.boundary().join("new").writeString("x");
        System.out.println(draft.changes());
        draft.writeDiff(OutputStream.nullOutputStream());
      }
    }
  }

  private void assertGitAgrees() throws IOException {
    assumePosix();
    assumeInstalled("git");
    Files.writeString(temp.resolve("patch"), diff(), ISO_8859_1);
    shell(temp, "cp -RPp host-root copy");
    draft.commit();
    shell(
        temp,
        """
        export GIT_CEILING_DIRECTORIES="$PWD" GIT_CONFIG_NOSYSTEM=1 GIT_CONFIG_GLOBAL=/dev/null HOME="$PWD"
        (cd copy; git apply --whitespace=nowarn ../patch)
        git diff --no-index --exit-code copy host-root
        test "$(cd copy; find . | sort)" = "$(cd host-root; find . | sort)"
        """);
  }

  private String diff() throws IOException {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    draft.writeDiff(out);
    return out.toString(ISO_8859_1);
  }
}
