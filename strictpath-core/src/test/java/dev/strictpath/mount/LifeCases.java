package dev.strictpath.mount;

import static dev.strictpath.testing.Checks.link;
import static dev.strictpath.testing.Checks.put;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.strictpath.PathBoundary;
import dev.strictpath.testing.Checks;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;

class LifeCases extends Mounted {
  @Test
  void closingUnmountsWhileAProgramStillUsesIt() throws Exception {
    Mount mount = mount(boundary);
    String script = "cd \"$0\"; exec 3> f; echo a >&3; echo ready; read x; ls . || echo gone";
    Process user = new ProcessBuilder("sh", "-c", script, mnt.toString()).start();
    assertThat(user.inputReader().readLine()).isEqualTo("ready");

    mount.close();
    mount.close();

    user.getOutputStream().close();
    assertThat(user.inputReader().readLine()).isEqualTo("gone");
    assertThat(mnt).isEmptyDirectory();
    assertThat(root.resolve("f")).hasContent("a");
    assertThat(Checks.openFiles()).noneMatch(f -> f.startsWith(top) || f.endsWith("fuse"));
    assertThat(ProcessHandle.current().children().filter(p -> p.pid() != user.pid())).isEmpty();
  }

  @Test
  void anUnmountFromOutsideEndsItAndLeavesALaterMountAlone() throws Exception {
    put(root.resolve("f"), "a");
    Mount first = mount(boundary);
    assertThat(run(top, "fusermount3 -u mnt").status()).isZero();
    first.await();

    mount(boundary);
    first.close();

    assertThat(sh("cat f")).isEqualTo("a");
  }

  @Test
  void itIsUnmountedEvenIfTheWatchdogWasKilled() throws IOException {
    put(root.resolve("f"), "a");
    Mount mount = mount(boundary);
    ProcessHandle.current().children().forEach(ProcessHandle::destroyForcibly);

    mount.close();

    assertThat(mnt).isEmptyDirectory();
  }

  @Test
  void aMountPointInsideTheRootIsRefusedUnderEveryName() throws IOException {
    Path inner = Files.createDirectories(root.resolve("a/mnt"));
    Path alias = Files.createDirectory(top.resolve("alias"));
    assertThat(run(top, "mount --bind root alias").status()).isZero();
    closing(() -> run(top, "umount alias"));
    List<PathBoundary<?>> roots =
        List.of(boundary, draft(boundary).boundary(), PathBoundary.of(boundary.root().toPath()));

    for (PathBoundary<?> given : roots) {
      for (Path point : List.of(root, inner, alias.resolve("a/mnt"), top.resolve("link"))) {
        Files.deleteIfExists(top.resolve("link"));
        link(top.resolve("link"), "root/a/mnt");
        assertThatIOException()
            .isThrownBy(() -> closing(Mount.of(given, point)))
            .withMessageContaining("inside the root");
      }
    }
  }

  @Test
  void aMountPointMustBeAFreeEmptyDirectory() throws IOException {
    mount(boundary);

    assertThatIOException()
        .isThrownBy(() -> mount(boundary))
        .withMessageContaining("already mounted");
    assertThatIOException()
        .isThrownBy(() -> Mount.of(boundary, top))
        .withMessageContaining("not empty");
    assertThatIOException()
        .isThrownBy(() -> Mount.of(boundary, secret))
        .withMessageContaining("not a directory");
    assertThatIOException()
        .isThrownBy(() -> Mount.of(boundary, top.resolve("none")))
        .withMessageContaining("no such directory");
  }

  @Test
  void anotherUserCannotEnter() throws IOException {
    String other = "setpriv --reuid=65534 --regid=65534 --clear-groups ";
    put(root.resolve("f"), "a");
    run(top, "chmod -R a+rX .");
    assumeTrue(run(top, other + "cat root/f").output().equals("a"), "there is no other user");

    mount(boundary);

    assertThat(run(top, other + "cat mnt/f").output()).contains("Permission denied");
  }
}
