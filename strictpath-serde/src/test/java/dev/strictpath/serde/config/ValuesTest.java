package dev.strictpath.serde.config;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.fasterxml.jackson.annotation.JsonFormat;
import com.fasterxml.jackson.annotation.JsonProperty;
import com.fasterxml.jackson.annotation.JsonValue;
import dev.strictpath.PathBoundary;
import dev.strictpath.roots.ShellExpansion;
import dev.strictpath.serde.Markers.Uploads;
import dev.strictpath.serde.PathBindings;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.LocalDate;
import java.time.OffsetDateTime;
import java.time.ZonedDateTime;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.atomic.AtomicBoolean;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Each value as people type it loads as they mean it, or is an error that names its key. */
class ValuesTest extends Stores {
  enum Mode {
    FAST,
    READ_ONLY,
    @JsonProperty("2")
    SECOND,
    Twin,
    TWIN
  }

  @SuppressWarnings("ArrayRecordComponent") // Jackson reads such an array in a way of its own
  record Values(
      boolean flag,
      Boolean boxed,
      AtomicBoolean atomic,
      boolean[] flags,
      String text,
      Mode mode,
      Set<Mode> modes,
      Map<Mode, Integer> byMode,
      Duration time,
      OffsetDateTime at,
      ZonedDateTime zoned,
      LocalDate day,
      long big,
      List<Long> bigs,
      byte tiny,
      float real,
      char letter) {}

  @ParameterizedTest
  @CsvSource(
      delimiterString = " => ",
      quoteCharacter = '`',
      textBlock =
          """
          yaml => flag: yes => true
          yaml => flag: On => true
          yaml => flag: 1 => true
          yaml => boxed: NO => false
          yaml => boxed: 0 => false
          yaml => atomic: off => false
          yaml => flags: [yes, 0, true] => [true, false, true]
          json => {'flag': 'on'} => true
          toml => flag = 'yes' => true
          yaml => text: no => no
          yaml => mode: fast => FAST
          yaml => mode: read-only => READ_ONLY
          yaml => mode: readOnly => READ_ONLY
          yaml => mode: Read Only => READ_ONLY
          yaml => mode: 2 => SECOND
          yaml => mode: Twin => Twin
          yaml => modes: [fast] => [FAST]
          yaml => byMode: {fast: 1} => {FAST=1}
          yaml => time: 30s => PT30S
          yaml => time: 1h30m => PT1H30M
          yaml => time: 1.5 days => PT36H
          yaml => time: -250ms => PT-0.25S
          yaml => time: PT2M => PT2M
          yaml => at: 2024-05-06T07:08:09+05:30 => 2024-05-06T07:08:09+05:30
          yaml => at: 2024-05-06 07:08:09 +0530 => 2024-05-06T07:08:09+05:30
          toml => at = 2024-05-06 07:08:09-08:00 => 2024-05-06T07:08:09-08:00
          yaml => zoned: 2024-05-06T07:08+02:00[Europe/Oslo] => 2024-05-06T07:08+02:00[Europe/Oslo]
          toml => day = 2024-01-02 => 2024-01-02
          toml => big = 9223372036854775807 => 9223372036854775807
          toml => big = -9_223_372_036_854_775_808 # 1234567890123456789 => -9223372036854775808
          toml => bigs = [+1000000000000000001,1] => [1000000000000000001, 1]
          toml => text = 'id 1234567890123456789' => id 1234567890123456789
          yaml => tiny: -128 => -128
          yaml => real: Infinity => Infinity
          yaml => real: -.inf => -Infinity
          yaml => real: .NaN => NaN
          yaml => text: .inf => .inf
          toml => at = 2024-05-06t07:08:09z => 2024-05-06T07:08:09Z
          toml => text = '2024-05-06t07:08:09z' => 2024-05-06t07:08:09z
          yaml => letter: '7' => 7
          """)
  void itLoadsAsItIsMeant(String format, String setting, String expected) throws Exception {
    put("app." + format, setting);
    Values values = store.load("app", Values.class);
    assertThat(show(values, setting)).isEqualTo(expected);
    store.save("app", values);
    assertThat(show(store.load("app", Values.class), setting)).as("saved").isEqualTo(expected);
  }

  @ParameterizedTest
  @CsvSource(
      delimiterString = " => ",
      quoteCharacter = '`',
      textBlock =
          """
          flag: 2 => flag: it must be true or false
          flag: 1.5 => flag: it must be true or false
          flag: maybe => flag: it must be true or false
          boxed: -1 => boxed: it must be true or false
          atomic: 2 => atomic: it must be true or false
          flags: [1, 2] => flags.1: it must be true or false
          mode: 1 => mode: it must be exactly one of FAST, READ_ONLY, 2, Twin, TWIN
          mode: '1' => mode: it must be exactly one of FAST
          mode: -2 => mode: it must be exactly one of FAST
          mode: twin => mode: it must be exactly one of Twin, TWIN
          modes: [0] => modes.0: it must be exactly one of
          byMode: {0: 1} => byMode: it must be exactly one of
          time: 30 parsecs => time: a duration is written as in 30s
          time: 1M => time: a duration is written as in 30s
          time: 1h 30 => time: a duration is written as in 30s
          day: 20240101 => day: a date is written as in
          tiny: 200 => tiny: it is too large for a byte
          real: 1e99 => real: it is too large for a float
          letter: 7 => letter: a character is written in quotes
          x-plain: 1 => x-plain: unknown key
          """)
  void orItIsRefused(String setting, String message) throws IOException {
    put("app.yaml", setting);
    assertFault("app.yaml:1: " + message, () -> store.load("app", Values.class));
  }

  record Boxed(Integer count, Long size, Boolean on) {}

  @Test
  void aBoxedValueCanBeNull() throws IOException {
    store.save("app", new Boxed(null, null, null));
    assertThat(store.load("app", Boxed.class)).isEqualTo(new Boxed(null, null, null));
  }

  @JsonFormat(shape = JsonFormat.Shape.NUMBER)
  enum Indexed {
    A,
    B
  }

  enum Coded {
    LOW,
    HIGH;

    @JsonValue
    int code() {
      return this == LOW ? 1 : 0;
    }
  }

  record Numbered(
      Indexed byClass,
      @JsonFormat(shape = JsonFormat.Shape.NUMBER) List<Mode> byField,
      Coded coded) {}

  @Test
  void anEnumThatIsSavedAsANumberStillLoads() throws IOException {
    Numbered value = new Numbered(Indexed.B, List.of(Mode.READ_ONLY), Coded.LOW);
    store.save("app", value);
    assertThat(temp.resolve("config/app.json"))
        .content()
        .isEqualToIgnoringWhitespace("{\"byClass\":1,\"byField\":[1],\"coded\":1}");
    assertThat(store.load("app", Numbered.class)).isEqualTo(value);
  }

  @Test
  void tabsAndEscapedSlashesChangeNoText() throws IOException {
    put(
        "app.yaml",
        """
        a:\t'\ud83d\ude00\\/b\\\\/c\td'\t# note
        \t
        \t# an indented note
        b:\tx\\/y\tz
        c:
          -\t[1,\t2]
        d:\t|\t# note
          k:\tv\\/
          \tw
        """);
    assertThat(store.load("app", Object.class))
        .isEqualTo(
            Map.of(
                "a", "\ud83d\ude00/b\\/c\td",
                "b", "x\\/y\tz",
                "c", List.of(List.of(1, 2)),
                "d", "k:\tv\\/\n\tw\n"));
    put("app.yaml", "a:\t1~b:~\tc: 2");
    assertFault("app.yaml:3:", () -> store.load("app", Object.class));
  }

  @Test
  void aSchemaAndKeysThatHoldAnchorsAreNotSettings() throws IOException {
    put(
        "app.yaml",
        "$schema: app.schema.json~x-base: &base {host: h}~x-more: [&port 1]~<<: *base~port: *port");
    assertThat(store.load("app", Server.class)).isEqualTo(new Server("h", 1));
    store.save("app", new Server("h", 2));
    assertThat(temp.resolve("config/app.yaml"))
        .content()
        .isEqualTo(
            "$schema: app.schema.json\nx-base: &base {host: h}\nx-more: [&port 1]\n<<: *base\nport: 2");
    assertThat(store.load("app", Server.class)).isEqualTo(new Server("h", 2));

    put("app.yaml", "server: {$schema: a}");
    assertFault("app.yaml:1: server.$schema: unknown key", () -> store.load("app", App.class));
  }

  record Rooted(PathBoundary<Uploads> dir) {}

  @Test
  void aTrustedRootCanStartAtHome() throws IOException {
    Path home = ShellExpansion.expand("~");
    assumeTrue(Files.isDirectory(home));
    ConfigStore<Object> trusting =
        ConfigStore.of(PathBoundary.of(temp), PathBindings.builder().build()).trustingRoots();
    Path data = Files.createDirectory(temp.resolve("$data")).toRealPath();
    trusting.save("app", Map.of("dir", "~/" + home.toRealPath().relativize(data)));
    assertThat(trusting.load("app", Rooted.class).dir()).hasToString(data.toString());
  }

  private static String show(Values values, String setting) throws ReflectiveOperationException {
    String key = setting.replaceFirst("^\\W*(\\w+).*", "$1");
    Object value = Values.class.getDeclaredMethod(key).invoke(values);
    return value instanceof boolean[] flags ? Arrays.toString(flags) : value.toString();
  }
}
