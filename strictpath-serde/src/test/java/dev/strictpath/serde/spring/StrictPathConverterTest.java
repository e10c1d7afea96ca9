package dev.strictpath.serde.spring;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeFalse;
import static org.junit.jupiter.api.condition.OS.WINDOWS;
import static org.springframework.test.web.servlet.request.MockMvcRequestBuilders.get;

import dev.strictpath.PathBoundary;
import dev.strictpath.PathRejectedException;
import dev.strictpath.StrictPath;
import dev.strictpath.VirtualPath;
import dev.strictpath.VirtualRoot;
import dev.strictpath.serde.Markers.Private;
import dev.strictpath.serde.Markers.Uploads;
import dev.strictpath.serde.PathBindings;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermission;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.ConfigurationPropertiesBinding;
import org.springframework.boot.context.properties.EnableConfigurationProperties;
import org.springframework.context.annotation.AnnotationConfigApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.core.env.MapPropertySource;
import org.springframework.format.support.DefaultFormattingConversionService;
import org.springframework.test.web.servlet.MockMvc;
import org.springframework.test.web.servlet.MvcResult;
import org.springframework.test.web.servlet.setup.MockMvcBuilders;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.ModelAttribute;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;

class StrictPathConverterTest {
  record Form(StrictPath<Uploads> file) {}

  @RestController
  static class Handlers {
    @GetMapping("/path/{*file}")
    String path(@PathVariable VirtualPath<Uploads> file) {
      return file.interopPath().toString();
    }

    @GetMapping("/param")
    String param(
        @RequestParam StrictPath<Private> file,
        @RequestParam Optional<StrictPath<Uploads>> maybe,
        @RequestParam List<VirtualPath<Uploads>> more) {
      return file + " " + maybe + " " + more;
    }

    @GetMapping("/form")
    String form(@ModelAttribute Form form) {
      return form.file().relativePath();
    }

    @GetMapping("/wildcard")
    String wildcard(@RequestParam StrictPath<? extends Uploads> file) {
      return file.toString();
    }
  }

  @ConfigurationProperties("app")
  record Settings(StrictPath<Uploads> logo, Map<String, VirtualPath<Private>> pages) {}

  @EnableConfigurationProperties(Settings.class)
  static class Application {
    @Bean
    @ConfigurationPropertiesBinding
    static StrictPathConverter paths(PathBindings bindings) {
      return new StrictPathConverter(bindings);
    }
  }

  Path temp;
  String tenant = "ann";
  MockMvc mvc;

  @BeforeEach
  void start(@TempDir Path directory) throws IOException {
    temp = directory.toRealPath();
    DefaultFormattingConversionService conversions = new DefaultFormattingConversionService();
    conversions.addConverter(new StrictPathConverter(this::bindings));
    mvc = MockMvcBuilders.standaloneSetup(new Handlers()).setConversionService(conversions).build();
  }

  @Test
  void parametersBindByMarkerAndPerRequest() throws Exception {
    assertThat(body("/path/a/b.txt")).isEqualTo(temp.resolve("ann/a/b.txt").toString());
    tenant = "bob";
    assertThat(body("/path/a/b.txt")).isEqualTo(temp.resolve("bob/a/b.txt").toString());
    assertThat(body("/param?file=f&maybe=m&more=../x&more=y"))
        .isEqualTo(temp.resolve("private/f") + " Optional[" + temp.resolve("bob/m") + "] [/x, /y]");
  }

  @Test
  void aRefusalIsABadRequestWithItsCause() throws Exception {
    MvcResult result = mvc.perform(get("/param?file=../x&more=y")).andReturn();
    assertThat(result.getResponse().getStatus()).isEqualTo(400);
    assertThat(result.getResolvedException())
        .hasRootCauseInstanceOf(PathRejectedException.class)
        .hasMessageNotContaining(temp.toString());
    assertThat(mvc.perform(get("/wildcard?file=f")).andReturn().getResolvedException())
        .rootCause()
        .hasMessageContaining("declare its marker");
  }

  @Test
  void aRequestCannotReachAPathsSetters() throws Exception {
    assumeFalse(WINDOWS.isCurrentOs(), "it needs POSIX permissions");
    Path file = Files.createFile(Files.createDirectories(temp.resolve("ann")).resolve("f"));
    Set<PosixFilePermission> before = Files.getPosixFilePermissions(file);
    assertThat(body("/form?file=f&file.posixPermissions=OTHERS_EXECUTE")).isEqualTo("f");
    assertThat(Files.getPosixFilePermissions(file)).isEqualTo(before);
  }

  @Test
  void configurationPropertiesBindByMarker() {
    Settings settings = settings("img/logo.png");
    assertThat(settings.logo().interopPath()).isEqualTo(temp.resolve("ann/img/logo.png"));
    assertThat(settings.pages().get("home").interopPath()).isEqualTo(temp.resolve("private/home"));
    assertThatThrownBy(() -> settings("../logo.png"))
        .hasRootCauseInstanceOf(PathRejectedException.class);
  }

  private Settings settings(String logo) {
    try (AnnotationConfigApplicationContext context = new AnnotationConfigApplicationContext()) {
      context
          .getEnvironment()
          .getPropertySources()
          .addFirst(
              new MapPropertySource("test", Map.of("app.logo", logo, "app.pages.home", "../home")));
      context.registerBean(PathBindings.class, this::bindings);
      context.register(Application.class);
      context.refresh();
      return context.getBean(Settings.class);
    }
  }

  private PathBindings bindings() {
    try {
      return PathBindings.builder()
          .bind(Uploads.class, VirtualRoot.create(temp.resolve(tenant)))
          .bind(Private.class, PathBoundary.create(temp.resolve("private")))
          .build();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private String body(String uri) throws Exception {
    return mvc.perform(get(uri)).andReturn().getResponse().getContentAsString();
  }
}
