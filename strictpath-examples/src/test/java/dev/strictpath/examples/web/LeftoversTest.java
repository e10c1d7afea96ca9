package dev.strictpath.examples.web;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.jimfs.Configuration;
import com.google.common.jimfs.Jimfs;
import dev.strictpath.Policy;
import dev.strictpath.VirtualPath;
import dev.strictpath.VirtualRoot;
import java.io.IOException;
import java.nio.file.FileSystem;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** Uploads of other processes, which are killed or go on. */
@EnabledOnOs(OS.LINUX)
@Timeout(120)
public class LeftoversTest {
  @TempDir Path data;
  final List<Process> instances = new ArrayList<>();

  /** Uploads its standard input, as the service does a request's body. */
  public static void main(String[] args) throws IOException {
    Storage storage = storage(Path.of(args[0]), null);
    VirtualPath<UserUploads> file = storage.home("user1").root.join(args[1]);
    file.createParentDirectories();
    storage.leftovers.write("user1", file, System.in);
  }

  @AfterEach
  void stop() {
    instances.forEach(Process::destroyForcibly);
  }

  @Test
  void aKilledUploadIsDeletedAndALiveOneAndOldContentAreNot() throws Exception {
    Process live = upload("shared/live", 1);
    List<Process> doomed = List.of(upload("shared/dead", 2), upload("a/b/dead", 3));
    for (Process process : doomed) {
      process.destroyForcibly().waitFor();
    }
    Path home = data.resolve("uploads/user1");
    Path old = Files.writeString(home.resolve(".strictpath-8000000123456789.tmp"), "old content");

    Path own = Files.createFile(home.resolve(".strictpath-0000000123456789.tmp.txt"));

    Storage storage = storage(data, null);
    VirtualRoot<UserUploads> root = storage.home("user1").root;
    root.join("a").moveTo(root.join("renamed"));
    assertThat(home.resolve("renamed/b")).isEmptyDirectory();

    assertThat(own).exists();

    live.getOutputStream().close();
    assertThat(live.waitFor()).isZero();
    assertThat(storage.home("user1").root.usage().orElseThrow().bytes())
        .isEqualTo(1000 + Files.size(old));
    assertThat(home.resolve("shared").toFile().list()).containsExactly("live");
  }

  @Test
  void withoutLocksAFileHasToLieUntouched() throws IOException {
    try (FileSystem bucket = Jimfs.newFileSystem(Configuration.unix())) {
      Path home = Files.createDirectories(bucket.getPath("/uploads/user1"));
      Path fresh = Files.createFile(home.resolve(".strictpath-0000000123456789.tmp"));
      Path stale =
          Files.setLastModifiedTime(
              Files.createFile(home.resolve(".strictpath-000000abcdef0123.tmp")),
              FileTime.fromMillis(0));
      storage(data, home.getParent()).home("user1");
      assertThat(fresh).exists();
      assertThat(stale).doesNotExist();
    }
  }

  /** Returns once there are {@code count} unfinished files, each with the bytes that were sent. */
  private Process upload(String path, int count) throws Exception {
    Process process =
        new ProcessBuilder(
                System.getProperty("java.home") + "/bin/java",
                "-XX:TieredStopAtLevel=1",
                "-cp",
                System.getProperty("java.class.path"),
                getClass().getName(),
                data.toString(),
                path)
            .redirectError(ProcessBuilder.Redirect.DISCARD)
            .start();
    instances.add(process);
    process.getOutputStream().write(new byte[1000]);
    process.getOutputStream().flush();
    while (true) {
      assertThat(process.isAlive()).isTrue();
      try (Stream<Path> found =
          Files.find(data, 9, (file, seen) -> seen.isRegularFile() && seen.size() == 1000)) {
        if (found.count() == count) {
          return process;
        }
      }
      Thread.sleep(20);
    }
  }

  private static Storage storage(Path data, Path uploads) throws IOException {
    return new Storage(
        new FileService.Settings("127.0.0.1", 0, data, 100_000, 1000),
        new FileService.Uploads(uploads, Duration.ZERO),
        Policy.builder());
  }
}
