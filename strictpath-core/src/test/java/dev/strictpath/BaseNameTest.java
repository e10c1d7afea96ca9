package dev.strictpath;

import static dev.strictpath.testing.Checks.assertRefused;
import static org.assertj.core.api.Assertions.assertThat;

import dev.strictpath.PathRejectedException.Kind;
import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class BaseNameTest {
  @TempDir Path temp;

  @ParameterizedTest
  @ValueSource(
      strings = {
        "",
        "C:\\fakepath\\",
        "/home/me/",
        "../../",
        "..\\../",
        "\\\\host\\share\\",
        "a?/aux\\"
      })
  void onlyTheLastNameCounts(String before) throws IOException {
    String sent = before + "my photo.jpg";
    for (NameRules rules : NameRules.values()) {
      PathBoundary<Object> root = boundary(rules);
      assertThat(root.joinBaseName(sent)).isEqualTo(root.join("my photo.jpg"));
      assertThat(root.toVirtual().joinBaseName(sent)).hasToString("/my photo.jpg");
      assertThat(root.join("d").joinBaseName(sent)).isEqualTo(root.join("d/my photo.jpg"));
      assertThat(root.toVirtual().join("d").joinBaseName(sent)).hasToString("/d/my photo.jpg");
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"", ".", "..", "/", "a/", "a\\", "a/.", "a\\..", "C:\\", "a/b\0"})
  void whatHasNoLastNameIsRefused(String sent) throws IOException {
    for (NameRules rules : NameRules.values()) {
      PathBoundary<Object> root = boundary(rules);
      assertRefused(Kind.INVALID_NAME, () -> root.joinBaseName(sent));
      assertRefused(Kind.INVALID_NAME, () -> root.toVirtual().join("d").joinBaseName(sent));
    }
  }

  private PathBoundary<Object> boundary(NameRules rules) throws IOException {
    return PathBoundary.of(temp, BoundaryOptions.defaults().withNameRules(rules));
  }
}
