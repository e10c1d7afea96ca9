package dev.strictpath.serde.config;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;

import com.fasterxml.jackson.annotation.JsonAlias;
import com.fasterxml.jackson.annotation.JsonCreator;
import com.fasterxml.jackson.annotation.JsonIgnoreProperties;
import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonProperty;
import dev.strictpath.StrictPath;
import dev.strictpath.serde.Markers.Uploads;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.lang.reflect.RecordComponent;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What a save leaves of the file that was there. In a row, a tilde is a line feed. */
class SavingTest extends Stores {
  enum Mode {
    FAST,
    READ_ONLY,
    SLOW
  }

  @JsonIgnoreProperties(ignoreUnknown = true)
  record Peer(String host, int port) {}

  @JsonIgnoreProperties(ignoreUnknown = true)
  record Settings(
      @JsonAlias("caption") String title,
      int port,
      boolean on,
      Duration time,
      LocalDate day,
      StrictPath<Uploads> logo,
      Secret key,
      Set<Mode> modes,
      Map<Mode, Integer> byMode,
      List<String> tags,
      Peer server,
      List<Peer> peers,
      Map<String, Object> more) {}

  @ParameterizedTest
  @CsvSource(
      delimiterString = " => ",
      quoteCharacter = '`',
      textBlock =
          """
      yaml => mode: 0644~zip: 01234~flag: yes~big: 1_000~80: x~port: 1 # why~ => port: 2 => mode: 0644~zip: 01234~flag: yes~big: 1_000~80: x~port: 2 # why~
      yaml => on: yes~time: 30s~caption: 1.10~logo: a\\b~key: ${K}~port: 1 => port: 2 => on: yes~time: 30s~caption: 1.10~logo: a\\b~key: ${K}~port: 2
      yaml => caption: 'a'~ => title: b => caption: 'b'~
      yaml => title: a~ => title: "no" => title: "no"~
      yaml => title: | # why~  a~~port: 1~ => title: "b\\nc" => title: |- # why~  b~  c~~port: 1~
      yaml => title: |~  a~  b => port: 1 => title: |-~  a~  b~port: 1
      yaml => peers:~- {host: a, port: 1, x: A} # A~- {host: b, port: 2, x: B}~ => peers: [{host: a, port: 2}, {host: b, port: 3}] => peers:~- {host: a, port: 2, x: A} # A~- {host: b, port: 3, x: B}~
      yaml => peers:~- {host: a, port: 1, x: A}~ => peers: [{host: c, port: 1}, {host: a, port: 2}] => peers:~- {host: c, port: 1}~- {host: a, port: 2, x: A}~
      yaml => more: {c: }~ => more: {c: null, d: 1} => more: {c: , d: 1 }~
      yaml => # why~null~ => port: 1 => # why~port: 1~
      toml => #:schema s~# Ours~[server]~ => port: 1 => #:schema s~port = 1~~# Ours~[server]~
      yaml => day: 2024-01-02~ => day: 2025-03-04 => day: 2025-03-04~
      yaml => modes: [slow, fast]~ => modes: [SLOW, READ_ONLY] => modes: [slow, READ_ONLY]~
      yaml => byMode: {read-only: 1, fast: 2}~ => byMode: {READ_ONLY: 1, FAST: 3} => byMode: {read-only: 1, fast: 3}~
      yaml => server:~    host: h~    # port: 1~~title: t~ => server: {host: h, port: 2} => server:~    host: h~    port: 2~    # port: 1~~title: t~
      yaml => more:~    a:~        - 1~ => peers: [{host: h, port: 1}] => more:~    a:~        - 1~peers:~    - host: h~      port: 1~
      yaml => tags:~# first~- a # A~- b # B~ => tags: [b, a] => tags:~- b # B~# first~- a # A~
      yaml => peers:~- host: a # A~  port: 1~  x: 01~ => peers: [{host: b, port: 3}, {host: a, port: 2}] => peers:~- host: b~  port: 3~- host: a # A~  port: 2~  x: 01~
      yaml => base: &b {host: h, x: 0644, y: no}~server: *b~ => server: {host: i} => base: &b {host: h, x: 0644, y: no}~server: {host: i, x: 0644, y: no}~
      yaml => server: &s~  port: 1~peers:~- <<: *s~ => server: {port: 2} => server: &s~  port: 2~peers:~- <<: *s~  port: 1~
      yaml => port: &p 010~other: *p~ => port: 2 => port: &p 2~other: 010~
      yaml => # nothing yet~ => port: 2 => # nothing yet~port: 2~
      json => {~  "x": 1e3,~  "tags": ["a"]~}~ => {tags: [a, b], server: {host: h, port: 1}} => {~  "x": 1e3,~  "tags": ["a", "b"],~  "server": {~    "host": "h",~    "port": 1~  }~}~
      json => {"title":"\\u00e9\\/","port":1} => on: true => {"title":"\\u00e9\\/","port":1,"on":true}
      toml => at = 1979-05-27t07:32:00z~port = 0x1~~# Ours~[server]~host = "h"~ => {port: 2, title: t} => at = 1979-05-27t07:32:00z~port = 2~title = "t"~~# Ours~[server]~host = "h"~
      toml => server.host = 'h'~port = 1~ => server: {host: h, port: 2} => server.host = 'h'~server.port = 2~port = 1~
      toml => [[peers]]~host = "a"~~[more]~ => peers: [{host: a}, {host: b, port: 1}] => [[peers]]~host = "a"~~[[peers]]~host = "b"~port = 1~~[more]~
      toml => [more.a]~b = 1~ => more: {a: {b: 1}, c: 2} => [more.a]~b = 1~~[more]~c = 2~
      toml => more = { a.b = 1, c = 2 }~ => more: {a: {b: 3, d: 4}, c: 2} => more = { a.b = 3, c = 2, a.d = 4 }~
      toml => port = 1~ => day: 2024-01-02 => port = 1~day = 2024-01-02~
      toml => day = '2024-01-02'~ => day: 2025-03-04 => day = '2025-03-04'~
      toml => title = 'a'~# no value: /day~ => {title: null, day: 2024-01-02} => day = 2024-01-02~# no value: /title~
      """)
  void onlyTheChangeIsWritten(String format, String before, String change, String after)
      throws Exception {
    store = store.withSecrets(Secrets.of(Map.of("K", "secret")));
    Path file = write("app." + format, before);
    Settings loaded = store.load("app", Settings.class);
    store.save("app", loaded);
    assertThat(read(file)).as("unchanged").isEqualTo(before);
    Settings changed = changed(loaded, change);
    assertThat(warningsOf(() -> store.save("app", changed))).isEmpty();
    assertThat(read(file)).isEqualTo(after);
    assertThat(store.load("app", Settings.class)).isEqualTo(changed);
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-32BE"})
  void theEncodingAndEachLineEndStay(String charset) throws IOException {
    Path file =
        Files.writeString(
            put("app.yaml", ""), "\uFEFF# \u00e9\r\nhost: h\n# end\r", Charset.forName(charset));
    store.save("app", new Server("i", 1));
    assertThat(file)
        .hasBinaryContent(
            "\uFEFF# \u00e9\r\nhost: i\nport: 1\r\n# end\r".getBytes(Charset.forName(charset)));
  }

  @Test
  void aLostCommentOrFileIsAWarning() throws Exception {
    Path file = write("app.yaml", "# stays~a: 1 # goes~b: 2~");
    assertThat(warningsOf(() -> store.save("app", Map.of("b", 2))))
        .contains("/app.yaml has removed 1 of its comments, the first from line 2");
    assertThat(read(file)).isEqualTo("# stays~b: 2~");
    write("app.yaml", "a: [");
    assertThat(warningsOf(() -> store.save("app", Map.of("b", 2)))).contains("replaced all of it");
  }

  @Test
  void aFaultySettingIsRepairedWhereItIs() throws IOException {
    Path file = write("app.yaml", "port: many # why~prot: 1~host: 1.10~");
    store.save("app", new Server("1.10", 0));
    assertThat(read(file)).isEqualTo("port: 0 # why~host: 1.10~");
  }

  @Test
  void aZeroIsWrittenIfADefaultCouldTakeItsPlace() throws IOException {
    Server defaults = new Server("h", 80);
    for (String name : List.of("unread.yaml", "read.yaml")) {
      Path file = write(name, "host: h~");
      if (name.equals("read.yaml")) {
        store.loadOrCreate(name, Server.class, defaults);
        store.load(name, Server.class);
      }
      store("config").save(name, new Server("h", 0));
      assertThat(read(file)).isEqualTo("host: h~port: 0~");
    }
  }

  @Test
  void aMigrationKeepsWhatItOnlyRenamesOrMoves() throws IOException {
    Path file = write("app.yaml", "name: t # why~old: {host: h, mode: 0644}~");
    store.withMigrations().save("app", store.load("app", Settings.class));
    assertThat(read(file)).isEqualTo("name: t # why~old: {host: h, mode: 0644}~");
    ConfigStore<Object> migrating =
        store.withMigrations(
            tree -> {
              tree.set("title", tree.remove("name"));
              tree.putArray("peers").add(tree.remove("old"));
            });
    migrating.save("app", migrating.load("app", Settings.class));
    assertThat(read(file))
        .isEqualTo("title: t # why~peers:~  - host: h~    mode: 0644~version: 2~");
    write("app.yaml", "name: t # why~old: {}~");
    migrating.save("app", Map.of("title", "u"));
    assertThat(read(file)).isEqualTo("title: u # why~version: 2~");
  }

  @JsonInclude(JsonInclude.Include.NON_EMPTY)
  record Odd(String host, Set<Duration> waits, Map<Integer, Peer> peers, List<String> tags) {
    Odd {
      requireNonNull(host);
    }

    @JsonProperty(access = JsonProperty.Access.READ_ONLY)
    long clock() {
      return System.nanoTime();
    }
  }

  @Test
  void whatIsHardToCompareKeepsItsSpelling() throws IOException {
    String rest = "waits:~- 30s # fast~- 1m # slow~peers:~  01: {host: a, tls: on}~";
    Path file = write("app.yaml", "tags: []~" + rest);
    Odd loaded = store.loadOrCreate("app", Odd.class, new Odd("h", null, null, null));
    Set<Duration> waits = new HashSet<>(loaded.waits());
    waits.add(Duration.ZERO);
    store.save("app", new Odd("h", waits, Map.of(1, new Peer("b", 0)), null));
    assertThat(read(file))
        .startsWith(
            "waits:~- 30s # fast~- 1m # slow~- PT0S~peers:~  01: {host: b, tls: on, port: 0}~host: h~clock: ");
  }

  @Test
  void aMapKeepsWhatItsValuesIgnore() throws IOException {
    Path file = write("app.yaml", "a: {host: h, port: 1, tls: on}~b: {}~");
    store.save("app", Map.of("a", new Peer("h", 2)));
    assertThat(read(file)).isEqualTo("a: {host: h, port: 2, tls: on}~");
  }

  /** It reads one key, and writes two others. */
  record Address(String host, int port) {
    @JsonCreator(mode = JsonCreator.Mode.DELEGATING)
    static Address of(Map<String, String> keys) {
      String[] parts =
          keys.getOrDefault("at", keys.get("host") + ":" + keys.get("port")).split(":", -1);
      return new Address(parts[0], Integer.parseInt(parts[1]));
    }
  }

  @Test
  void aTypeThatReadsItselfGetsWhatWasSaved() throws IOException {
    write("app.yaml", "at: h:1");
    store.save("app", new Address(store.load("app", Address.class).host(), 2));
    assertThat(store.load("app", Address.class)).isEqualTo(new Address("h", 2));
  }

  record Times(
      LocalDate day,
      LocalTime time,
      LocalDateTime local,
      List<OffsetDateTime> at,
      Instant far,
      String text,
      Double real) {}

  @Test
  void aNewTomlFileHasDatesOrNothing() throws Exception {
    Times none = new Times(null, null, null, null, null, null, null);
    assertThat(store.loadOrCreate("first.toml", Times.class, none)).isEqualTo(none);
    store.save("empty.toml", Map.of());
    assertThat(store.load("empty", Object.class)).isEqualTo(Map.of());
    LocalDateTime noon = LocalDateTime.of(2024, 1, 2, 12, 0);
    Times times =
        new Times(
            noon.toLocalDate(),
            noon.toLocalTime(),
            noon,
            List.of(noon.atOffset(ZoneOffset.ofHours(1))),
            Instant.ofEpochSecond(1L << 40),
            "2024-01-02",
            Double.NaN);
    store.save("first", times);
    assertThat(store.load("first", Times.class)).isEqualTo(times);
    assertThat(
            python(
                "import tomllib",
                "import sys, tomllib; print(*[type(v).__name__ for v in tomllib.load(open(sys.argv[1], 'rb')).values()])",
                "first.toml"))
        .isEqualTo("date time datetime list str str float");
  }

  @ParameterizedTest
  @ValueSource(strings = {"a.json", "a.yaml", "a.toml"})
  void longTextsAndKeysAreSavedButNoBrokenText(String name) throws IOException {
    Map<String, Object> value = Map.of("k".repeat(2000), List.of(" x\ud83d\ude00".repeat(60_000)));
    store.save(name, Map.of("a", 1));
    store.save(name, value);
    assertThat(store.load(name, Object.class)).isEqualTo(value);
    try {
      store.save(name, Map.of("half", "\ud83d"));
      assertThat(store.load(name, Object.class)).isEqualTo(Map.of("half", "\ud83d"));
    } catch (ConfigException refused) {
      assertThat(store.load(name, Object.class)).isEqualTo(value);
    }
  }

  @Test
  void savesAtTheSameTimeLeaveAWholeFileWithItsComments() throws IOException {
    Path file = write("app.yaml", "# why~host: h0~port: 0 # how~");
    IntStream.range(0, 100)
        .parallel()
        .forEach(
            i ->
                assertThatCode(() -> store.save("app", new Server("h" + i, i)))
                    .doesNotThrowAnyException());
    assertThat(read(file)).matches("# why~host: h(\\d+)~port: \\1 # how~");
  }

  /** Returns the settings with those of {@code change}, which is YAML, in place of their own. */
  private Settings changed(Settings settings, String change) throws Exception {
    write("change.yaml", change);
    Map<?, ?> keys = store.load("change", Map.class);
    Settings news = store.load("change", Settings.class);
    List<Object> values = new ArrayList<>();
    for (RecordComponent field : Settings.class.getRecordComponents()) {
      values.add(field.getAccessor().invoke(keys.containsKey(field.getName()) ? news : settings));
    }
    return (Settings) Settings.class.getDeclaredConstructors()[0].newInstance(values.toArray());
  }

  private Path write(String name, String text) throws IOException {
    return Files.writeString(put(name, ""), text.replace('~', '\n'));
  }

  private static String read(Path file) throws IOException {
    return Files.readString(file).replace('\n', '~');
  }

  private static String warningsOf(ThrowingCallable action) {
    PrintStream original = System.err;
    ByteArrayOutputStream log = new ByteArrayOutputStream();
    System.setErr(new PrintStream(log, true, UTF_8));
    try {
      assertThatCode(action).doesNotThrowAnyException();
    } finally {
      System.setErr(original);
    }
    return log.toString(UTF_8);
  }
}
