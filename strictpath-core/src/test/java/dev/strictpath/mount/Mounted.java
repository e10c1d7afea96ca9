package dev.strictpath.mount;

import static org.assertj.core.api.Assertions.assertThat;

import dev.strictpath.PathBoundary;
import dev.strictpath.Policy;
import dev.strictpath.overlay.Overlay;
import dev.strictpath.testing.Child;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Set;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;

/** A root, a mount point and a decoy beside them. {@link MountTest} runs the subclasses. */
abstract class Mounted {
  @TempDir Path top;
  Path root;
  Path mnt;
  Path secret;
  PathBoundary<Object> boundary;

  private final Deque<Closeable> open = new ArrayDeque<>();

  @BeforeEach
  void makeTheRoot() throws IOException {
    top = top.toRealPath();
    root = Files.createDirectory(top.resolve("root"));
    mnt = Files.createDirectory(top.resolve("mnt"));
    secret = Files.writeString(top.resolve("secret"), "decoy");
    boundary = PathBoundary.of(root);
  }

  @AfterEach
  void unmount() throws IOException {
    while (!open.isEmpty()) {
      open.pop().close();
    }
    assertThat(secret).hasContent("decoy");
  }

  <T extends Closeable> T closing(T resource) {
    open.push(resource);
    return resource;
  }

  Mount mount(PathBoundary<?> given) throws IOException {
    return closing(Mount.of(given, mnt));
  }

  Mount mount(Policy.Builder policy) throws IOException {
    return mount(boundary.restrict(policy.build()));
  }

  Overlay<Object> draft(PathBoundary<Object> base) throws IOException {
    return closing(Overlay.over(base));
  }

  /** Runs a script in the mount, and returns what it printed. */
  String sh(String script) throws IOException {
    return run(mnt, script).output();
  }

  /** The shell goes there itself, for a child that is half started holds up its JVM. */
  Child.Result run(Path directory, String script) throws IOException {
    ProcessBuilder shell =
        new ProcessBuilder("sh", "-c", "cd \"$0\" || exit\n" + script, directory.toString());
    shell.environment().keySet().retainAll(Set.of("PATH"));
    shell.environment().put("HOME", top.toString());
    shell.environment().put("LC_ALL", "C");
    return Child.run(shell);
  }

  /** Asserts that each of the commands fails with this text. */
  void assertFail(String error, String... commands) throws IOException {
    for (String command : commands) {
      Child.Result result = run(mnt, command);
      assertThat(result.output()).as(command).contains(error);
      assertThat(result.status()).as(command).isNotZero();
    }
  }
}
