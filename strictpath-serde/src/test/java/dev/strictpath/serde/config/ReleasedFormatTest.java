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
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The files in {@code format-1} were saved by release {@code 16c5453}. Never edit them. */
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
}
