package dev.strictpath.serde.spring;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.strictpath.PathBoundary;
import dev.strictpath.VirtualRoot;
import dev.strictpath.serde.Markers.Uploads;
import dev.strictpath.serde.PathBindings;
import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.ConfigurationPropertiesBinding;
import org.springframework.boot.context.properties.EnableConfigurationProperties;
import org.springframework.context.annotation.Bean;
import org.springframework.web.bind.annotation.ModelAttribute;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RestController;

/** Boot trusts the properties of an annotated class, and nothing else that has its type. */
class TrustingRootsTest {
  record Inner(VirtualRoot<Uploads> dir) {}

  @TrustingRoots
  @ConfigurationProperties("app")
  record Settings(
      PathBoundary<Uploads> dir,
      Inner inner,
      List<PathBoundary<Uploads>> listed,
      List<PathBoundary<Uploads>> indexed,
      Map<String, PathBoundary<Uploads>> named) {}

  @ConfigurationProperties("app")
  record Plain(PathBoundary<Uploads> dir) {}

  @RestController
  @EnableConfigurationProperties(Settings.class)
  static class Trusting {
    static volatile boolean reached;

    @RequestMapping("/form")
    void form(@ModelAttribute Settings settings) {
      reached = true;
    }

    @RequestMapping("/body")
    void body(@RequestBody Settings settings) {
      reached = true;
    }
  }

  @EnableConfigurationProperties(Plain.class)
  static class Untrusting {}

  static class OwnConverter {
    @Bean
    @ConfigurationPropertiesBinding
    static StrictPathConverter paths() {
      return new StrictPathConverter(PathBindings.builder().build());
    }
  }

  static class OwnModule {
    @Bean
    static dev.strictpath.serde.jackson3.StrictPathModule paths() {
      return new dev.strictpath.serde.jackson3.StrictPathModule(PathBindings.builder().build());
    }
  }

  @TempDir Path temp;

  @ParameterizedTest
  @ValueSource(classes = {Trusting.class, OwnConverter.class, OwnModule.class})
  void propertiesNameRootsAndRequestsDoNot(Class<?> beside) throws Exception {
    try (Booted app = boot(Trusting.class, beside)) {
      Settings settings = app.context.getBean(Settings.class);
      assertThat(
              List.of(
                  settings.dir(),
                  settings.inner().dir().toStrict(),
                  settings.listed().get(1),
                  settings.indexed().get(0),
                  settings.named().get("a")))
          .allMatch(root -> root.toString().equals(settings.dir().toString()));
      assertThat(settings.dir()).hasToString(temp.toRealPath().toString());
      String dir = temp.toString().replace('\\', '/');
      assertThat(app.status("GET /form?dir=" + URLEncoder.encode(dir, StandardCharsets.UTF_8)))
          .isIn(400, 500);
      assertThat(app.status("POST /body {'dir':'" + dir + "'}")).isIn(400, 500);
      assertThat(Trusting.reached).isFalse();
    }
  }

  @Test
  void aClassWithoutTheAnnotationIsRefused() {
    assertThatThrownBy(() -> boot(Trusting.class, Untrusting.class))
        .hasStackTraceContaining("@TrustingRoots");
  }

  private Booted boot(Class<?>... beans) {
    return new Booted(
        temp,
        List.of(beans),
        "app.dir=${base}",
        "app.inner.dir=${base}",
        "app.listed=${base},${base}",
        "app.indexed[0]=${base}",
        "app.named.a=${base}");
  }
}
