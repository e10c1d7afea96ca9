package dev.strictpath.serde.config;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.annotation.JsonAlias;
import com.fasterxml.jackson.annotation.JsonIgnoreProperties;
import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonSubTypes;
import com.fasterxml.jackson.annotation.JsonTypeInfo;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A file from an older release lacks keys, and one from a newer release has more. */
class OtherReleasesTest extends Stores {
  @JsonTypeInfo(use = JsonTypeInfo.Id.NAME, property = "kind")
  @JsonSubTypes({
    @JsonSubTypes.Type(value = Disk.class, name = "disk"),
    @JsonSubTypes.Type(value = Cloud.class, name = "cloud")
  })
  interface Storage {}

  record Disk(int size, boolean sync) implements Storage {}

  @JsonIgnoreProperties(ignoreUnknown = true)
  record Cloud(String bucket, int size) implements Storage {}

  record Settings(
      @JsonAlias("caption") String title,
      int workers,
      Server server,
      Map<String, Server> peers,
      List<String> tags,
      Storage storage) {}

  private static final Settings DEFAULTS =
      new Settings(
          "t",
          4,
          new Server("h", 80),
          new TreeMap<>(Map.of("a", new Server("a", 1), "b", new Server("b", 2))),
          List.of("x"),
          new Disk(9, true));

  @ParameterizedTest
  @CsvSource(
      delimiterString = " => ",
      quoteCharacter = '`',
      textBlock =
          """
          title: mine => title=mine, workers=4, server=Server[host=h, port=80]
          caption: mine => title=mine,
          title: null => title=null,
          workers: 0 => workers=0,
          server: {host: mine} => server=Server[host=mine, port=80]
          peers: {a: {host: mine}} => peers={a=Server[host=mine, port=1]},
          tags: [] => tags=[],
          storage: {kind: disk, size: 1} => Disk[size=1, sync=true]
          storage: {kind: cloud, bucket: b} => Cloud[bucket=b, size=0]
          """)
  void aMissingSettingHasItsDefault(String text, String expected) throws IOException {
    Path file = put("app.yaml", text);
    assertThat(store.loadOrCreate("app", Settings.class, DEFAULTS).toString()).contains(expected);
    assertThat(file).hasContent(text);
  }

  @Test
  void defaultsComeAfterMigrationAndBeforeValidation() throws IOException {
    put("app.json", "{'name': 'mine'}");
    ConfigStore<Object> migrating =
        store.withMigrations(tree -> tree.set("host", tree.remove("name")));
    Server defaults = new Server("h", 80);
    assertThat(migrating.loadOrCreate("app", Server.class, defaults))
        .isEqualTo(new Server("mine", 80));
    assertFault(
        "the defaults for app.json: port: low",
        () ->
            migrating
                .withValidator((tree, problem) -> problem.accept("/port", "low"))
                .loadOrCreate("app", Server.class, defaults));
  }

  @Test
  void aConfigurationThatIsAMapGetsItsDefaultsToo() throws IOException {
    put("app.json", "{'a': {'b': 1}}");
    assertThat(store.loadOrCreate("app", Object.class, Map.of("a", Map.of("b", 0, "c", 2))))
        .isEqualTo(Map.of("a", Map.of("b", 1, "c", 2)));
  }

  @JsonIgnoreProperties(ignoreUnknown = true)
  @JsonInclude(JsonInclude.Include.NON_NULL)
  record Lenient(
      @JsonAlias("caption") String title,
      @JsonIgnoreProperties("note") Server server,
      Map<String, Integer> counts,
      List<Cloud> clouds) {}

  @ParameterizedTest
  @ValueSource(strings = {"app.json", "app.yaml", "app.toml"})
  void aSaveKeepsWhatLoadingIgnoredAndNothingElse(String name) throws IOException {
    Map<String, Object> theirs = Map.of("on", List.of(1, 2), "id", 1234567890123456789L);
    store.save(
        name,
        Map.of(
            "caption", "cleared below",
            "theirs", theirs,
            "server", Map.of("host", "h", "port", 1, "note", "kept"),
            "counts", Map.of("removed", 1, "a", 2),
            "clouds", List.of(cloud("removed", "r"), cloud("moved", "m"))));
    Lenient loaded = store.load(name, Lenient.class);
    store.save(
        name, new Lenient(null, new Server("h", 2), Map.of("a", 2), loaded.clouds().subList(1, 2)));
    assertThat(store.load(name, Object.class))
        .isEqualTo(
            Map.of(
                "theirs", theirs,
                "server", Map.of("host", "h", "port", 2, "note", "kept"),
                "counts", Map.of("a", 2),
                "clouds", List.of(cloud("moved", "m"))));

    store.save(name, new Lenient(null, null, null, List.of(new Cloud("edited", 0))));
    assertThat(store.load(name, Object.class))
        .isEqualTo(Map.of("theirs", theirs, "clouds", List.of(cloud("edited", "m"))));
  }

  @Test
  void aKeyThatAMigrationRenamedIsNotKept() throws IOException {
    put("app.json", "{'name': 'n', 'theirs': 1}");
    ConfigStore<Object> migrating =
        store.withMigrations(tree -> tree.set("title", tree.remove("name")));
    migrating.save("app", migrating.load("app", Lenient.class));
    assertThat(store.load("app", Object.class))
        .isEqualTo(Map.of("version", 2, "title", "n", "theirs", 1));
  }

  @ParameterizedTest
  @ValueSource(strings = {"{'unknown': 1}", "{broken"})
  void aFileThatCouldNotBeLoadedIsReplacedWhole(String text) throws IOException {
    put("app.json", text);
    store.save("app", new Server("h", 1));
    assertThat(store.load("app", Server.class)).isEqualTo(new Server("h", 1));
  }

  private static Map<String, Object> cloud(String bucket, String region) {
    return Map.of("kind", "cloud", "bucket", bucket, "size", 0, "region", region);
  }
}
