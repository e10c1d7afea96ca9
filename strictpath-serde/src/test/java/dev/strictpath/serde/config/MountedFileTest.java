package dev.strictpath.serde.config;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.strictpath.PathBoundary;
import dev.strictpath.serde.PathBindings;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A file that is mounted by itself, as {@code docker run -v app.yaml:/etc/app/app.yaml} does. */
@EnabledOnOs(OS.LINUX)
class MountedFileTest {
  @TempDir Path temp;

  @ParameterizedTest
  @ValueSource(strings = {"rw", "ro"})
  void itIsSavedInPlaceAndSurvivesAFullDisk(String directoryMode) throws Exception {
    assumeTrue(
        unshared("mount -t tmpfs none .; echo yes").equals("yes"), "tests may not mount here");
    String output =
        unshared(
            """
            mkdir host etc; mount -t tmpfs -o size=16k none host
            echo 'title: old' > host/app.yaml; : > etc/app.yaml
            mount --bind etc etc; mount -o remount,bind,%s etc; mount --bind host/app.yaml etc/app.yaml
            "$@" etc; cat host/app.yaml; ls -A etc
            """
                .formatted(directoryMode));
    assertThat(output.lines())
        .containsExactly("saved 9000", "saved 3", "failed, kept 3", "title: \"xxx\"", "app.yaml");
  }

  private String unshared(String script) throws Exception {
    String start = "[ $(id -u) = 0 ] && u=-m || u=-Urm; exec unshare $u sh -ec \"$0\" sh \"$@\"";
    String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
    Process process =
        new ProcessBuilder(
                "sh",
                "-c",
                start,
                script,
                java,
                "-cp",
                System.getProperty("java.class.path"),
                getClass().getName())
            .directory(temp.toFile())
            .redirectError(temp.resolve("errors").toFile())
            .start();
    return new String(process.getInputStream().readAllBytes(), UTF_8).strip();
  }

  public static void main(String[] args) throws IOException {
    ConfigStore<Object> store =
        ConfigStore.of(PathBoundary.of(Path.of(args[0])), PathBindings.builder().build());
    for (int length : new int[] {9000, 3, 100_000}) {
      String outcome = "saved ";
      try {
        store.save("app", Map.of("title", "x".repeat(length)));
      } catch (IOException e) {
        outcome = "failed, kept ";
      }
      System.out.println(outcome + store.load("app", Map.class).get("title").toString().length());
    }
  }
}
