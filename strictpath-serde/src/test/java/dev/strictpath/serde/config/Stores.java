package dev.strictpath.serde.config;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.junit.jupiter.api.Assumptions.abort;

import dev.strictpath.PathBoundary;
import dev.strictpath.StrictPath;
import dev.strictpath.VirtualPath;
import dev.strictpath.serde.Markers.Uploads;
import dev.strictpath.serde.PathBindings;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;

/** A store in a temporary directory, and a type to load from it. */
abstract class Stores {
  record Server(String host, int port) {}

  record App(
      String title,
      StrictPath<Uploads> logo,
      Server server,
      List<VirtualPath<Uploads>> pages,
      Secret key) {}

  @TempDir Path temp;
  PathBoundary<Uploads> uploads;
  ConfigStore<Object> store;

  @BeforeEach
  void open() throws IOException {
    uploads = PathBoundary.create(temp.resolve("uploads"));
    store = store("config");
  }

  ConfigStore<Object> store(String directory) throws IOException {
    return ConfigStore.of(
        PathBoundary.create(temp.resolve(directory)),
        PathBindings.builder().bind(Uploads.class, uploads).build());
  }

  /** In {@code text}, a tilde is a line feed and a single quote is a double one. */
  Path put(String name, String text) throws IOException {
    return Files.writeString(
        temp.resolve("config").resolve(name), text.replace('~', '\n').replace('\'', '"'));
  }

  ConfigException assertFault(String message, ThrowingCallable call) {
    Throwable thrown = catchThrowable(call);
    assertThat(thrown)
        .isInstanceOf(ConfigException.class)
        .hasMessageStartingWith(message)
        .hasMessageNotContainingAny(temp.toString(), "\n");
    return (ConfigException) thrown;
  }

  /**
   * Runs a script in the store's directory, with a Python in which {@code trial} works, or skips.
   */
  String python(String trial, String script, String argument) throws InterruptedException {
    for (String python : List.of("python3", "/usr/bin/python3")) {
      try {
        if (new ProcessBuilder(python, "-c", trial).start().waitFor() == 0) {
          Process process =
              new ProcessBuilder(python, "-c", script, argument)
                  .directory(temp.resolve("config").toFile())
                  .redirectErrorStream(true)
                  .start();
          return new String(process.getInputStream().readAllBytes(), UTF_8).strip();
        }
      } catch (IOException notInstalled) {
        // The next may be.
      }
    }
    assertThat(Boolean.getBoolean("requireTools")).as("no Python can %s", trial).isFalse();
    return abort("no Python can " + trial);
  }
}
