package dev.strictpath.roots;

import static dev.strictpath.testing.Checks.assertRefused;
import static dev.strictpath.testing.Checks.link;
import static dev.strictpath.testing.Checks.put;
import static dev.strictpath.testing.Checks.shell;
import static dev.strictpath.testing.Checks.snapshot;
import static org.assertj.core.api.Assertions.assertThat;

import dev.strictpath.PathRejectedException.Kind;
import dev.strictpath.testing.Checks;
import dev.strictpath.testing.Child;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class TempBoundaryTest {
  @TempDir Path temp;

  @Test
  void isPrivateAndGoesWithoutFollowingLinks() throws IOException {
    Checks.assumePosix();
    put(temp.resolve("kept"), "kept");
    TempBoundary<Object> scratch = TempBoundary.create("job-");
    Path directory = scratch.boundary().root().interopPath();
    assertThat(directory.getFileName().toString()).startsWith("job-");
    assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(directory)))
        .isEqualTo("rwx------");
    link(directory.resolve("a/out"), temp.toString());
    scratch.close();
    assertThat(directory).doesNotExist();
    assertThat(temp.resolve("kept")).exists();

    Files.createDirectory(directory); // someone else's by now
    scratch.close();
    assertThat(Files.deleteIfExists(directory)).isTrue();
    assertRefused(Kind.INVALID_NAME, () -> TempBoundary.create("../x"));
  }

  @Test
  void readOnlyDirectoriesGoToo() throws IOException {
    ProcessBuilder jvm = Child.main(TempBoundaryTest.class);
    jvm.command().addAll(1, List.of("-Djava.io.tmpdir=" + temp));
    jvm.command().addAll(0, Child.unprivileged());
    assertThat(Child.run(jvm)).isEqualTo(new Child.Result(0, ""));
    assertThat(snapshot(temp).keySet()).noneMatch(name -> name.startsWith("locked"));
  }

  public static void main(String[] args) throws IOException {
    try (TempBoundary<Object> scratch = TempBoundary.create("locked")) {
      shell(scratch.boundary().root().interopPath(), "mkdir -p a/b; : > a/b/f; chmod 500 a/b a .");
    }
  }
}
