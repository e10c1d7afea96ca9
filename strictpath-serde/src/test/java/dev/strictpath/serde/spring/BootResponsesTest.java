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
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URL;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.springframework.beans.factory.annotation.Value;
import org.springframework.context.annotation.Bean;
import org.springframework.core.annotation.Order;
import org.springframework.core.io.Resource;
import org.springframework.http.HttpStatus;
import org.springframework.http.MediaType;
import org.springframework.http.ResponseEntity;
import org.springframework.web.bind.annotation.ExceptionHandler;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PutMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.bind.annotation.RestControllerAdvice;
import org.springframework.web.server.ResponseStatusException;
import org.springframework.web.servlet.HandlerExceptionResolver;
import org.springframework.web.servlet.ModelAndView;
import org.springframework.web.servlet.config.annotation.ResourceHandlerRegistry;
import org.springframework.web.servlet.config.annotation.WebMvcConfigurer;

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

  @BeforeAll
  static void start() throws IOException {
    Files.createDirectories(base.resolve("docs/d"));
    Files.writeString(base.resolve("secret"), "outside");
    if (!WINDOWS.isCurrentOs()) { // where links take a privilege
      Files.createSymbolicLink(base.resolve("docs/out.txt"), Path.of("../secret"));
    }
    for (String name : List.of("a.txt", "d/\u00e9 1.pdf", "plain", ".env", "changing")) {
      Files.writeString(base.resolve("docs").resolve(name), "0123456789");
    }
    app =
        new Booted(
            base,
            List.of(Routes.class, Handled.class, Advice.class),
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
    "404, GET /docs/d, not a file",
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
  void rangesAndConditions() throws Exception {
    String get = "GET /docs/changing";
    HttpResponse<String> first = app.expect(200, get);
    String tag = header(first, "ETag");
    String time = header(first, "Last-Modified");
    app.expect(304, get, "If-None-Match", tag);
    app.expect(304, get, "If-Modified-Since", time);
    app.expect(304, get, "If-None-Match", tag, "Range", "bytes=0-1");
    assertThat(
            header(
                app.expect(304, get, "If-None-Match", tag, "Range", "bytes=99-"), "Content-Range"))
        .isEmpty();
    app.expect(206, get, "If-Match", "\"other\", " + tag, "Range", "bytes=8-");
    app.expect(200, get, "If-Unmodified-Since", time);
    app.expect(304, "GET /typed/changing", "If-None-Match", "\"mine\"");
    app.expect(404, "GET /docs/none", "Range", "bytes=0-1");
    assertThat(app.expect(206, get, "Range", "bytes=-2", "If-Range", tag).body()).isEqualTo("89");
    assertThat(app.expect(206, get, "Range", "bytes=8-", "If-Range", time).body()).isEqualTo("89");
    assertThat(app.expect(206, get, "Range", "bytes=0-1,7-8").body()).contains("\n01\r", "\n78\r");
    app.expect(416, get, "Range", "bytes=10-", "If-Range", tag);
    HttpResponse<String> beyond = app.expect(416, get, "Range", "bytes=10-");
    assertThat(beyond.body()).isEmpty();
    assertThat(header(beyond, "Content-Range")).isEqualTo("bytes */10");

    Path file = Files.writeString(base.resolve("docs/changing"), "abcdefghij");
    Files.setLastModifiedTime(file, FileTime.fromMillis(System.currentTimeMillis() + 5000));
    app.expect(200, get, "If-None-Match", tag);
    app.expect(200, get, "If-Modified-Since", time);
    assertThat(app.expect(412, get, "If-Unmodified-Since", time).body()).isEmpty();
    assertThat(app.expect(412, get, "If-Match", tag, "Range", "bytes=8-").body()).isEmpty();
    for (String range : List.of("bytes=8-", "bytes=99-")) {
      HttpResponse<String> anew = app.expect(200, get, "Range", range, "If-Range", tag);
      assertThat(anew.body()).isEqualTo("abcdefghij");
      assertThat(header(anew, "Content-Range")).isEmpty();
    }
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
