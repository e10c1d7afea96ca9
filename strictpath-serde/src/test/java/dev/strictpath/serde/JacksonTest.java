package dev.strictpath.serde;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.junit.jupiter.api.Assumptions.assumeFalse;
import static org.junit.jupiter.api.condition.OS.WINDOWS;

import com.fasterxml.jackson.annotation.JsonCreator;
import com.fasterxml.jackson.annotation.JsonProperty;
import com.fasterxml.jackson.annotation.JsonPropertyOrder;
import com.fasterxml.jackson.annotation.JsonSubTypes;
import com.fasterxml.jackson.annotation.JsonTypeInfo;
import com.fasterxml.jackson.core.type.TypeReference;
import dev.strictpath.BoundaryOptions;
import dev.strictpath.NameRules;
import dev.strictpath.PathBoundary;
import dev.strictpath.PathRejectedException;
import dev.strictpath.PathRejectedException.Kind;
import dev.strictpath.Policy;
import dev.strictpath.StrictPath;
import dev.strictpath.ValidatedPath;
import dev.strictpath.VirtualPath;
import dev.strictpath.VirtualRoot;
import dev.strictpath.serde.Jackson.Mapper;
import dev.strictpath.serde.Jackson.Setting;
import dev.strictpath.serde.Markers.Private;
import dev.strictpath.serde.Markers.Uploads;
import java.io.IOException;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

@ParameterizedClass
@EnumSource(Jackson.class)
class JacksonTest {
  record One(StrictPath<Uploads> file) {}

  record Page<T>(List<T> items) {}

  record Anything(Object value) {}

  record Roots(PathBoundary<Uploads> strict, VirtualRoot<Uploads> virtual) {}

  @JsonPropertyOrder(alphabetic = true)
  static final class Shapes {
    public StrictPath<Uploads>[] array;
    public final VirtualPath<Private> created;
    public Map<StrictPath<Uploads>, Set<VirtualPath<Private>>> map;
    public Optional<StrictPath<Uploads>> optional;
    public Page<StrictPath<Private>> page;

    @JsonCreator
    Shapes(@JsonProperty("created") VirtualPath<Private> created) {
      this.created = created;
    }
  }

  @JsonTypeInfo(use = JsonTypeInfo.Id.NAME)
  @JsonSubTypes(@JsonSubTypes.Type(value = Remove.class, name = "Remove"))
  interface Order {}

  record Remove(StrictPath<Uploads> file) implements Order {}

  @org.junit.jupiter.params.Parameter Jackson jackson;
  @TempDir Path temp;
  PathBoundary<Uploads> uploads;
  VirtualRoot<Private> other;
  PathBindings bindings;
  Mapper json;

  @BeforeEach
  void bind() throws IOException {
    uploads = PathBoundary.create(temp.resolve("host-uploads"));
    other = VirtualRoot.create(temp.resolve("host-other"));
    bindings =
        PathBindings.builder().bind(Uploads.class, uploads).bind(Private.class, other).build();
    json = jackson.mapper(bindings, Setting.JSON);
  }

  @Test
  void theMarkerPicksTheBoundaryInEveryShapeAndItRoundTrips() throws IOException {
    Shapes shapes =
        json.read(
            "{'array':['a'],'created':'../b','map':{'x/../c':['d']},'optional':'e\\\\f','page':{'items':['g']}}",
            Shapes.class);
    assertThat(shapes.array).containsExactly(uploads.join("a"));
    assertThat(shapes.created).isEqualTo(other.join("b"));
    assertThat(shapes.map).isEqualTo(Map.of(uploads.join("c"), Set.of(other.join("d"))));
    assertThat(shapes.optional).contains(uploads.join("e/f"));
    assertThat(shapes.page.items()).containsExactly(other.toStrict().join("g"));
    assertThat(json.write(shapes))
        .contains(
            "'array':['a']",
            "'created':'/b'",
            "'map':{'c':['/d']}",
            "'optional':'e/f'",
            "{'items':['g']}");
    assertThat(
            json.read(
                "['../a']", new TypeReference<List<VirtualPath<Uploads>>>() {}.getType(), null))
        .isEqualTo(List.of(uploads.toVirtual().join("a")));
    assertThat(json.read("{'file':'a','@type':'Remove'}", Order.class))
        .isEqualTo(new Remove(uploads.join("a")));
    assertThat(json.read("{'file':null}", One.class).file()).isNull();
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "./C:/x", "./c:", " a ", "%2e%2e", "é\n😀", "null", "1.10"})
  void oddNamesRoundTrip(String name) throws IOException {
    assumeFalse(WINDOWS.isCurrentOs() && name.matches("(?s).*([:\n].*| )"), "no Windows name");
    One one = new One(uploads.join(name));
    for (Mapper mapper : List.of(json, jackson.mapper(bindings, Setting.YAML))) {
      assertThat(mapper.read(mapper.write(one), One.class)).isEqualTo(one);
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "{~'array':['a',~'../x']} | [\"array\"] | [1]",
        "{~~'map':{'../x':[]}} | [\"map\"] | ../x"
      })
  void aRefusalHasThePropertyTheLineAndTheCause(String text, String property, String detail) {
    assertThatThrownBy(() -> json.read(text.replace('~', '\n'), Shapes.class))
        .hasMessageContainingAll(property, detail, "line: 3")
        .hasMessageNotContaining("host-")
        .cause()
        .isInstanceOfSatisfying(
            PathRejectedException.class, e -> assertThat(e.kind()).isEqualTo(Kind.ESCAPE));
  }

  @ParameterizedTest
  @ValueSource(strings = {"2024", "1.10", "true", "{}", "{'relativePath':'a'}", "['a']"})
  void onlyTextIsAPath(String value) {
    assertThatThrownBy(() -> json.read("{'file':" + value + "}", One.class))
        .hasMessageContaining("must be a string");
  }

  @ParameterizedTest
  @ValueSource(strings = {"2024", "1.10", "007", "1e3", "0x1F", "1_000", "True", "2024-01-02"})
  void aPlainYamlScalarIsTheNameAsTyped(String name) throws IOException {
    assertThat(jackson.mapper(bindings, Setting.YAML).read("file: " + name, One.class).file())
        .isEqualTo(uploads.join(name));
  }

  @Test
  void aYamlAliasIsNeverTakenForItsOwnName() {
    assertThatThrownBy(
            () -> jackson.mapper(bindings, Setting.YAML).read("array: [&x a, *x]", Shapes.class))
        .hasMessageContaining("write it out");
  }

  @Test
  @SuppressWarnings("rawtypes")
  void aTypeThatNamesNoBoundaryIsADefinitionError() {
    Map<TypeReference<?>, String> advice =
        Map.of(
            new TypeReference<List<StrictPath>>() {}, "declare its marker",
            new TypeReference<List<VirtualPath<?>>>() {}, "declare its marker",
            new TypeReference<List<StrictPath<? extends Uploads>>>() {}, "declare its marker",
            new TypeReference<List<ValidatedPath<Uploads>>>() {},
                "declare StrictPath or VirtualPath",
            new TypeReference<List<StrictPath<String>>>() {}, "bind(String.class, boundary)",
            new TypeReference<List<PathBoundary<Uploads>>>() {}, "trustRoots()");
    advice.forEach(
        (type, fix) -> {
          Throwable thrown = catchThrowable(() -> json.read("['a']", type.getType(), null));
          assertThat(thrown).hasMessageContaining(fix);
          assertThat(thrown.getClass().getSimpleName()).isEqualTo("InvalidDefinitionException");
        });
  }

  @Test
  void requestBindingsOverrideAndNeverLeak() throws IOException {
    List<PathBoundary<Uploads>> tenants =
        List.of(
            uploads,
            PathBoundary.create(temp.resolve("b")),
            PathBoundary.create(temp.resolve("c")));
    IntStream.rangeClosed(1, 600)
        .parallel()
        .forEach(
            i ->
                assertThatCode(
                        () -> {
                          PathBoundary<Uploads> tenant = tenants.get(i % 3);
                          PathBindings request =
                              i % 3 == 0
                                  ? null
                                  : PathBindings.builder().bind(Uploads.class, tenant).build();
                          Shapes shapes =
                              (Shapes)
                                  json.read(
                                      "{'map':{'k':['v']},'optional':'f'}", Shapes.class, request);
                          assertThat(shapes.map)
                              .isEqualTo(Map.of(tenant.join("k"), Set.of(other.join("v"))));
                          assertThat(shapes.optional).contains(tenant.join("f"));
                        })
                    .doesNotThrowAnyException());
  }

  @Test
  void aTypeIdCannotChooseAMarker() throws IOException {
    Mapper typed = jackson.mapper(bindings, Setting.TYPE_IDS);
    String path = "dev.strictpath.StrictPath<" + Private.class.getName() + ">";
    String single = "['" + path + "','a']";
    String list = "['java.util.ArrayList<" + path + ">',['a']]";
    String keys = "['java.util.HashMap<" + path + ",java.lang.String>',{'a':''}]";
    for (String value : List.of(single, list, keys)) {
      assertThatThrownBy(() -> typed.read("{'value':" + value + "}", Anything.class))
          .hasMessageContaining("not from a type id");
      assertThatThrownBy(() -> typed.read(value, Object.class))
          .hasMessageContaining("not from a type id");
    }
    assertThatThrownBy(() -> typed.read("{'file':" + single + "}", One.class))
        .hasMessageContaining("must be a string");
    assertThat(typed.read("{'file':'a'}", One.class)).isEqualTo(new One(uploads.join("a")));
    assertThat(typed.write(new Anything(uploads.join("a")))).isEqualTo("{'value':'a'}");
  }

  @ParameterizedTest
  @EnumSource(names = {"JSON", "ALL_FIELDS"})
  void withoutTheModuleNothingIsReadAndTheRootIsNotShown(Setting setting) throws IOException {
    Mapper bare = jackson.mapper(null, setting);
    for (String value : List.of("'" + temp + "'", "{}", "{'scope':null,'place':null}")) {
      assertThat(catchThrowable(() -> bare.read("{'file':" + value + "}", One.class)))
          .as(value)
          .isNotNull();
      assertThat(catchThrowable(() -> bare.read("{'strict':" + value + "}", Roots.class)))
          .as(value)
          .isNotNull();
    }
    assertThat(bare.write(Map.of(uploads.join("k"), List.of(uploads.join("v"), uploads, other))))
        .isEqualTo("{'k':['v','','']}");
  }

  @Test
  @SuppressWarnings("deprecation")
  void rootsNeedTheOptIn() throws IOException {
    String text =
        "{'strict':'%s','virtual':'%s'}".formatted(uploads, other.toStrict()).replace("\\", "\\\\");
    Mapper trusting = jackson.mapper(PathBindings.builder().trustRoots().build(), Setting.JSON);
    Roots roots = trusting.read(text, Roots.class);
    assertThat(roots.strict().root()).isEqualTo(uploads.root());
    assertThat(trusting.write(roots)).isEqualTo(text);
    assertThatThrownBy(() -> json.write(roots))
        .hasMessageContaining("trustRoots()")
        .hasMessageNotContaining("host-");
    assertThatThrownBy(() -> trusting.read(text, Roots.class, bindings))
        .hasMessageContaining("trustRoots()");
    assertThatThrownBy(() -> trusting.read("{'strict':''}", Roots.class))
        .hasMessageContaining("cannot be empty");
    assertThatThrownBy(() -> trusting.read("{'strict':'no/such'}", Roots.class))
        .hasMessageContaining("existing directory");
  }

  @Test
  void trustGoesWithOneCallAndNotWithItsMapper() throws IOException {
    String text =
        "{'strict':'%s','virtual':'%s'}".formatted(uploads, other.toStrict()).replace("\\", "\\\\");
    Roots roots = json.trustingRoots().read(text, Roots.class);
    assertThat(roots.strict().root()).isEqualTo(uploads.root());
    assertThat(json.trustingRoots().write(roots)).isEqualTo(text);
    assertThatThrownBy(() -> json.read(text, Roots.class)).hasMessageContaining("trustingRoots");
    assertThatThrownBy(() -> json.write(roots)).hasMessageContaining("trustingRoots");
    try (FileSystem zip =
        FileSystems.newFileSystem(temp.resolve("a.zip"), Map.of("create", "true"))) {
      PathBoundary<Object> elsewhere = PathBoundary.of(zip.getPath("/"));
      assertThatThrownBy(() -> json.trustingRoots().write(elsewhere))
          .hasMessageContaining("leads back");
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"..\\\\bob\\\\diary", "a\\\\b", "\\\\top", "n\\377"})
  @EnabledOnOs(OS.LINUX)
  void aNameThatWouldBeReadBackAsAnotherIsNotWritten(String name) throws Exception {
    Path alice = Files.createDirectory(uploads.join("alice").interopPath());
    assertThat(
            new ProcessBuilder("sh", "-c", ": > \"$(printf \"$0\")\"", name)
                .directory(alice.toFile())
                .start()
                .waitFor())
        .isZero();
    try (Stream<StrictPath<Uploads>> entries = uploads.join("alice").list()) {
      StrictPath<Uploads> listed = entries.findFirst().orElseThrow();
      for (Mapper mapper : List.of(json, jackson.mapper(null, Setting.JSON))) {
        for (Object value : List.of(new One(listed), listed.toVirtual(), Map.of(listed, 1))) {
          assertThatThrownBy(() -> mapper.write(value))
              .hasMessageContaining("would be read back as another");
        }
      }
    }
  }

  @Test
  @DisabledOnOs(OS.WINDOWS)
  void aBackslashIsWrittenWhereItIsReadBackAsPartOfAName() throws IOException {
    PathBoundary<Uploads> own =
        PathBoundary.of(
            uploads.root().interopPath(),
            BoundaryOptions.defaults().withNameRules(NameRules.NATIVE));
    Mapper mapper =
        jackson.mapper(PathBindings.builder().bind(Uploads.class, own).build(), Setting.JSON);
    One value = new One(own.join("..\\x"));
    assertThat(mapper.read(mapper.write(value), One.class)).isEqualTo(value);
    assertThatThrownBy(() -> json.write(value))
        .hasMessageContaining("would be read back as another");
    assertThat(
            jackson.mapper(null, Setting.JSON).write(List.of(value.file(), uploads.join("./C:/x"))))
        .isEqualTo("['..\\\\x','./C:/x']");
  }

  record Many(List<StrictPath<Uploads>> files, Map<VirtualPath<Uploads>, Integer> sizes) {}

  @Test
  void aPathOfAnotherRootThanItsMarkersIsNotWritten() throws IOException {
    uploads.join("alice").createDirectory();
    StrictPath<Uploads> diary = uploads.join("alice").asBoundary().join("diary");
    for (Object value :
        List.of(
            new One(diary),
            new Many(List.of(diary), Map.of()),
            new Many(List.of(), Map.of(diary.toVirtual(), 1)))) {
      assertThatThrownBy(() -> json.write(value)).hasMessageContaining("it is from another");
    }
    assertThat(json.write(new One(uploads.restrict(Policy.builder().readOnly().build()).join("f"))))
        .isEqualTo("{'file':'f'}");
  }
}
