package dev.strictpath.serde.spring;

import static java.nio.file.StandardCopyOption.ATOMIC_MOVE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.RandomAccessFile;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.time.Duration;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.FutureTask;
import java.util.concurrent.atomic.AtomicBoolean;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.CsvSource;

/** One suite of HTTP cases, through the JDK's client, for every server. */
@ParameterizedClass(name = "{0} {1}")
@CsvSource({
  "MVC, /docs/",
  "MVC, /static/",
  "WEBFLUX, /docs/",
  "WEBFLUX, /static/",
  "SERVLET, /docs/",
  "JAVALIN, /docs/",
  "JERSEY, /docs/"
})
@DisabledOnOs(value = OS.WINDOWS, disabledReason = "it needs links, and replaces open files")
@Timeout(60)
class HttpContractTest {
  private static final HttpClient CLIENT =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
  private static final FileTime FIXED = FileTime.fromMillis(1_000_000_000_000L);
  private static final Map<Server, Server.Started> STARTED = new EnumMap<>(Server.class);

  @TempDir static Path base;

  @Parameter(0)
  Server server;

  @Parameter(1)
  String route;

  Path root;

  @BeforeEach
  void deploy() throws Exception {
    root = Files.createTempDirectory(base, "release");
    put("a.txt", "0123456789");
    Files.move(
        Files.createSymbolicLink(base.resolve("next"), root), base.resolve("current"), ATOMIC_MOVE);
    if (!STARTED.containsKey(server)) {
      STARTED.put(server, server.start(base));
    }
  }

  @AfterAll
  static void stop() throws Exception {
    for (Server.Started started : STARTED.values()) {
      started.server().close();
    }
  }

  @Test
  void getAndHeadAgree() throws Exception {
    for (int size : List.of(0, 10, 300_000)) {
      put("f" + size + ".txt", "x".repeat(size));
      HttpResponse<String> get = expect(200, "GET f" + size + ".txt", "Accept-Encoding", "gzip");
      HttpResponse<String> head = expect(200, "HEAD f" + size + ".txt");
      assertThat(get.body().length()).isEqualTo(size);
      assertThat(header(get, "Content-Length")).isEqualTo(String.valueOf(size));
      assertThat(header(get, "Last-Modified")).isEqualTo("Sun, 09 Sep 2001 01:46:40 GMT");
      for (String name :
          List.of(
              "Content-Length",
              "Content-Type",
              "ETag",
              "Last-Modified",
              "Accept-Ranges",
              "X-Content-Type-Options")) {
        assertThat(head.headers().allValues(name))
            .as(name)
            .hasSize(1)
            .isEqualTo(get.headers().allValues(name));
      }
      assertThat(header(get, "Cache-Control")).isEqualTo(isLocation() ? "no-cache" : "");
    }
  }

  @Test
  void theNameThatWasAskedForGivesTheTypeWhateverIsAccepted() throws Exception {
    put("\u00e9 1.jpg", "jpeg");
    put("blobs/3fa9c2", "p {}");
    Files.createSymbolicLink(root.resolve("style.css"), Path.of("blobs/3fa9c2"));
    for (String accepted : List.of("image/*", "text/html,*/*", "application/json", "nonsense")) {
      HttpResponse<String> photo = expect(200, "GET %C3%A9%201.jpg", "Accept", accepted);
      assertThat(header(photo, "Content-Type")).isEqualTo("image/jpeg");
      assertThat(header(photo, "Content-Disposition")).endsWith("''%C3%A9%201.jpg");
    }
    HttpResponse<String> style = expect(200, "GET style.css");
    assertThat(header(style, "Content-Type")).isEqualTo("text/css");
    assertThat(header(style, "Content-Disposition")).contains("style.css");
    assertThat(header(expect(200, "GET blobs/3fa9c2"), "Content-Type"))
        .isEqualTo("application/octet-stream");
  }

  @Test
  void springHonoursItsMappingsAndLeavesAPagesScriptsAlone() throws Exception {
    put("a.OWN", "own");
    put("a.html", "<p>");
    boolean spring = server == Server.MVC || server == Server.WEBFLUX;
    assertThat(header(expect(200, "GET a.OWN"), "Content-Type"))
        .isEqualTo(spring ? "text/x-own" : "application/octet-stream");
    assertThat(header(expect(200, "GET a.html"), "Content-Security-Policy"))
        .isEqualTo(spring ? "" : "sandbox");
  }

  @Test
  void failures() throws Exception {
    put("d/f", "f");
    put(".env", "secret");
    Files.createSymbolicLink(
        root.resolve("out"), Files.writeString(base.resolve("secret"), "secret"));
    for (String method : List.of("GET ", "HEAD ")) {
      for (String target : List.of("none", "none/x", "d", "a.txt/x", "out")) {
        assertThat(expect(404, method + target, "Range", "bytes=0-1").body())
            .doesNotContain("secret");
      }
      boolean skipped = isLocation() && server == Server.MVC; // it goes on to the next location
      expect(skipped ? 404 : 403, method + ".env");
      expect(skipped ? 404 : 400, method + "x".repeat(300));
    }
  }

  @Test
  void ranges() throws Exception {
    HttpResponse<String> part = expect(206, "GET a.txt", "Range", "bytes=3-5");
    assertThat(part.body()).isEqualTo("345");
    assertThat(header(part, "Content-Range")).isEqualTo("bytes 3-5/10");
    assertThat(header(part, "Content-Type")).isEqualTo("text/plain");
    HttpResponse<String> parts = expect(206, "GET a.txt", "Range", "bytes=0-1,20-30,-2");
    assertThat(parts.body())
        .contains("\n01\r", "\n89\r")
        .endsWith(
            header(parts, "Content-Type").replaceFirst("multipart/byteranges; ?boundary=", "")
                + "--\r\n");
    HttpResponse<String> beyond = expect(416, "GET a.txt", "Range", "bytes=10-");
    assertThat(header(beyond, "Content-Range")).isEqualTo("bytes */10");
    assertThat(beyond.body()).isEmpty();
    expect(200, "GET a.txt", "Range", "lines=1-2");
    expect(200, "HEAD a.txt", "Range", "bytes=1-2");
  }

  @Test
  void conditions() throws Exception {
    HttpResponse<String> first = expect(200, "GET a.txt");
    String tag = header(first, "ETag");
    String time = header(first, "Last-Modified");
    for (String method : List.of("GET", "HEAD")) {
      HttpResponse<String> current =
          expect(304, method + " a.txt", "If-None-Match", "\"x\", W/" + tag);
      assertThat(header(current, "ETag")).isEqualTo(tag);
      assertThat(header(current, "Content-Length")).isIn("", "10");
      assertThat(header(current, "Content-Type")).isEmpty();
    }
    expect(304, "GET a.txt", "If-Modified-Since", time);
    expect(200, "GET a.txt", "If-Modified-Since", time, "If-None-Match", "\"x\"");
    expect(412, "GET a.txt", "If-Match", "\"x\"");
    expect(412, "GET a.txt", "If-Unmodified-Since", "Sun, 09 Sep 2001 01:46:39 GMT");
    expect(206, "GET a.txt", "Range", "bytes=8-", "If-Range", tag);
    expect(206, "GET a.txt", "Range", "bytes=8-", "If-Range", time);
    assertThat(expect(200, "GET a.txt", "Range", "bytes=99-", "If-Range", "\"x\"").body())
        .hasSize(10);
  }

  @Test
  void aNewReleaseWithEqualSizesAndAFixedTimeReachesTheClient() throws Exception {
    for (int size : List.of(10, 100_000)) {
      put("app.js", "1".repeat(size));
      HttpResponse<String> old = expect(200, "GET app.js");
      deploy();
      put("app.js", "2".repeat(size));
      assertThat(
              expect(
                      200,
                      "GET app.js",
                      "If-None-Match",
                      header(old, "ETag"),
                      "If-Modified-Since",
                      header(old, "Last-Modified"))
                  .body())
          .startsWith("2");
    }
  }

  @Test
  void whileAFileIsReplacedEachDownloadIsOneVersion() throws Exception {
    List<String> versions =
        List.of("a".repeat(900), "b".repeat(70_000), "c".repeat(20), "d".repeat(90_000));
    put("hot", versions.get(0));
    AtomicBoolean done = new AtomicBoolean();
    FutureTask<Void> replacing =
        new FutureTask<>(
            () -> {
              for (int i = 0; !done.get(); i++) {
                Files.move(
                    put("next", versions.get(i % versions.size())),
                    root.resolve("hot"),
                    ATOMIC_MOVE);
              }
              return null;
            });
    new Thread(replacing).start();
    Map<String, String> tagged = new HashMap<>();
    try {
      for (int i = Integer.getInteger("downloads", 150); i > 0 || tagged.size() < 2; i--) {
        HttpResponse<String> response = expect(200, "GET hot");
        String body = response.body();
        assertThat(versions.contains(body)).as("a body of %d bytes", body.length()).isTrue();
        assertThat(tagged.computeIfAbsent(header(response, "ETag"), tag -> body.substring(0, 1)))
            .isEqualTo(body.substring(0, 1));
      }
    } finally {
      done.set(true);
      replacing.get();
    }
  }

  @Test
  void aFileThatIsRewrittenWhileItIsSentBreaksTheResponseOff() throws Exception {
    try (RandomAccessFile file = huge();
        InputStream body = open("huge.json")) {
      file.write(1);
      assertThatThrownBy(() -> body.transferTo(OutputStream.nullOutputStream()))
          .isInstanceOf(IOException.class);
    }
  }

  @Test
  @EnabledOnOs(OS.LINUX)
  void aClientThatLeavesGetsTheFileClosed() throws Exception {
    huge().close();
    try (InputStream body = open("huge.json")) {
      assertThat(body.read()).isZero();
      assertThat(isOpen("huge.json")).isTrue();
    }
    while (isOpen("huge.json")) {
      Thread.sleep(10);
    }
  }

  /** It is more than the sockets' buffers hold, so the server has to wait for the client. */
  private RandomAccessFile huge() throws IOException {
    RandomAccessFile file = new RandomAccessFile(root.resolve("huge.json").toFile(), "rw");
    file.setLength(64 << 20);
    Files.setLastModifiedTime(root.resolve("huge.json"), FIXED);
    return file;
  }

  private boolean isOpen(String name) throws IOException {
    Path real = root.resolve(name).toRealPath();
    for (File descriptor : new File("/proc/self/fd").listFiles()) {
      if (descriptor.getCanonicalFile().equals(real.toFile())) {
        return true;
      }
    }
    return false;
  }

  private boolean isLocation() {
    return route.equals("/static/");
  }

  private Path put(String name, String content) throws IOException {
    Files.createDirectories(root.resolve(name).getParent());
    return Files.setLastModifiedTime(Files.writeString(root.resolve(name), content), FIXED);
  }

  private InputStream open(String name) throws Exception {
    return CLIENT.send(request("GET " + name), HttpResponse.BodyHandlers.ofInputStream()).body();
  }

  private HttpResponse<String> expect(int status, String line, String... headers) throws Exception {
    HttpResponse<String> response =
        CLIENT.send(request(line, headers), HttpResponse.BodyHandlers.ofString());
    assertThat(response.statusCode()).as("%s %s", line, List.of(headers)).isEqualTo(status);
    assertThat(response.body()).doesNotContain(base.toString());
    return response;
  }

  private HttpRequest request(String line, String... headers) {
    String[] words = line.split(" ", 2);
    HttpRequest.Builder request =
        HttpRequest.newBuilder(
                URI.create("http://127.0.0.1:" + STARTED.get(server).port() + route + words[1]))
            .method(words[0], HttpRequest.BodyPublishers.noBody())
            .timeout(Duration.ofSeconds(20));
    return (headers.length == 0 ? request : request.headers(headers)).build();
  }

  private static String header(HttpResponse<?> response, String name) {
    return response.headers().firstValue(name).orElse("");
  }
}
