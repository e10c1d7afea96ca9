package dev.strictpath.archive;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.strictpath.PathBoundary;
import dev.strictpath.PathRejectedException;
import dev.strictpath.testing.Checks;
import dev.strictpath.testing.Child;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.apache.commons.compress.archivers.sevenz.SevenZArchiveEntry;
import org.apache.commons.compress.archivers.sevenz.SevenZOutputFile;
import org.apache.commons.compress.archivers.zip.ZipArchiveEntry;
import org.apache.commons.compress.archivers.zip.ZipArchiveOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Many entries in a small heap, in a JVM that ends at the first {@code OutOfMemoryError}. */
class SmallHeapTest {
  @TempDir Path temp;

  @Test
  void anEntryTakesLittleOfTheHeap() throws IOException {
    writeZip(25_000, "d/file-", 0100644);
    assertThat(unpack()).isEqualTo("25000");
  }

  @ParameterizedTest
  @ValueSource(ints = {0100644, 0040755, 0120777, 0020644})
  void moreAreRefusedBeforeItRunsOut(int mode) throws IOException {
    Checks.assumeLinks();
    assumeTrue(Checks.THOROUGH || mode == 0100644, "only the thorough profile has the other kinds");
    writeZip(12_000, ("n".repeat(240) + "/").repeat(3), mode);
    assertThat(unpack()).startsWith("QUOTA").contains("raise it with -Xmx");
    assertThat(temp.resolve("b")).doesNotExist();
  }

  @Test
  void theIndexOfA7zIsNamedAsTheCause() throws IOException {
    try (SevenZOutputFile file = new SevenZOutputFile(temp.resolve("a").toFile())) {
      for (int i = 0; i < 50_000; i++) {
        SevenZArchiveEntry entry = new SevenZArchiveEntry();
        entry.setName("some/directory/file-" + i);
        file.putArchiveEntry(entry);
        file.closeArchiveEntry();
      }
    }
    assertThat(unpack()).startsWith("QUOTA").contains("its index is too large");
  }

  public static void main(String[] args) throws IOException {
    try {
      System.out.print(
          Archives.extract(Path.of(args[0], "a"), PathBoundary.of(Path.of(args[0])).join("b"))
              .extracted()
              .size());
    } catch (PathRejectedException e) {
      System.out.print(e.kind() + " " + e.getReason());
    }
  }

  private String unpack() throws IOException {
    ProcessBuilder jvm = Child.main(SmallHeapTest.class, temp);
    jvm.command().addAll(1, List.of("-Xmx12m", "-XX:+ExitOnOutOfMemoryError"));
    return Child.run(jvm).output();
  }

  private void writeZip(int count, String prefix, int mode) throws IOException {
    try (ZipArchiveOutputStream out =
        new ZipArchiveOutputStream(
            new BufferedOutputStream(Files.newOutputStream(temp.resolve("a"))))) {
      for (int i = 0; i < count; i++) {
        ZipArchiveEntry entry = new ZipArchiveEntry(prefix + i);
        entry.setUnixMode(mode);
        out.putArchiveEntry(entry);
        out.write('x');
        out.closeArchiveEntry();
      }
    }
  }
}
