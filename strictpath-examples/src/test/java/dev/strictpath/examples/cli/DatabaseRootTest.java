package dev.strictpath.examples.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DatabaseRootTest {
  @TempDir Path temp;

  @Test
  void aTreeIsCopiedIntoAFileAndOutAgain() throws IOException {
    Path base = temp.toRealPath();
    String disk = Files.createDirectories(base.resolve("disk/docs")).getParent().toString();
    Files.writeString(base.resolve("disk/docs/a.txt"), "text");
    String file = Files.createFile(base.resolve("tenant.db")).toString();

    assertThat(run("copy", "-r", "--root", disk, "--root", file, "docs", file).err()).isEmpty();
    assertThat(run("copy", "--root", file, "--root", disk, "docs/a.txt", disk).err()).isEmpty();

    assertThat(base.resolve("disk/a.txt")).hasContent("text");
    assertThat(base.toFile().list()).containsExactlyInAnyOrder("disk", "tenant.db");
    assertThat(Run.of(Map.of(), "cat docs/a.txt\n", "shell", "--root", file).out())
        .contains("text");
    String shown = Path.of(file, "docs", "a.txt").toString();
    assertThat(run("check", "--root", file, "docs/a.txt").out()).contains(shown);
    assertThat(run("check", "--root", file, shown).out()).contains(shown);
    assertThat(run("check", "--root", file, file + "/../disk").status()).isEqualTo(1);
    assertThat(run("copy", "--root", disk, "--root", file, "a.txt", base + "/other").status())
        .isEqualTo(1);
  }

  @Test
  void aDatabaseIsNotCopiedIntoItself() throws IOException {
    String top = temp.toRealPath().toString();
    Files.writeString(temp.resolve("a.txt"), "text");
    String file = Files.createFile(Path.of(top, "t[1]{a,b}.db")).toString();

    assertThat(run("copy", "-r", "--root", top, "--root", file, ".", "./t[1]{a,b}.db").err())
        .isEmpty();

    assertThat(Run.of(Map.of(), "ls\n", "shell", "--root", file).out()).isEqualTo("a.txt\n");
  }

  @Test
  void anotherFileIsRefusedInOneLineAndKept() throws IOException {
    Path text = Files.writeString(temp.resolve("notes.db"), "notes");
    Path empty = Files.createFile(temp.resolve("notes.txt"));

    assertThat(run("check", "--root", text.toString(), "x").err())
        .hasLineCount(1)
        .contains("not a SQLite database");
    assertThat(run("check", "--root", empty.toString(), "x").err())
        .hasLineCount(1)
        .contains("it is empty");
    assertThat(text).hasContent("notes");
    assertThat(empty).isEmptyFile();
  }

  private static Run run(String... arguments) {
    return Run.of(Map.of(), "", arguments);
  }
}
