package dev.strictpath.overlay;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.strictpath.PathBoundary;
import dev.strictpath.testing.Checks;
import dev.strictpath.testing.Child;
import java.io.IOException;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class OthersFilesTest {
  public static void main(String[] args) throws IOException {
    try (Overlay<Object> draft = Overlay.over(PathBoundary.of(Path.of(args[0])))) {
      draft.boundary().join("work").writeString("kept");
      try {
        draft.boundary().join("theirs").setLastModifiedTime(FileTime.fromMillis(0));
      } catch (IOException e) {
        System.out.println(e.getMessage());
      }
      draft.commit();
    }
  }

  @Test
  void aTimeThatACommitCouldNotSetIsRefusedAtOnce(@TempDir Path root) throws IOException {
    assumeTrue(Child.isRoot(), "only root can give a file away");
    Checks.runTools(root, "touch theirs; chmod 666 theirs; chown 1234 theirs");
    ProcessBuilder child = Child.main(OthersFilesTest.class, root);
    child.command().addAll(0, Child.unprivileged());

    assertThat(Child.run(child).output()).contains("theirs: set time: Operation not permitted");
    assertThat(root.resolve("work")).hasContent("kept");
  }
}
