package dev.strictpath.roots;

import static dev.strictpath.testing.Checks.assertRefused;
import static dev.strictpath.testing.Checks.link;
import static dev.strictpath.testing.Checks.put;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.strictpath.PathRejectedException.Kind;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class OsDirectoriesTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      Linux    | CONFIG  |                          | /h/me/.config/app
      Linux    | CONFIG  | XDG_CONFIG_HOME=/c       | /c/app
      Linux    | CONFIG  | XDG_CONFIG_HOME=relative | /h/me/.config/app
      Linux    | CONFIG  | XDG_CONFIG_HOME=;HOME=/o | /o/.config/app
      Linux    | DATA    |                          | /h/me/.local/share/app
      Linux    | DATA    | XDG_DATA_HOME=/d         | /d/app
      Linux    | CACHE   | XDG_CACHE_HOME=/k        | /k/app
      Linux    | STATE   |                          | /h/me/.local/state/app
      Linux    | STATE   | XDG_STATE_HOME=/s        | /s/app
      Linux    | RUNTIME | XDG_RUNTIME_DIR=/h       | /h/app
      Linux    | RUNTIME | XDG_RUNTIME_DIR=/gone    | /h/me/.cache/app/run
      Mac OS X | CONFIG  | XDG_CONFIG_HOME=/c       | /h/me/Library/Application Support/app
      Mac OS X | CACHE   |                          | /h/me/Library/Caches/app
      Mac OS X | RUNTIME |                          | /h/me/Library/Caches/app/run
      Windows  | CONFIG  | APPDATA=C:\\r            | C:\\r\\app
      Windows  | DATA    | HOME=C:\\other           | C:\\Users\\me\\AppData\\Roaming\\app
      Windows  | CACHE   | LOCALAPPDATA=C:\\l       | C:\\l\\app\\cache
      Windows  | STATE   | USERPROFILE=C:\\u        | C:\\u\\AppData\\Local\\app\\state
      """)
  void anApplicationsDirectories(
      String system, ApplicationFolder folder, String variables, String expected)
      throws IOException {
    assertThat(folder.open(Machines.of(system, variables), "app")).hasToString(expected);
  }

  @Test
  void whatIsCreatedIsPrivateAndALinkedDirectoryIsKept() throws IOException {
    Environment host = Machines.of("Linux", "");
    ApplicationFolder.STATE.open(host, "app");
    for (String made : List.of(".local", ".local/state", ".local/state/app")) {
      assertThat(
              PosixFilePermissions.toString(
                  Files.getPosixFilePermissions(host.path("/h/me/" + made))))
          .isEqualTo("rwx------");
    }
    link(host.path("/h/me/.config/app"), "/work");
    assertThat(ApplicationFolder.CONFIG.open(host, "app")).hasToString("/work");
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "..", "a/b", "a\\b", "/etc", "NUL"})
  void theApplicationIsOneName(String name) {
    assertRefused(
        Kind.INVALID_NAME, () -> ApplicationFolder.CONFIG.open(Machines.of("Linux", ""), name));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      Linux    | DOWNLOAD  | /h/me/Téléchargés "$x"
      Linux    | MUSIC     | /media/music
      Linux    | PICTURES  | /h/me/Pictures
      Linux    | DOCUMENTS | /h/me/Documents
      Mac OS X | VIDEOS    | /h/me/Movies
      Mac OS X | MUSIC     | /h/me/Music
      Windows  | VIDEOS    | C:\\Users\\me\\Videos
      """)
  void theUsersFolders(String system, UserFolder folder, String expected) throws IOException {
    Environment host = Machines.of(system, "");
    put(
        UserFolder.home(host).resolve(".config/user-dirs.dirs"),
        """
        # XDG_DOCUMENTS_DIR="/commented"
        XDG_DOWNLOAD_DIR="$HOME/Téléchargés \\"\\$x\\""
        XDG_MUSIC_DIR="/earlier"
        XDG_MUSIC_DIR="/media/music"\r
        XDG_PICTURES_DIR="relative"
        """);
    assertThatThrownBy(() -> folder.open(host)).isInstanceOf(NoSuchFileException.class);
    Files.createDirectories(host.path(expected));
    assertThat(folder.open(host)).hasToString(expected);
  }

  @Test
  void aFolderThatIsSwitchedOffIsNotTheWholeHome() throws IOException {
    Environment host = Machines.of("Linux", "");
    put(host.path("/h/me/.config/user-dirs.dirs"), "XDG_DESKTOP_DIR=\"$HOME/\"");
    assertThatThrownBy(() -> UserFolder.DESKTOP.open(host)).hasMessageContaining("switched off");
  }
}
