package dev.strictpath.mount;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.google.common.jimfs.Jimfs;
import dev.strictpath.PathBoundary;
import dev.strictpath.testing.Checks;
import dev.strictpath.testing.Child;
import dev.strictpath.testing.Namespaces;
import java.io.IOException;
import java.nio.file.FileSystem;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Starts the JVMs that mount. The cases themselves are in the subclasses of {@link Mounted}. */
class MountTest {
  @TempDir Path temp;

  /** Mounts its first argument on its second, says so, and waits. */
  static final class Holder {
    private Holder() {}

    public static void main(String[] args) throws Exception {
      try (Mount mount = Mount.of(PathBoundary.create(Path.of(args[0])), Path.of(args[1]))) {
        System.out.println("mounted");
        mount.await();
      } catch (IOException e) {
        System.out.println(e.getMessage());
      }
    }
  }

  @Test
  void theCasesPassInANamespaceOfTheirOwn() throws IOException {
    Namespaces.assertPass(temp, LifeCases.class, RuleCases.class, LinkCases.class, FileCases.class);
  }

  @Test
  void realProgramsAndTheRaceSuitePassThere() throws IOException {
    assumeTrue(Checks.THOROUGH, "in the thorough profile");
    Namespaces.assertPass(temp, ProgramCases.class, RaceCases.class);
  }

  @ParameterizedTest
  @ValueSource(strings = {"kill -9 $!", "kill -9 -$!"})
  void aKilledJvmLeavesNoMountEvenIfItIsInUse(String kill) throws IOException {
    Checks.assumeInstalled("setsid");
    String script =
        """
        mkdir 'a b'; mkfifo said
        setsid "$@" > said &
        read -r word < said
        echo inside > 'a b/f'; exec 3< 'a b/f'
        %s
        for i in $(seq 600); do grep -qF "$PWD/a" /proc/self/mountinfo || break; sleep 0.05; done
        echo "$word" $(ls -A 'a b' 2>&1) $(cat root/f)
        """;

    assertThat(inNamespace(script.formatted(kill), "a b")).isEqualTo("mounted inside\n");
  }

  @Test
  void missingFuseIsAnErrorThatSaysSo() throws IOException {
    String noDevice = "mkdir mnt; mount -t tmpfs none /dev; \"$@\"";
    String noProgram =
        """
        for file in $(IFS=:; for d in $PATH /usr/bin /bin; do echo $d/fusermount3; done); do
          [ ! -x $file ] || mount --bind /dev/null $file
        done
        "$@"
        """;

    assertThat(inNamespace(noDevice, "mnt"))
        .contains("cannot mount: FUSE cannot be used", "device");
    assertThat(inNamespace(noProgram, "mnt")).contains("install the package fuse3");
  }

  @Test
  void aMountPointMustBeOnLinux() throws IOException {
    try (FileSystem memory = Jimfs.newFileSystem()) {
      assertThatIOException()
          .isThrownBy(
              () -> Mount.of(PathBoundary.of(temp), Files.createDirectory(memory.getPath("m"))))
          .withMessageContaining("Linux");
    }
  }

  private String inNamespace(String script, String mountPoint) throws IOException {
    List<String> command = new ArrayList<>(Namespaces.withFuse(temp));
    command.addAll(List.of("sh", "-c", script, "sh"));
    command.addAll(Child.main(Holder.class, "root", mountPoint).command());
    return Child.run(new ProcessBuilder(command).directory(temp.toRealPath().toFile()))
        .output()
        .replaceAll("(?m)^(SLF4J|Killed).*\n", "");
  }
}
