package dev.strictpath.serde.config;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeFalse;
import static org.junit.jupiter.api.condition.OS.WINDOWS;

import dev.strictpath.StrictPath;
import dev.strictpath.VirtualPath;
import dev.strictpath.serde.Markers.Uploads;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Release {@code 16c5453} saved the files in {@code format-1}, and {@code 0feab9c} those in {@code
 * format-2}. Never edit them.
 */
class ReleasedFormatTest extends Stores {
  record Saved(
      String title,
      StrictPath<Uploads> logo,
      List<VirtualPath<Uploads>> pages,
      Map<StrictPath<Uploads>, String> captions,
      Server server,
      Secret key,
      double ratio,
      long big,
      boolean on,
      String nothing) {}

  @ParameterizedTest
  @ValueSource(strings = {"app.json", "app.yaml", "app.toml"})
  void aReleasedFileOpensWhole(String name) throws IOException {
    assumeFalse(WINDOWS.isCurrentOs(), "the files name ./C:/x, which Windows cannot hold");
    Files.copy(Path.of("src/test/resources/format-1", name), temp.resolve("config").resolve(name));
    Saved saved =
        store
            .withMigrations()
            .withSecrets(Secrets.of(Map.of("API_KEY", "k")))
            .load("app", Saved.class);
    assertThat(saved)
        .isEqualTo(
            new Saved(
                "Caf\u00e9 \"no\"\n1.10",
                uploads.join("img/a b.png"),
                List.of(uploads.toVirtual().join("2024"), uploads.toVirtual().root()),
                Map.of(uploads.join("./C:/x"), "null"),
                new Server("no", 8080),
                Secret.reference("API_KEY"),
                1.5,
                1L << 40,
                true,
                null));
    assertThat(saved.key().expose()).isEqualTo("k");
  }

  record Mirror(String host, Integer port) {}

  record Sparse(
      String title,
      StrictPath<Uploads> logo,
      Mirror server,
      List<Mirror> mirrors,
      Map<String, String> labels) {}

  @Test
  void whatATomlFileNotesAsHavingNoValueGetsNoDefault() throws IOException {
    Files.copy(Path.of("src/test/resources/format-2/app.toml"), temp.resolve("config/app.toml"));
    Sparse defaults =
        new Sparse(
            "default", uploads.join("logo.png"), new Mirror("default", 80), List.of(), Map.of());
    assertThat(store.loadOrCreate("app", Sparse.class, defaults))
        .isEqualTo(
            new Sparse(
                "site",
                null,
                new Mirror("example.org", null),
                List.of(new Mirror(null, 1)),
                Map.of("kept", "yes")));
  }
}
