package dev.strictpath.serde;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.springframework.test.web.servlet.request.MockMvcRequestBuilders.get;
import static org.springframework.test.web.servlet.request.MockMvcRequestBuilders.post;

import com.sun.net.httpserver.HttpServer;
import dev.strictpath.PathBoundary;
import dev.strictpath.VirtualRoot;
import dev.strictpath.serde.Markers.Uploads;
import dev.strictpath.serde.config.ConfigStore;
import dev.strictpath.serde.spring.StrictPathConverter;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.atomic.AtomicReference;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.springframework.beans.factory.annotation.Value;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.ConfigurationPropertiesBinding;
import org.springframework.boot.context.properties.EnableConfigurationProperties;
import org.springframework.context.annotation.AnnotationConfigApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.core.env.MapPropertySource;
import org.springframework.format.support.DefaultFormattingConversionService;
import org.springframework.http.converter.json.JacksonJsonHttpMessageConverter;
import org.springframework.test.web.servlet.MockMvc;
import org.springframework.test.web.servlet.RequestBuilder;
import org.springframework.test.web.servlet.setup.MockMvcBuilders;
import org.springframework.validation.BindException;
import org.springframework.web.bind.annotation.CookieValue;
import org.springframework.web.bind.annotation.ModelAttribute;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RequestHeader;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;
import tools.jackson.databind.json.JsonMapper;

/** One trusting converter and mapper serve configuration and requests alike. */
@SuppressWarnings("deprecation")
class TrustTest {
  static final PathBindings TRUSTING = PathBindings.builder().trustRoots().build();

  @ConfigurationProperties("app")
  record Settings(PathBoundary<Uploads> dir) {}

  record Injected(@Value("${app.dir}") VirtualRoot<Uploads> dir) {}

  public static class Form {
    public void setDir(PathBoundary<Uploads> dir) {}
  }

  @EnableConfigurationProperties(Settings.class)
  static class Application {
    @Bean
    @ConfigurationPropertiesBinding
    static StrictPathConverter paths() {
      return new StrictPathConverter(TRUSTING);
    }

    @Bean
    static DefaultFormattingConversionService conversionService(StrictPathConverter paths) {
      DefaultFormattingConversionService conversions = new DefaultFormattingConversionService();
      conversions.addConverter(paths);
      return conversions;
    }
  }

  @RestController
  class Handlers {
    @RequestMapping("/param")
    void param(@RequestParam PathBoundary<Uploads> dir) {}

    @RequestMapping("/list")
    void list(@RequestParam List<VirtualRoot<Uploads>> dir) {}

    @RequestMapping("/path/{*dir}")
    void path(@PathVariable PathBoundary<Uploads> dir) {}

    @RequestMapping("/header")
    void header(@RequestHeader PathBoundary<Uploads> dir) {}

    @RequestMapping("/cookie")
    void cookie(@CookieValue PathBoundary<Uploads> dir) {}

    @RequestMapping("/setter")
    void setter(@ModelAttribute Form form) {}

    @RequestMapping("/record")
    void record(@ModelAttribute Settings settings) {}

    @RequestMapping("/body")
    void body(@RequestBody Settings settings) {}

    @RequestMapping("/by-hand")
    void byHand(@RequestParam String dir) {
      mapper.convertValue(Map.of("dir", dir), Settings.class);
    }

    @RequestMapping("/work")
    void work() throws Exception {
      result = work.call();
    }
  }

  final JsonMapper mapper =
      JsonMapper.builder()
          .addModule(new dev.strictpath.serde.jackson3.StrictPathModule(TRUSTING))
          .build();
  String dir;
  MockMvc mvc;
  Callable<Object> work;
  Object result;

  @BeforeEach
  void start(@TempDir Path temp) throws IOException {
    dir = temp.toRealPath().toString();
    mvc =
        MockMvcBuilders.standaloneSetup(new Handlers())
            .setConversionService(Application.conversionService(Application.paths()))
            .setMessageConverters(new JacksonJsonHttpMessageConverter(mapper))
            .build();
  }

  @Test
  void noPartOfARequestNamesARoot() {
    Map<String, RequestBuilder> requests =
        Map.of(
            "parameter", get("/param").param("dir", dir),
            "list", get("/list").param("dir", dir),
            "path", get("/path" + (dir.startsWith("/") ? dir : "/" + dir.replace('\\', '/'))),
            "header", get("/header").header("dir", dir),
            "cookie", get("/cookie").cookie(new jakarta.servlet.http.Cookie("dir", dir)),
            "setter", get("/setter").param("dir", dir),
            "record", get("/record").param("dir", dir),
            "body", post("/body").contentType("application/json").content(json()),
            "by hand", get("/by-hand").param("dir", dir));
    assertThat(requests)
        .allSatisfy(
            (part, request) ->
                assertThat(failure(request))
                    .as(part)
                    .hasStackTraceContaining("never to a request"));
  }

  @ParameterizedTest
  @EnumSource
  void aSharedMapperTrustsNoBodyOnAPlainServer(Jackson jackson) throws Exception {
    Jackson.Mapper shared = jackson.mapper(TRUSTING, Jackson.Setting.JSON);
    AtomicReference<Throwable> thrown = new AtomicReference<>();
    HttpServer server =
        HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    server.createContext(
        "/",
        exchange -> {
          String body = new String(exchange.getRequestBody().readAllBytes(), UTF_8);
          thrown.set(catchThrowable(() -> shared.read(body, Settings.class)));
          exchange.sendResponseHeaders(204, -1);
        });
    server.start();
    try {
      InetSocketAddress at = server.getAddress();
      URI uri = new URI("http", null, at.getHostString(), at.getPort(), "/", null, null);
      HttpClient.newHttpClient()
          .send(
              HttpRequest.newBuilder(uri).POST(HttpRequest.BodyPublishers.ofString(json())).build(),
              HttpResponse.BodyHandlers.discarding());
    } finally {
      server.stop(0);
    }
    assertThat(thrown.get()).hasMessageContaining("never to a request");
    assertThat(shared.read(json(), Settings.class).dir()).hasToString(dir);
  }

  @Test
  void configurationNamesRootsEvenWhileARequestIsServed() throws Exception {
    ConfigStore<Object> store = ConfigStore.of(PathBoundary.of(Path.of(dir)), TRUSTING);
    store.save("app", Map.of("dir", dir));
    List<Callable<Object>> readers =
        List.of(
            () -> store.load("app", Settings.class).dir(),
            () -> bean(Settings.class).dir(),
            () -> bean(Injected.class).dir().toStrict());
    for (Callable<Object> reader : readers) {
      assertThat(reader.call()).hasToString(dir);
      work = reader;
      result = null;
      assertThat(failure(get("/work"))).isNull();
      assertThat(result).hasToString(dir);
    }
  }

  @Test
  void aStoreIsTrustedForOneLoad() throws IOException {
    PathBoundary<Uploads> root = PathBoundary.of(Path.of(dir));
    ConfigStore<Uploads> store = ConfigStore.of(root, PathBindings.builder().build());
    store.trustingRoots().withMigrations().save("app", new Settings(root));
    assertThat(store.withMigrations().trustingRoots().load("app", Settings.class).dir())
        .hasToString(dir);
    assertThatThrownBy(() -> store.withMigrations().load("app", Settings.class))
        .hasMessageContaining("trustingRoots");
    assertThatThrownBy(() -> store.save("other", new Settings(root)))
        .hasMessageContaining("trustingRoots");
  }

  record Unmarked(PathBoundary<Object> dir, VirtualRoot<?> home) {}

  @Test
  void aRootNeedsTrustButNoMarker() throws IOException {
    PathBoundary<Object> root = PathBoundary.of(Path.of(dir));
    ConfigStore<Object> store = ConfigStore.of(root, PathBindings.builder().build());
    store.trustingRoots().save("app", new Unmarked(root, root.toVirtual()));
    assertThat(store.trustingRoots().load("app", Unmarked.class).dir()).hasToString(dir);
    assertThatThrownBy(() -> store.load("app", Unmarked.class))
        .hasMessageContaining("trustingRoots");
    String json = JsonMapper.shared().writeValueAsString(Map.of("dir", dir));
    JsonMapper three =
        JsonMapper.builder()
            .addModule(new dev.strictpath.serde.jackson3.StrictPathModule(TRUSTING))
            .build();
    assertThat(three.readValue(json, Unmarked.class).dir()).hasToString(dir);
  }

  @Test
  void aRootFromAnUnknownCallerGivesOneWarning() throws IOException {
    for (String way : List.of("mapper", "call")) {
      Process jvm =
          new ProcessBuilder(
                  System.getProperty("java.home") + "/bin/java",
                  "-cp",
                  System.getProperty("java.class.path"),
                  Unknown.class.getName(),
                  way)
              .redirectErrorStream(true)
              .start();
      String output = new String(jvm.getInputStream().readAllBytes(), UTF_8);
      assertThat(output).contains("read twice");
      assertThat(output.lines().filter(line -> line.contains("has accepted a root")))
          .hasSize(way.equals("mapper") ? 1 : 0);
    }
  }

  static final class Unknown {
    private Unknown() {}

    public static void main(String[] args) throws IOException {
      Jackson.Mapper shared = Jackson.TWO.mapper(TRUSTING, Jackson.Setting.JSON);
      for (int i = 0; i < 2; i++) {
        (args[0].equals("call") ? shared.trustingRoots() : shared)
            .read("{'dir':'.'}", Settings.class);
      }
      System.out.println("read twice");
    }
  }

  private <T> T bean(Class<T> type) {
    try (AnnotationConfigApplicationContext context = new AnnotationConfigApplicationContext()) {
      context
          .getEnvironment()
          .getPropertySources()
          .addFirst(new MapPropertySource("test", Map.of("app.dir", dir)));
      context.register(Application.class, Injected.class);
      context.refresh();
      return context.getBean(type);
    }
  }

  private String json() {
    return mapper.writeValueAsString(Map.of("dir", dir));
  }

  private Throwable failure(RequestBuilder request) {
    try {
      Exception thrown = mvc.perform(request).andReturn().getResolvedException();
      return thrown instanceof BindException form
          ? form.getFieldError().unwrap(Exception.class)
          : thrown;
    } catch (Exception e) {
      return e;
    }
  }
}
