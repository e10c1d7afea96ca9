package dev.strictpath.overlay;

import static dev.strictpath.testing.Checks.put;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.io.MoreFiles;
import com.google.common.io.RecursiveDeleteOption;
import dev.strictpath.PathBoundary;
import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;

/** A draft of a base that holds {@code a.txt}, {@code d/f} and {@code d/e/g}. */
abstract class DraftFixture {
  @TempDir Path temp;
  Path root;
  Path scratch;
  PathBoundary<Object> base;
  Overlay<Object> draft;
  PathBoundary<Object> view;

  @BeforeEach
  void open() throws IOException {
    root = temp.toRealPath().resolve("host-root");
    scratch = temp.toRealPath().resolve("host-scratch");
    put(root.resolve("a.txt"), "A");
    put(root.resolve("d/f"), "F");
    put(root.resolve("d/e/g"), "G");
    base = PathBoundary.of(root);
    reopen(base);
  }

  @AfterEach
  void closingLeavesNothing() throws IOException {
    draft.close();
    assertThat(scratch).isEmptyDirectory();
  }

  void reopen(PathBoundary<Object> over) throws IOException {
    reopen(over, PathBoundary.create(scratch));
  }

  void reopen(PathBoundary<Object> over, PathBoundary<?> space) throws IOException {
    if (draft != null) {
      draft.close();
    }
    draft = Overlay.over(over, space);
    view = draft.boundary();
  }

  void assertChanges(String... expected) throws IOException {
    assertThat(draft.changes()).map(Change::toString).containsExactly(expected);
  }

  void removeFromBase(String path) throws IOException {
    MoreFiles.deleteRecursively(root.resolve(path), RecursiveDeleteOption.ALLOW_INSECURE);
  }
}
