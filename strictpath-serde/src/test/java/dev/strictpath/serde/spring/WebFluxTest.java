package dev.strictpath.serde.spring;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.strictpath.PathBoundary;
import dev.strictpath.Policy;
import dev.strictpath.StrictPath;
import dev.strictpath.VirtualPath;
import java.io.IOException;
import java.io.InputStream;
import java.net.InetAddress;
import java.net.Socket;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.Principal;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.AfterParameterizedClassInvocation;
import org.junit.jupiter.params.BeforeParameterizedClassInvocation;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Scope;
import org.springframework.core.io.ByteArrayResource;
import org.springframework.core.io.Resource;
import org.springframework.core.io.buffer.DataBuffer;
import org.springframework.core.io.buffer.DataBufferUtils;
import org.springframework.http.ResponseEntity;
import org.springframework.web.bind.annotation.ExceptionHandler;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.PutMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.reactive.function.server.RouterFunction;
import org.springframework.web.reactive.function.server.RouterFunctions;
import org.springframework.web.reactive.function.server.ServerResponse;
import org.springframework.web.server.WebFilter;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import reactor.core.scheduler.Schedulers;

/** What WebFlux adds to the cases that every server passes. */
@ParameterizedClass(name = "Boot's problem details: {0}")
@ValueSource(booleans = {false, true})
class WebFluxTest {
  interface Docs {}

  record Form(StrictPath<Docs> file) {}

  /** The threads that joined a path or used a file. */
  static final Set<String> THREADS = ConcurrentHashMap.newKeySet();

  @TempDir static Path base;
  static Booted app;

  @Parameter boolean problemDetails;

  static PathBoundary<Docs> open() throws IOException {
    return PathBoundary.<Docs>of(base.resolve("docs"))
        .restrict(
            Policy.builder()
                .deny(".env")
                .audit(event -> THREADS.add(Thread.currentThread().getName()))
                .build());
  }

  @RestController
  static class Routes {
    private final Resource fixed = new ValidatedPathResource(open().join("a.txt"));

    Routes() throws IOException {}

    @Bean
    @Scope("prototype") // so that it is asked for by each join
    PathBoundary<Docs> docs() throws IOException {
      THREADS.add(Thread.currentThread().getName());
      return open();
    }

    @GetMapping("/docs/{*file}")
    Resource get(@PathVariable VirtualPath<Docs> file) {
      return new ValidatedPathResource(file);
    }

    @GetMapping("/mono")
    Mono<Resource> mono(@RequestParam(defaultValue = "false") boolean other) {
      return Mono.just(other ? new ByteArrayResource(new byte[] {'x'}) : fixed)
          .delayElement(Duration.ofMillis(1));
    }

    @GetMapping("/future")
    CompletableFuture<ResponseEntity<?>> future(
        @RequestParam(defaultValue = "false") boolean other) {
      return CompletableFuture.completedFuture(
          ResponseEntity.ok().header("Own", "1").body(other ? "x" : fixed));
    }

    @GetMapping("/inner")
    ResponseEntity<Mono<Resource>> inner(@RequestParam(defaultValue = "false") boolean other) {
      return ResponseEntity.ok().header("Own", "1").body(mono(other));
    }

    @Bean
    RouterFunction<ServerResponse> route() {
      return RouterFunctions.route()
          .GET(
              "/route",
              request ->
                  ServerResponse.ok()
                      .header("Own", "1")
                      .bodyValue(request.queryParam("other").isPresent() ? "x" : fixed))
          .build();
    }

    @GetMapping("/nothing")
    Mono<Resource> nothing() {
      return Mono.empty();
    }

    @GetMapping("/gone")
    ResponseEntity<Resource> gone() {
      return ResponseEntity.status(410).body(fixed);
    }

    @GetMapping(path = "/typed", produces = "text/xml")
    ResponseEntity<Resource> typed(@RequestParam StrictPath<Docs> file) {
      return ResponseEntity.ok()
          .eTag("mine")
          .header("Content-Disposition", "attachment")
          .body(new ValidatedPathResource(file));
    }

    @RequestMapping("/form")
    String form(Form form) throws IOException {
      return form.file().readString();
    }

    @PostMapping("/json")
    String json(@RequestBody Form form) throws IOException {
      return form.file().readString();
    }

    @Bean
    WebFilter slowSignIn() {
      return (exchange, chain) ->
          chain.filter(
              exchange
                  .mutate()
                  .principal(Mono.<Principal>just(() -> "ann").delayElement(Duration.ofMillis(5)))
                  .build());
    }

    @GetMapping("/user")
    String user(@RequestParam StrictPath<Docs> file, Principal user) throws IOException {
      return user.getName() + file.readString();
    }

    @PutMapping("/upload")
    void upload(@RequestParam StrictPath<Docs> file, @RequestBody Flux<DataBuffer> body)
        throws IOException {
      try (InputStream in = DataBufferUtils.subscriberInputStream(body, 4)) {
        file.writeAtomically(in);
      }
    }

    @GetMapping("/foreign")
    long foreign(@RequestParam int number) throws IOException {
      return Files.size(base.resolve("none" + number));
    }
  }

  @RestController
  static class Handled {
    @GetMapping("/handled")
    Resource handled(@RequestParam StrictPath<Docs> file) {
      return new ValidatedPathResource(file);
    }

    @ExceptionHandler(IOException.class)
    ResponseEntity<String> mine() {
      return ResponseEntity.status(418).body("mine");
    }
  }

  @BeforeParameterizedClassInvocation
  static void start(boolean problemDetails) throws IOException {
    Files.writeString(Files.createDirectories(base.resolve("docs")).resolve("a.txt"), "0123456789");
    app =
        Booted.reactive(
            base,
            List.of(Routes.class, Handled.class),
            "spring.webflux.problemdetails.enabled=" + problemDetails);
  }

  @AfterParameterizedClassInvocation
  static void stop() {
    app.close();
  }

  @AfterEach
  void nothingWasDoneOnTheEventLoop() {
    assertThat(THREADS).allMatch(name -> name.matches("main|strictpath-\\d+"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"/mono", "/future", "/inner", "/route"})
  void aResourceIsFoundInAnyResultAndOthersAreLeftAlone(String target) throws Exception {
    HttpResponse<String> whole = app.expect(200, "GET " + target, "Accept", "text/*");
    assertThat(whole.body()).isEqualTo("0123456789");
    app.expect(
        304, "GET " + target, "If-None-Match", whole.headers().firstValue("ETag").orElseThrow());
    HttpResponse<String> other = app.expect(200, "GET " + target + "?other=true");
    assertThat(other.body()).isEqualTo("x");
    for (HttpResponse<String> response : List.of(whole, other)) {
      assertThat(response.headers().allValues("Own")).hasSize(target.equals("/mono") ? 0 : 1);
    }
  }

  @Test
  void whatTheHandlerSetsStays() throws Exception {
    HttpResponse<String> typed = app.expect(200, "GET /typed?file=a.txt");
    assertThat(typed.headers().allValues("Content-Type")).containsExactly("text/xml");
    assertThat(typed.headers().allValues("Content-Disposition")).containsExactly("attachment");
    app.expect(304, "GET /typed?file=a.txt", "If-None-Match", "\"mine\"");
    assertThat(app.expect(404, "GET /typed?file=none").headers().map())
        .doesNotContainKeys("etag", "content-disposition");
    assertThat(app.expect(410, "GET /gone", "Range", "bytes=1-2").body()).hasSize(10);
    assertThat(app.expect(200, "GET /nothing").body()).isEmpty();
  }

  @Test
  void pathsInBodiesAreJoinedOffTheEventLoop() throws Exception {
    THREADS.clear();
    String padding = " ".repeat(100_000); // so that the body comes after the handler is chosen
    assertThat(app.expect(200, "POST /json {'file':'a.txt'" + padding + "}").body()).hasSize(10);
    assertThat(
            app.expect(
                    200,
                    "POST /form file=a.txt&padding=" + padding,
                    "Content-Type",
                    "application/x-www-form-urlencoded")
                .body())
        .hasSize(10);
    assertThat(app.expect(200, "GET /user?file=a.txt").body()).startsWith("ann0");
    assertThat(THREADS).isNotEmpty();
  }

  @Test
  void moreHandlersThanThreadsCanWaitForTheirBodies() throws IOException {
    List<Socket> clients = new ArrayList<>();
    try {
      for (int i = 0; i < Schedulers.DEFAULT_BOUNDED_ELASTIC_SIZE + 10; i++) {
        clients.add(new Socket(InetAddress.getLoopbackAddress(), app.port()));
        clients.get(i).setSoTimeout(30_000);
        clients
            .get(i)
            .getOutputStream()
            .write(
                "PUT /upload?file=up HTTP/1.1\r\nHost: localhost\r\nContent-Length: 1\r\n\r\n"
                    .getBytes(UTF_8));
      }
      for (Socket client : clients) {
        client.getOutputStream().write('x');
      }
      for (Socket client : clients) {
        assertThat(client.getInputStream().readNBytes(12)).asString().endsWith("200");
      }
    } finally {
      for (Socket client : clients) {
        client.close();
      }
    }
  }

  @ParameterizedTest
  @CsvSource({
    "404, GET /docs/none, no such file",
    "403, GET /docs/.env, denies",
    "403, GET /form?file=../x, outside",
    "400, GET /typed?file=a%00, NUL",
    "403, POST /json {'file':'../x'}, outside",
    "404, POST /json {'file':'none'}, no such file"
  })
  void ourFailuresAreProblemDetails(int status, String line, String detail) throws Exception {
    HttpResponse<String> response = app.expect(status, line, "Accept", "text/html,*/*");
    assertThat(response.headers().allValues("Content-Type"))
        .containsExactly("application/problem+json");
    assertThat(response.body()).contains("\"status\":" + status, detail);
  }

  @Test
  void theRestIsTheApplications() throws Exception {
    app.expect(418, "GET /handled?file=none");
    app.expect(418, "GET /handled?file=../x");
    app.expect(500, "GET /foreign?number=1");
    assertThat(app.expect(400, "GET /foreign?number=x").headers().allValues("Content-Type"))
        .containsExactly(problemDetails ? "application/problem+json" : "application/json");
  }
}
