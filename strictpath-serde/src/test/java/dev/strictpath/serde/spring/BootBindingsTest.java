package dev.strictpath.serde.spring;

import static org.assertj.core.api.Assertions.assertThat;

import dev.strictpath.PathBoundary;
import dev.strictpath.StrictPath;
import dev.strictpath.VirtualPath;
import dev.strictpath.VirtualRoot;
import dev.strictpath.serde.PathBindings;
import jakarta.servlet.http.HttpServletRequest;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.beans.factory.annotation.Value;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.ConfigurationPropertiesBinding;
import org.springframework.boot.context.properties.EnableConfigurationProperties;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Primary;
import org.springframework.core.Ordered;
import org.springframework.core.annotation.Order;
import org.springframework.core.convert.converter.GenericConverter;
import org.springframework.format.FormatterRegistry;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.context.annotation.RequestScope;
import org.springframework.web.servlet.config.annotation.WebMvcConfigurer;

/** Which boundary a marker gets under Spring Boot. */
class BootBindingsTest {
  interface Docs {}

  interface Home {}

  interface Twice {}

  interface Nowhere {}

  record Body<M>(List<StrictPath<M>> files) {}

  @ConfigurationProperties("place")
  record Place(String directory) {}

  @ConfigurationProperties("site")
  record Site(StrictPath<Docs> index) {}

  @TempDir Path base;

  @BeforeEach
  void plant() throws IOException {
    for (String name : List.of("docs", "own", "ann", "bob")) {
      Files.writeString(Files.createDirectory(base.resolve(name)).resolve("f"), name);
    }
  }

  @RestController
  @EnableConfigurationProperties(Place.class)
  static class Routes {
    @Bean
    static PathBoundary<Docs> docs(@Value("${base}") String base, Place place) throws IOException {
      return PathBoundary.of(Path.of(base, place.directory()));
    }

    @Bean
    @RequestScope
    VirtualRoot<Home> home(@Value("${base}") String base, HttpServletRequest request)
        throws IOException {
      return VirtualRoot.<Home>of(Path.of(base)).joinName(request.getHeader("User")).asRoot();
    }

    @GetMapping("/docs")
    String docs(@RequestParam StrictPath<Docs> file) throws IOException {
      return file.readString();
    }

    @PostMapping("/docs")
    String docs(@RequestBody Body<Docs> body) throws IOException {
      return body.files().get(0).readString();
    }

    @GetMapping("/echo")
    List<VirtualPath<Docs>> echo(@RequestParam VirtualPath<Docs> file) {
      return List.of(file);
    }

    @PostMapping("/home/{*file}")
    String home(@PathVariable VirtualPath<Home> file, @RequestBody Body<Home> body)
        throws IOException {
      return file.readString() + " " + body.files().get(0).readString();
    }

    @GetMapping("/twice")
    String twice(@RequestParam Optional<StrictPath<Twice>> file) throws IOException {
      return file.orElseThrow().readString();
    }

    @PostMapping("/nowhere")
    void nowhere(@RequestBody Body<Nowhere> unused) {}
  }

  @EnableConfigurationProperties(Site.class)
  static class TwoBeans {
    @Bean
    PathBoundary<Twice> first(@Value("${base}") String base) throws IOException {
      return PathBoundary.of(Path.of(base, "ann"));
    }

    @Bean
    VirtualRoot<Twice> second(@Value("${base}") String base) throws IOException {
      return VirtualRoot.of(Path.of(base, "bob"));
    }
  }

  static class PrimaryBean {
    @Bean
    @Primary
    VirtualRoot<Twice> third(@Value("${base}") String base) throws IOException {
      return VirtualRoot.of(Path.of(base, "own"));
    }
  }

  @Test
  void beansBindParametersBodiesAndPropertiesAndTheRestIsWarnedOf() throws Exception {
    PrintStream original = System.err;
    ByteArrayOutputStream log = new ByteArrayOutputStream();
    System.setErr(new PrintStream(log, true, StandardCharsets.UTF_8));
    try (Booted app = boot(List.of(Routes.class, TwoBeans.class))) {
      assertThat(
              log.toString(StandardCharsets.UTF_8)
                  .lines()
                  .filter(line -> line.contains("cannot be given")))
          .satisfiesExactlyInAnyOrder(
              line ->
                  assertThat(line).contains("WARN", "Routes.twice", "[first, second]", "@Primary"),
              line -> assertThat(line).contains("Routes.nowhere", "returns PathBoundary<Nowhere>"));
      assertThat(app.context.getBean(Site.class).index().readString()).isEqualTo("docs");
      assertThat(app.expect(200, "GET /docs?file=f").body()).isEqualTo("docs");
      assertThat(app.expect(200, "POST /docs {'files':['f']}").body()).isEqualTo("docs");
      assertThat(app.expect(200, "GET /echo?file=../a/b").body()).isEqualTo("[\"a/b\"]");
      app.expect(403, "GET /docs?file=../ann/f");
      app.expect(403, "POST /docs {'files':['../ann/f']}");
      app.expect(500, "GET /twice?file=f");
      app.expect(500, "POST /nowhere {'files':['f']}");
    } finally {
      System.setErr(original);
    }
  }

  @Test
  void thePrimaryBeanWinsAndTwoUsersAtOnceKeepTheirOwnRoots() throws Exception {
    ExecutorService threads = Executors.newFixedThreadPool(4);
    try (Booted app =
        boot(
            List.of(Routes.class, TwoBeans.class, PrimaryBean.class),
            "spring.main.lazy-initialization=true")) {
      assertThat(app.expect(200, "GET /twice?file=f").body()).isEqualTo("own");
      List<Future<?>> requests = new ArrayList<>();
      for (int i = 0; i < 100; i++) {
        String user = i % 2 == 0 ? "ann" : "bob";
        requests.add(
            threads.submit(
                () ->
                    assertThat(app.expect(200, "POST /home/f {'files':['f']}", "User", user).body())
                        .isEqualTo(user + " " + user)));
      }
      for (Future<?> request : requests) {
        request.get();
      }
      app.expect(403, "POST /home/f {'files':['../bob/f']}", "User", "ann");
      app.expect(400, "POST /home/f {'files':['f']}", "User", "..");
    } finally {
      threads.shutdown();
    }
  }

  static PathBindings own(String base) {
    try {
      return PathBindings.builder().bind(Docs.class, PathBoundary.of(Path.of(base, "own"))).build();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  static class ConverterBean {
    @Bean
    @ConfigurationPropertiesBinding
    static GenericConverter converter(@Value("${base}") String base) {
      return new StrictPathConverter(own(base));
    }
  }

  @Order(Ordered.HIGHEST_PRECEDENCE)
  static class Registered implements WebMvcConfigurer {
    @Value("${base}")
    String base;

    @Override
    public void addFormatters(FormatterRegistry registry) {
      registry.addConverter(new StrictPathConverter(own(base)));
    }
  }

  static class ModuleBean {
    @Bean
    dev.strictpath.serde.jackson3.StrictPathModule module(@Value("${base}") String base) {
      return new dev.strictpath.serde.jackson3.StrictPathModule(own(base));
    }
  }

  static class Customized {
    @Bean
    org.springframework.boot.jackson.autoconfigure.JsonMapperBuilderCustomizer customizer(
        @Value("${base}") String base) {
      return builder ->
          builder.addModule(new dev.strictpath.serde.jackson3.StrictPathModule(own(base)));
    }
  }

  @ParameterizedTest
  @ValueSource(classes = {ConverterBean.class, Registered.class})
  void anApplicationWithAConverterKeepsExactlyItsBindings(Class<?> own) throws Exception {
    try (Booted app = boot(List.of(Routes.class, PrimaryBean.class, own))) {
      app.expect(500, "POST /docs {'files':['f']}");
      assertThat(app.expect(200, "GET /docs?file=f").body()).isEqualTo("own");
      app.expect(400, "GET /docs?file=../docs/f");
      app.expect(400, "GET /twice?file=f");
      app.expect(404, "GET /docs?file=none");
    }
  }

  @ParameterizedTest
  @ValueSource(classes = {ModuleBean.class, Customized.class})
  void anApplicationWithAModuleKeepsExactlyItsBindings(Class<?> own) throws Exception {
    try (Booted app = boot(List.of(Routes.class, own))) {
      app.expect(500, "GET /docs?file=f");
      assertThat(app.expect(200, "POST /docs {'files':['f']}").body()).isEqualTo("own");
    }
  }

  @Test
  void onePropertySwitchesAllOfItOff() throws Exception {
    try (Booted app = boot(List.of(PrimaryBean.class), "strictpath.spring.enabled=false")) {
      assertThat(app.context.getBeanDefinitionNames())
          .contains("third")
          .noneMatch(name -> name.startsWith("strictPath"));
    }
  }

  private Booted boot(List<Class<?>> beans, String... more) {
    return new Booted(
        base,
        beans,
        Stream.concat(Stream.of("place.directory=docs", "site.index=f"), Stream.of(more))
            .toArray(String[]::new));
  }
}
