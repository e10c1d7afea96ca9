package dev.strictpath.serde.config;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.common.jimfs.Configuration;
import com.google.common.jimfs.Jimfs;
import dev.strictpath.PathBoundary;
import dev.strictpath.PathRejectedException;
import dev.strictpath.serde.PathBindings;
import java.io.IOException;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ConfigStoreTest extends Stores {
  @ParameterizedTest
  @ValueSource(strings = {"app", "app.yml", "app.toml", "sub/app.v2", "app.JSON"})
  void whatIsSavedLoadsAgain(String name) throws IOException {
    App defaults =
        new App(
            "1.10", null, new Server("no", 80), List.of(uploads.toVirtual().join("2024")), null);
    assertThat(store.loadOrCreate(name, App.class, defaults)).isEqualTo(defaults);
    App changed = new App("\u00e9\n", uploads.join("a b/c"), null, List.of(), null);
    store.save(name, changed);
    assertThat(store.loadOrCreate(name, App.class, defaults)).isEqualTo(changed);
  }

  @Test
  void namesAreUntrustedAndNeverAmbiguous() throws IOException {
    Files.writeString(temp.resolve("outside.json"), "{}");
    assertThatThrownBy(() -> store.load("../outside", App.class))
        .isInstanceOf(PathRejectedException.class);
    assertThatThrownBy(() -> store.save("../outside", Map.of()))
        .isInstanceOf(PathRejectedException.class);
    assertThatThrownBy(() -> store.save("", Map.of())).hasMessageContaining("needs a name");
    assertThatThrownBy(() -> store.load("a", App.class))
        .isInstanceOf(NoSuchFileException.class)
        .hasMessageStartingWith("a.json");
    Path yaml = put("a.yaml", "title: y");
    store.save("a", Map.of("title", "z"));
    assertThat(yaml).hasContent("title: z");
    put("a.toml", "title='t'");
    put("b.json.yml", "");
    put("notes.txt", "");
    assertFault("a: it could be a.yaml or a.toml", () -> store.load("a", App.class));
    assertThat(store.load("a.toml", App.class).title()).isEqualTo("t");
    assertThat(store.list()).containsExactly("a", "b.json.yml");
  }

  @Test
  void layersMergeDeeplyAndAFaultNamesItsOwnFile() throws IOException {
    ConfigStore<Object> user = store("user");
    put("../user/app.yaml", "title: t~server: {host: h, port: 1}~pages: [a, b]");
    put("app.toml", "pages=['c']~server.port=2");
    ConfigLayer[] layers = {
      user.optionalLayer("app"), store.optionalLayer("absent"), store.layer("app")
    };
    assertThat(store.loadLayered(App.class, layers))
        .isEqualTo(
            new App("t", null, new Server("h", 2), List.of(uploads.toVirtual().join("c")), null));
    Path bad = put("../user/app.yaml", "title: t~logo: ../x");
    ConfigException fault =
        assertFault("app.yaml (layer 1):2: logo", () -> store.loadLayered(App.class, layers));
    assertThat(fault).hasCauseInstanceOf(PathRejectedException.class);
    assertThat(fault.file().orElseThrow().interopPath()).isEqualTo(bad.toRealPath());
    assertThat(fault.line()).hasValue(2);
  }

  @Test
  void aValidatorsProblemsAreTracedToTheirFiles() throws IOException {
    put("a.json", "{'server':~{'port':1}}");
    put("b.json", "{'title':1}");
    ConfigStore<Object> checked =
        store.withValidator(
            (tree, problem) -> {
              if (tree.at("/server/port").asInt() < 1024) {
                problem.accept("/server/port", "too low");
              }
            });
    assertFault(
        "a.json (layer 1):2: server.port: too low",
        () -> checked.loadLayered(App.class, store.layer("a"), store.layer("b")));
  }

  @Test
  void migrationsRunInOrderInMemoryAndANewerFileIsLeftAlone() throws IOException {
    ConfigStore<Object> third =
        store.withMigrations(
            tree -> tree.set("icon", tree.remove("image")),
            tree -> tree.set("logo", tree.remove("icon")));
    for (String text : List.of("image: 1.10", "version: 2~icon: 1.10", "version: 3~logo: 1.10")) {
      Path file = put("a.yaml", text);
      assertThat(third.load("a", App.class).logo()).isEqualTo(uploads.join("1.10"));
      assertThat(file).hasContent(text.replace('~', '\n'));
    }
    third.save("a", Map.of("title", "t"));
    assertThat(third.load("a", Map.class)).isEqualTo(Map.of("title", "t"));
    assertFault(
        "a.yaml:1: version 3 is newer than this program knows (1)",
        () -> store.withMigrations().load("a", App.class));
    assertFault("a.yaml:1: version 3 is newer", () -> store.withMigrations().save("a", Map.of()));
    put("a.yaml", "version: 1.5");
    assertFault("a.yaml:1: version must be a whole number", () -> third.load("a", App.class));
  }

  @ParameterizedTest
  @ValueSource(strings = {"zip", "no file channels"})
  void aFileIsRevisedOnOtherProviders(String provider) throws IOException {
    try (FileSystem other =
        provider.equals("zip")
            ? FileSystems.newFileSystem(temp.resolve("a.zip"), Map.of("create", "true"))
            : Jimfs.newFileSystem(
                Configuration.unix().toBuilder().setSupportedFeatures().build())) {
      Path file = Files.writeString(other.getPath("/s.yaml"), "host: a # why\nport: 1\n");
      ConfigStore.of(PathBoundary.of(file.getParent()), PathBindings.builder().build())
          .save("s", new Server("a", 2));
      assertThat(Files.readString(file)).isEqualTo("host: a # why\nport: 2\n");
    }
  }
}
