package dev.strictpath.serde.spring;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeFalse;
import static org.junit.jupiter.api.condition.OS.WINDOWS;

import dev.strictpath.PathBoundary;
import dev.strictpath.PathRejectedException;
import dev.strictpath.Policy;
import dev.strictpath.StrictPath;
import dev.strictpath.VirtualPath;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URL;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.beans.factory.SmartInitializingSingleton;
import org.springframework.beans.factory.annotation.Value;
import org.springframework.context.annotation.Bean;
import org.springframework.core.MethodParameter;
import org.springframework.core.annotation.Order;
import org.springframework.core.io.Resource;
import org.springframework.http.HttpStatus;
import org.springframework.http.MediaType;
import org.springframework.http.ResponseEntity;
import org.springframework.http.converter.HttpMessageConverter;
import org.springframework.http.server.ServerHttpRequest;
import org.springframework.http.server.ServerHttpResponse;
import org.springframework.web.bind.annotation.ExceptionHandler;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PutMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.bind.annotation.RestControllerAdvice;
import org.springframework.web.method.support.HandlerMethodReturnValueHandlerComposite;
import org.springframework.web.server.ResponseStatusException;
import org.springframework.web.servlet.HandlerExceptionResolver;
import org.springframework.web.servlet.ModelAndView;
import org.springframework.web.servlet.config.annotation.ContentNegotiationConfigurer;
import org.springframework.web.servlet.config.annotation.ResourceHandlerRegistry;
import org.springframework.web.servlet.config.annotation.WebMvcConfigurer;
import org.springframework.web.servlet.handler.SimpleUrlHandlerMapping;
import org.springframework.web.servlet.mvc.method.annotation.RequestMappingHandlerAdapter;
import org.springframework.web.servlet.mvc.method.annotation.ResponseBodyAdvice;
import org.springframework.web.servlet.resource.ResourceHttpRequestHandler;

/** What a client sees of failures and downloads under Spring Boot. */
class BootResponsesTest {
  interface Docs {}

  record Form(StrictPath<Docs> file) {}

  @TempDir static Path base;
  static Booted app;

  @RestController
  static class Routes implements WebMvcConfigurer {
    private final PathBoundary<Docs> docs;

    Routes(@Value("${base}") String base) throws IOException {
      docs =
          PathBoundary.<Docs>of(Path.of(base, "docs"))
              .restrict(Policy.builder().deny(".env").maxFileSize(20).build());
    }

    @Bean
    PathBoundary<Docs> docs() {
      return docs;
    }

    @Bean
    HandlerExceptionResolver resolver() {
      return (request, response, handler, e) -> {
        if (!String.valueOf(e.getMessage()).startsWith("resolved")) {
          return null;
        }
        response.setStatus(410);
        return new ModelAndView();
      };
    }

    @Override
    public void addResourceHandlers(ResourceHandlerRegistry registry) {
      registry
          .addResourceHandler("/static/**")
          .addResourceLocations(new ValidatedPathResource(docs.root()));
      registry
          .addResourceHandler("/tagged/**")
          .addResourceLocations(new ValidatedPathResource(docs.root()))
          .setUseLastModified(false)
          .setEtagGenerator(file -> "mine");
    }

    @GetMapping("/docs/{*file}")
    Resource get(@PathVariable VirtualPath<Docs> file) {
      return new ValidatedPathResource(file);
    }

    @GetMapping("/typed/{*file}")
    ResponseEntity<Resource> typed(@PathVariable VirtualPath<Docs> file) {
      return ResponseEntity.ok()
          .contentType(MediaType.TEXT_XML)
          .eTag("mine")
          .body(new ValidatedPathResource(file));
    }

    @Override
    public void configureContentNegotiation(ContentNegotiationConfigurer negotiation) {
      negotiation.favorParameter(true).mediaType("json", MediaType.APPLICATION_JSON);
    }

    @Bean
    SimpleUrlHandlerMapping guarded() throws Exception {
      ResourceHttpRequestHandler handler =
          new ResourceHttpRequestHandler() {
            @Override
            public void handleRequest(HttpServletRequest request, HttpServletResponse response) {
              response.setStatus(403);
            }
          };
      handler.setLocations(List.of(new ValidatedPathResource(docs.root())));
      handler.afterPropertiesSet();
      return new SimpleUrlHandlerMapping(Map.of("/guarded/**", handler), 1);
    }

    @Bean
    SmartInitializingSingleton wrapper(ObjectProvider<RequestMappingHandlerAdapter> adapter) {
      return () ->
          adapter
              .getObject()
              .setReturnValueHandlers(
                  List.of(
                      new HandlerMethodReturnValueHandlerComposite()
                          .addHandlers(adapter.getObject().getReturnValueHandlers())));
    }

    @GetMapping("/later/{*file}")
    Callable<ResponseEntity<?>> later(@PathVariable VirtualPath<Docs> file) {
      return () ->
          ResponseEntity.ok()
              .header("Content-Disposition", "attachment")
              .body(new ValidatedPathResource(file));
    }

    @GetMapping(path = "/produced/{*file}", produces = "text/xml")
    Resource produced(@PathVariable VirtualPath<Docs> file) {
      return new ValidatedPathResource(file);
    }

    @GetMapping("/gone")
    ResponseEntity<Resource> gone() throws IOException {
      return ResponseEntity.status(410).body(new ValidatedPathResource(docs.join("a.txt")));
    }

    @GetMapping("/form")
    String form(Form form) throws IOException {
      return form.file().readString();
    }

    @PutMapping("/do/{what}")
    void act(@PathVariable String what, @RequestParam StrictPath<Docs> file) throws IOException {
      try {
        switch (what) {
          case "create" -> file.createFile();
          case "delete" -> file.delete();
          case "fill" -> file.writeString("x".repeat(21));
          case "extract" -> dev.strictpath.archive.Archives.extract(file, docs.join("out"));
          case "view" -> Files.size(file.toPath());
          case "foreign" -> Files.size(file.interopPath());
          case "rate" -> {
            var once =
                docs.restrict(Policy.builder().maxOperations(1, Duration.ofHours(1)).build());
            once.root().size();
            once.root().size();
          }
          default -> file.size();
        }
      } catch (NoSuchFileException e) {
        switch (what) {
          case "unchecked" -> throw new UncheckedIOException(e);
          case "wrapped" -> throw new IOException("mine", e);
          case "status" -> throw new ResponseStatusException(HttpStatus.GONE, "mine", e);
          default -> throw e;
        }
      }
    }
  }

  @RestController
  static class Handled {
    @GetMapping("/handled")
    long handled(@RequestParam StrictPath<Docs> file) throws IOException {
      return file.size();
    }
  }

  @RestControllerAdvice(assignableTypes = Handled.class)
  @Order(-1)
  static class Advice {
    @ExceptionHandler(IOException.class)
    ResponseEntity<String> mine() {
      return ResponseEntity.status(418).body("mine");
    }
  }

  @RestControllerAdvice
  static class Stamp implements ResponseBodyAdvice<Object> {
    @Override
    public boolean supports(
        MethodParameter returned, Class<? extends HttpMessageConverter<?>> converter) {
      return true;
    }

    @Override
    public Object beforeBodyWrite(
        Object body,
        MethodParameter returned,
        MediaType type,
        Class<? extends HttpMessageConverter<?>> converter,
        ServerHttpRequest request,
        ServerHttpResponse response) {
      response.getHeaders().add("Stamp", "1");
      return body;
    }
  }

  @BeforeAll
  static void start() throws IOException {
    Files.createDirectories(base.resolve("docs/d"));
    Files.writeString(base.resolve("secret"), "outside");
    if (!WINDOWS.isCurrentOs()) { // where links take a privilege
      Files.createSymbolicLink(base.resolve("docs/out.txt"), Path.of("../secret"));
    }
    for (String name : List.of("a.txt", "d/\u00e9 1.pdf", "plain", ".env")) {
      Files.writeString(base.resolve("docs").resolve(name), "0123456789");
    }
    app =
        new Booted(
            base,
            List.of(Routes.class, Handled.class, Advice.class, Stamp.class),
            "spring.mvc.problemdetails.enabled=true");
  }

  @AfterAll
  static void stop() {
    app.close();
  }

  @ParameterizedTest
  @CsvSource({
    "404, GET /docs/none, no such file",
    "404, GET /docs/broken%20pipe, no such file",
    "404, GET /docs/d, is a directory",
    "404, GET /docs/a.txt/x, directory",
    "404, GET /docs/out.txt, no such file",
    "404, GET /form?file=d, is a directory",
    "403, GET /docs/.env, denies",
    "403, GET /form?file=../secret, ../secret",
    "403, PUT /do/size?file=out.txt, out.txt",
    "400, PUT /do/size?file=a%00, NUL",
    "400, PUT /do/extract?file=a.txt, not a zip",
    "404, PUT /do/view?file=none, none",
    "404, PUT /do/unchecked?file=none, none",
    "409, PUT /do/create?file=a.txt, exists",
    "409, PUT /do/delete?file=d, not empty",
    "409, PUT /do/fill?file=d, is a directory",
    "409, PUT /do/size?file=a.txt/x, directory",
    "413, PUT /do/fill?file=big, 20",
    "429, PUT /do/rate?file=a.txt, operations"
  })
  void ourFailuresAreProblemDetails(int status, String line, String detail) throws Exception {
    assumeFalse(WINDOWS.isCurrentOs() && line.contains("out.txt"), "it needs a link");
    HttpResponse<String> response = app.expect(status, line, "Accept", "text/html,*/*");
    assertThat(header(response, "Content-Type")).isEqualTo("application/problem+json");
    assertThat(response.body()).contains("\"status\":" + status, detail);
  }

  @ParameterizedTest
  @CsvSource({
    "500, PUT /do/foreign?file=none",
    "500, PUT /do/wrapped?file=none",
    "410, PUT /do/status?file=none",
    "410, PUT /do/size?file=resolved",
    "418, GET /handled?file=none",
    "418, GET /handled?file=../secret"
  })
  void theRestIsTheApplications(int status, String line) throws Exception {
    assertThat(app.expect(status, line).body()).doesNotContain("no such file");
  }

  @ParameterizedTest
  @CsvSource({
    "/docs/a.txt, text/plain",
    "/docs/plain, application/octet-stream",
    "/docs/d/%C3%A9%201.pdf, application/pdf",
    "/static/d/%C3%A9%201.pdf, application/pdf",
    "/later/a.txt, text/plain",
    "/produced/a.txt, text/xml",
    "/typed/a.txt, text/xml"
  })
  void aFileHasItsOwnTypeWhateverIsAskedFor(String target, String type) throws Exception {
    for (String method : List.of("GET ", "HEAD ")) {
      HttpResponse<String> whole = app.expect(200, method + target, "Accept", "text/html,*/*");
      assertThat(whole.body()).isEqualTo(method.equals("GET ") ? "0123456789" : "");
      assertThat(header(whole, "Content-Type")).isEqualTo(type);
      assertThat(header(whole, "Content-Length")).isEqualTo("10");
      assertThat(header(whole, "Content-Disposition")).doesNotContain("f.txt");
    }
    HttpResponse<String> part = app.expect(206, "GET " + target, "Range", "bytes=3-5");
    assertThat(part.body()).isEqualTo("345");
    assertThat(header(part, "Content-Type")).isEqualTo(type);
  }

  @Test
  void whatTheApplicationSetsStays() throws Exception {
    HttpResponse<String> later = app.expect(206, "GET /later/a.txt", "Range", "bytes=1-2");
    assertThat(later.headers().allValues("Content-Disposition")).containsExactly("attachment");
    assertThat(later.headers().allValues("Stamp")).containsExactly("1");
    for (String get : List.of("GET /typed/a.txt", "GET /tagged/a.txt")) {
      assertThat(app.expect(200, get).headers().map())
          .containsEntry("etag", List.of("\"mine\""))
          .doesNotContainKey("last-modified");
      app.expect(304, get, "If-None-Match", "\"mine\"");
      app.expect(412, get, "If-None-Match", "\"mine\"", "If-Match", "\"other\"");
      app.expect(206, get, "If-Range", "\"mine\"", "Range", "bytes=1-2");
    }
    assertThat(app.expect(410, "GET /gone", "Range", "bytes=1-2").body()).hasSize(10);
    app.expect(405, "POST /static/a.txt");
    app.expect(403, "GET /guarded/a.txt");
    assertThat(header(app.expect(200, "GET /docs/a.txt?format=json"), "Content-Type"))
        .isEqualTo("text/plain");
  }

  @Test
  void theResourceStaysInsideAndIsNoFile() throws Exception {
    PathBoundary<Docs> docs = PathBoundary.of(base.resolve("docs"));
    Resource file = new ValidatedPathResource(docs.join("a.txt"));
    assertThat(file.isFile()).isFalse();
    assertThatThrownBy(file::getFile).isInstanceOf(FileNotFoundException.class);
    assertThatThrownBy(file::getFilePath).isInstanceOf(FileNotFoundException.class);
    assertThat(file + " " + file.getURI()).isEqualTo("validated path [/a.txt] strictpath:/a.txt");
    assertThat(file.getURL().openStream()).hasContent("0123456789");
    assertThatThrownBy(() -> new URL(file.getURL(), "plain").openStream())
        .isInstanceOf(IOException.class);
    assertThat(file.createRelative("/d").createRelative("x"))
        .isEqualTo(new ValidatedPathResource(docs.join("d/x")));
    for (String text :
        List.of("../secret", "..\\secret", WINDOWS.isCurrentOs() ? "d/../../secret" : "out.txt")) {
      assertThatThrownBy(() -> file.createRelative(text)).isInstanceOf(PathRejectedException.class);
      assertThat(new ValidatedPathResource(docs.toVirtual().root()).createRelative(text).exists())
          .isFalse();
    }
    app.expect(404, "GET /static/out.txt");
    app.expect(404, "GET /static/.env");
  }

  private static String header(HttpResponse<?> response, String name) {
    return response.headers().firstValue(name).orElse("");
  }
}
