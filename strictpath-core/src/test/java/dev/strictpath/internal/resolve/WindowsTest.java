package dev.strictpath.internal.resolve;

import static dev.strictpath.testing.Checks.assertRefused;
import static dev.strictpath.testing.Checks.link;
import static dev.strictpath.testing.Checks.paths;
import static dev.strictpath.testing.Checks.put;
import static dev.strictpath.testing.Checks.snapshot;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.jimfs.Configuration;
import com.google.common.jimfs.Jimfs;
import dev.strictpath.BoundaryOptions;
import dev.strictpath.NameRules;
import dev.strictpath.PathBoundary;
import dev.strictpath.PathRejectedException.Kind;
import dev.strictpath.StrictPath;
import dev.strictpath.VirtualRoot;
import dev.strictpath.testing.Ntfs;
import java.io.IOException;
import java.nio.file.FileSystem;
import java.nio.file.Path;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Windows' rules, on a simulation: see {@link Ntfs}. */
class WindowsTest {
  FileSystem jimfs;
  Ntfs ntfs;
  Path root;
  PathBoundary<Object> boundary;

  @BeforeEach
  void open() throws IOException {
    jimfs =
        Jimfs.newFileSystem(
            Configuration.windows().toBuilder()
                .setRoots("C:\\", "D:\\", "\\\\nas\\share\\")
                .build());
    ntfs = new Ntfs(jimfs);
    root = jimfs.getPath("C:\\Data");
    put(root.resolve("Program Files\\ReadMe.txt"), "inside");
    put(jimfs.getPath("C:\\outside\\secret.txt"), "secret");
    boundary = PathBoundary.of(ntfs.wrap(root));
  }

  @AfterEach
  void close() throws IOException {
    jimfs.close();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "NUL",
        "com1.txt",
        "d/aux .tar.gz",
        "LPT²",
        "CONIN$",
        "a:stream",
        "C:a",
        "a<",
        "a>",
        "a\"",
        "a|",
        "a?",
        "a*",
        "a\t",
        "a.",
        "a ",
        "...",
        ".. /x",
        "\\\\?\\C:\\Data"
      })
  void namesThatWindowsWouldAlterAreRefusedThereAndUnderPortableRules(
      String text, @TempDir Path temp) {
    assertRefused(Kind.INVALID_NAME, () -> boundary.join(text));
    assertRefused(
        Kind.INVALID_NAME,
        () ->
            VirtualRoot.of(temp, BoundaryOptions.defaults().withNameRules(NameRules.PORTABLE))
                .join(text));
  }

  @ParameterizedTest
  @ValueSource(strings = {"NULL", "COM10", "console.txt", "a.nul", " a", ".git", "a~1"})
  void similarNamesAreOrdinary(String text) throws IOException {
    assertThat(boundary.joinName(text).fileName()).isEqualTo(text);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "PROGRAM FILES/readme.TXT",
        "PROGRA~1\\README.txt",
        "c:/DATA/program files/readme.txt"
      })
  void otherSpellingsResolveToTheStoredName(String text) throws IOException {
    assertThat(boundary.join(text).relativePath()).isEqualTo("Program Files/ReadMe.txt");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "\\\\nas\\share\\x",
        "//nas/share",
        "\\\\nas",
        "D:\\Data\\x",
        "\\Data\\x",
        "C:\\Data2"
      })
  void otherSharesAndDrivesAreNeverLookedAt(String text) throws IOException {
    link(root.resolve("far"), "\\\\nas\\share\\x");
    ntfs.touched.clear();
    assertRefused(Kind.ESCAPE, () -> boundary.join(text));
    assertRefused(Kind.ESCAPE, () -> boundary.join("far"));
    assertThat(boundary.toVirtual().join(text).exists()).isFalse();
    assertThat(ntfs.touched)
        .isNotEmpty()
        .allMatch(path -> path.equals("C:\\Data") || path.startsWith("C:\\Data\\"));
  }

  @Test
  void aRootOnAShareAcceptsItsOwnPaths() throws IOException {
    PathBoundary<Object> share = PathBoundary.create(jimfs.getPath("\\\\nas\\share\\d"));
    assertThat(share.join("\\\\nas\\share\\d\\x").relativePath()).isEqualTo("x");
    PathBoundary<Object> whole = PathBoundary.of(jimfs.getPath("\\\\nas\\share\\"));
    assertThat(whole.join("//nas/share")).isEqualTo(whole.root());
  }

  @Test
  void junctionsAreLinks() throws IOException {
    StrictPath<Object> held = boundary.join("d/junction-out/secret.txt");
    link(root.resolve("junction-in"), "C:\\Data\\Program Files");
    link(root.resolve("d\\junction-out"), "C:\\outside");
    assertThat(boundary.join("junction-in/ReadMe.txt").relativePath())
        .isEqualTo("Program Files/ReadMe.txt");
    assertThat(boundary.join("junction-in").isSymbolicLink()).isTrue();
    assertRefused(Kind.ESCAPE, () -> boundary.join("d/junction-out/secret.txt"));
    assertRefused(Kind.CHANGED, held::readString);
    assertThat(paths(boundary.join("d").walk())).containsExactly("d", "d/junction-out");
    boundary.join("d").deleteRecursively();
    assertThat(snapshot(jimfs.getPath("C:\\outside"))).containsKey("secret.txt");
  }

  @Test
  void otherReparsePointsAreOrdinaryFiles() throws IOException {
    put(root.resolve("cloud\\cloud.txt"), "synced");
    assertThat(boundary.join("cloud/cloud.txt").readString()).isEqualTo("synced");
  }

  @Test
  void macOsResolvesCaseAndUnicodeFormToTheStoredName() throws IOException {
    try (FileSystem mac = Jimfs.newFileSystem(Configuration.osX())) {
      put(mac.getPath("/data/Caf\u00e9/Menu"), "");
      assertThat(PathBoundary.of(mac.getPath("/DATA")).join("cafe\u0301/MENU").relativePath())
          .isEqualTo("Caf\u00e9/Menu");
    }
  }
}
