package dev.strictpath.archive;

import static dev.strictpath.testing.Checks.assumeInstalled;
import static dev.strictpath.testing.Checks.runTools;
import static dev.strictpath.testing.Checks.snapshot;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.file.LinkOption.NOFOLLOW_LINKS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.strictpath.PathBoundary;
import dev.strictpath.testing.Checks;
import dev.strictpath.testing.Child;
import dev.strictpath.testing.Host;
import dev.strictpath.testing.Packer;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class OrdinaryArchivesTest extends Destination {
  private static final String LONG = "n".repeat(200);
  private static final String ENTRIES =
      "./; 755 bin/run=#!; bin/; 555 ro/; 444 ro/f=r; 700 private/; 600 private/key=k; implied/a/b=; a:b..c=1; c:/x=1; .../.x=2; \u00e9 \ud83d\ude00=3; "
          + "lib.so->lib.so.1; lib.so.1->./lib.so.1.2; lib.so.1.2=4; bin/up->../ro; dangling->none/x; loop->loop; "
          + LONG
          + "/"
          + LONG
          + "=5";

  @ParameterizedTest
  @ValueSource(strings = {"tar", "tgz", "tbz", "zip"})
  void comeOutAsTheRealToolsLeaveThem(String format) throws IOException {
    Checks.assumePosix();
    boolean zip = format.equals("zip");
    Path archive =
        Files.write(
            temp.resolve("archive"),
            Packer.pack(
                format,
                ENTRIES
                    + (zip
                        ? ""
                        : "; u\\x2dv=1; unit->u\\x2dv; hard=>bin/run; twice=old; twice=new")));
    List<ExtractProgress> progress = new ArrayList<>();
    Archives.extract(
        archive, boundary.join("out"), ExtractOptions.defaults().withProgress(progress::add));
    assertThat(snapshot(out)).containsEntry("lib.so", "-> lib.so.1").containsEntry("ro/f", "r");
    assertThat(Files.getLastModifiedTime(out.resolve("ro"))).isEqualTo(Packer.TIME);
    assertThat(progress.get(progress.size() - 1).fraction()).hasValue(1);

    assumeInstalled(zip ? "unzip" : format.equals("tbz") ? "bzip2" : "tar");
    assumeTrue(Child.run(new ProcessBuilder("sh", "-c", "test $(umask) = 0022")).status() == 0);
    runTools(
        temp,
        "mkdir theirs; cd theirs; "
            + (zip ? "unzip -q ../archive" : "tar --no-same-owner -xf ../archive"));
    assertThat(describe(out)).isEqualTo(describe(temp.resolve("theirs")));
  }

  @ParameterizedTest
  @CsvSource({"IBM437,,caf\u00e9", "UTF-8,,caf\u00e9", "Shift_JIS,Shift_JIS,\u8868\u793a"})
  void zipsFromWindowsHaveCodePagesAndBackslashes(String written, String option, String name)
      throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ZipOutputStream zip = new ZipOutputStream(bytes, ISO_8859_1)) {
      for (String entry : List.of("/", "empty\\", "dir\\" + name)) {
        zip.putNextEntry(new ZipEntry(new String(entry.getBytes(written), ISO_8859_1)));
      }
    }
    extract(
        bytes.toByteArray(),
        option == null
            ? ExtractOptions.defaults()
            : ExtractOptions.defaults().withCharset(Charset.forName(option)));
    assertThat(snapshot(out)).isEqualTo(Map.of("empty", "dir", "dir", "dir", "dir/" + name, ""));
  }

  @Test
  void aLinkThatALaterEntryMakesSafeIsKept() throws IOException {
    Checks.assumeLinks();
    extract("tar", "l->a/b/../../f; a/b/; f=1; f=>f");
    assertThat(out.resolve("l")).hasContent("1");
  }

  @ParameterizedTest
  @EnumSource(names = {"DIRECTORY_HANDLE", "RECHECK", "JIMFS_WINDOWS", "ZIP"})
  void anyFileSystemCanBeTheDestination(Host host) throws IOException {
    Path root = host.base(Files.createDirectory(temp.resolve("base"))).resolve("root");
    Archives.extract(
        new ByteArrayInputStream(Packer.pack("tgz", "d/; 755 d/a=1; d/b=>d/a")),
        host.boundary(root).root());
    assertThat(snapshot(root)).hasToString("{d=dir, d/a=1, d/b=1}");
    if (!host.isReal()) {
      root.getFileSystem().close();
    }
  }

  @ParameterizedTest
  @CsvSource({
    "commons-compress, PK, org.apache.commons:commons-compress",
    "tukaani, '\u00fd7zXZ.', org.tukaani:xz",
    "tukaani, '7z\u00bc\u00af''\u001c.', org.tukaani:xz",
    "zstd-jni, (\u00b5/\u00fd, com.github.luben:zstd-jni"
  })
  void withoutALibraryTheErrorNamesIt(String jar, String start, String artifact)
      throws IOException {
    Files.writeString(temp.resolve("a"), start.replace("XZ.", "XZ\0"), ISO_8859_1);
    ProcessBuilder jvm =
        Child.java("-cp", Child.classPathWithout(jar), Unpack.class.getName(), temp.toString());
    assertThat(Child.run(jvm).output()).contains("needs " + artifact);
  }

  @Test
  void aFileLargerThanTheHeapAndReadOnlyDirectoriesNeedNoPrivilege() throws IOException {
    Files.write(
        temp.resolve("a"),
        Packer.pack("tgz", "555 d/; 500 d/e/; 400 d/e/f=" + "0".repeat(40 << 20)));
    ProcessBuilder jvm = Child.main(Unpack.class, temp);
    jvm.command().add(1, "-Xmx16m");
    jvm.command().addAll(0, Child.unprivileged());
    assertThat(Child.run(jvm)).isEqualTo(new Child.Result(0, ""));
    assertThat(temp.resolve("b/d/e/f")).hasSize(40 << 20);
  }

  public static final class Unpack {
    private Unpack() {}

    public static void main(String[] args) throws IOException {
      Archives.extract(Path.of(args[0], "a"), PathBoundary.of(Path.of(args[0])).join("b"));
    }
  }

  /** A directory that is only implied has the time of the extraction, so it is left out. */
  private static Map<String, String> describe(Path top) throws IOException {
    Map<String, String> entries = snapshot(top);
    for (Map.Entry<String, String> entry : entries.entrySet()) {
      Path path = top.resolve(entry.getKey());
      boolean timed =
          Files.isRegularFile(path, NOFOLLOW_LINKS) || entry.getKey().matches("ro|private");
      entry.setValue(
          entry.getValue()
              + Files.readAttributes(
                  path, timed ? "unix:mode,nlink,lastModifiedTime" : "unix:mode", NOFOLLOW_LINKS));
    }
    return entries;
  }
}
