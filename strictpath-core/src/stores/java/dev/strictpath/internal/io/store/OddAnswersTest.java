package dev.strictpath.internal.io.store;

import static dev.strictpath.testing.Checks.assertRefused;
import static dev.strictpath.testing.Checks.paths;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.nio.file.StandardCopyOption.REPLACE_EXISTING;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import dev.strictpath.PathBoundary;
import dev.strictpath.PathRejectedException.Kind;
import dev.strictpath.Policy;
import dev.strictpath.StrictPath;
import dev.strictpath.Usage;
import dev.strictpath.overlay.Overlay;
import dev.strictpath.testing.Checks;
import dev.strictpath.testing.Host;
import dev.strictpath.testing.Servers;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** Answers that the S3 API allows and S3Proxy never gives, from a relay in front of it. */
class OddAnswersTest {
  private static final HttpClient CLIENT =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
  private static final String REFUSED =
      "<DeleteResult><Error><Key>k</Key><Code>AccessDenied</Code></Error></DeleteResult>";
  private static final String EMPTY_PAGE =
      "<ListBucketResult><KeyCount>0</KeyCount><IsTruncated>true</IsTruncated><NextContinuationToken>START</NextContinuationToken></ListBucketResult>";

  /** Which requests to delete are answered with an error for the key. */
  private volatile Predicate<String> undeletable = request -> false;

  private volatile boolean emptyFirstPages;
  private HttpServer relay;
  private String server;
  private Path direct;
  private FileSystem relayed;

  @BeforeEach
  void start() throws Exception {
    direct = Servers.base(Host.S3, null).resolve("root");
    server = "http://127.0.0.1:" + Servers.s3().port;
    relay = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    relay.createContext("/", this::answer);
    relay.start();
    relayed =
        FileSystems.getFileSystem(
            URI.create("s3x://test:test@127.0.0.1:" + relay.getAddress().getPort() + "/bucket"));
  }

  @AfterEach
  void stop() {
    relay.stop(0);
  }

  @Test
  void aDeleteThatTheStoreRefusesInItsAnswerFails() throws IOException {
    PathBoundary<Object> limited = open().restrict(Policy.builder().maxTotalSize(10).build());
    limited.join("kept").writeString("123456");
    limited.join("kept dir").createDirectory();
    undeletable = request -> request.contains("/kept");
    for (String name : List.of("kept", "kept dir")) {
      assertThatThrownBy(limited.join(name)::delete).hasMessageContaining("did not delete");
      assertThatThrownBy(() -> limited.join(name).moveTo(limited.join("moved")))
          .hasMessageContaining("did not delete");
    }
    assertRefused(Kind.QUOTA, () -> limited.join("more").writeString("12345"));
    assertThat(Checks.snapshot(direct)).isEqualTo(Map.of("kept", "123456", "kept dir", "dir"));
    assertThat(limited.usage()).contains(new Usage(6, 2));
  }

  @Test
  void aCopyThatCannotBeTakenBackIsCounted() throws IOException {
    PathBoundary<Object> limited = open().restrict(Policy.builder().maxTotalSize(99).build());
    limited.join("f").writeString("123456");
    undeletable = request -> true;
    assertThatThrownBy(() -> limited.join("f").moveTo(limited.join("g")))
        .isInstanceOf(IOException.class);
    assertThatThrownBy(() -> limited.join("f").writeAtomically(new byte[4]))
        .isInstanceOf(IOException.class);
    Map<String, String> stored = Checks.snapshot(direct);
    assertThat(limited.usage())
        .contains(new Usage(String.join("", stored.values()).length(), stored.size()));
  }

  @Test
  void anEmptyFirstPageIsNotTheEnd() throws Exception {
    Servers.s3().put("bucket" + direct + "/d/f", "F");
    Servers.s3().put("bucket" + direct + "/marked/", "");
    emptyFirstPages = true;
    PathBoundary<Object> boundary = open();
    assertThat(boundary.join("marked").isDirectory()).isTrue();
    assertThat(boundary.join("d").isDirectory()).isTrue();
    assertThat(boundary.join("missing").exists()).isFalse();
    assertThatThrownBy(() -> boundary.join("d").writeString(""))
        .hasMessageContaining("is a directory");
    boundary.join("new").createDirectory();
    assertThat(paths(boundary.root().walk()))
        .containsExactlyInAnyOrder("", "d", "d/f", "marked", "new");
    boundary.join("d").deleteRecursively();
    assertThat(Checks.snapshot(direct)).containsOnlyKeys("marked", "new");
  }

  @Test
  void aNameThatNoRequestCouldDeleteIsNotMade() throws IOException {
    PathBoundary<Object> boundary = open();
    StrictPath<Object> file = boundary.join("f");
    file.writeString("F");
    for (String name : List.of("a\u0001b", "a\u001fb/c", "a\uffff")) {
      assertRefused(Kind.INVALID_NAME, () -> boundary.join(name).writeString(""));
      assertRefused(Kind.INVALID_NAME, () -> boundary.join(name).writeAtomically(new byte[1]));
      assertRefused(Kind.INVALID_NAME, () -> boundary.join(name).createDirectories());
      assertRefused(Kind.INVALID_NAME, () -> file.moveTo(boundary.join(name)));
    }
    boundary.join("a\tb<&\u00e9").writeString("");
    boundary.join("a\tb<&\u00e9").delete();
    assertThat(Checks.snapshot(direct)).containsOnlyKeys("f");
  }

  @Test
  void aReplacedObjectHasTheContentTypeOfItsOwnName() throws Exception {
    PathBoundary<Object> boundary =
        open().restrict(Policy.builder().maxEntries(4).deny("x").build());
    for (String name : List.of("plain.html", "atomic.html", "copied.html")) {
      boundary.join(name).writeString("old");
    }
    boundary.join("atomic.html").writeAtomically(new byte[1]);
    boundary.join("plain.html").copyTo(boundary.join("copied.html"), REPLACE_EXISTING);
    try (Overlay<Object> draft = Overlay.over(boundary)) {
      draft.boundary().join("drafted.html").writeString("new");
      draft.commit();
    }
    for (String name : List.of("plain.html", "atomic.html", "copied.html", "drafted.html")) {
      HttpRequest get =
          HttpRequest.newBuilder(URI.create(server + "/bucket" + direct + "/" + name)).build();
      assertThat(
              CLIENT
                  .send(get, HttpResponse.BodyHandlers.discarding())
                  .headers()
                  .firstValue("Content-Type"))
          .as(name)
          .contains("text/html");
    }
  }

  private PathBoundary<Object> open() throws IOException {
    return PathBoundary.create(relayed.getPath(direct.toString()));
  }

  private void answer(HttpExchange exchange) throws IOException {
    try (exchange) {
      byte[] body = exchange.getRequestBody().readAllBytes();
      String target = exchange.getRequestURI().toString();
      if (target.endsWith("?delete") && undeletable.test(new String(body, UTF_8))) {
        send(exchange, 200, REFUSED.getBytes(UTF_8));
      } else if (emptyFirstPages
          && target.contains("list-type=2")
          && !target.contains("continuation-token")) {
        send(exchange, 200, EMPTY_PAGE.getBytes(UTF_8));
      } else {
        forward(exchange, target.replaceFirst("&?continuation-token=START", ""), body);
      }
    } catch (InterruptedException e) {
      throw new IOException(e);
    }
  }

  private void forward(HttpExchange exchange, String target, byte[] body)
      throws IOException, InterruptedException {
    HttpRequest.Builder request =
        HttpRequest.newBuilder(URI.create(server + target))
            .method(exchange.getRequestMethod(), HttpRequest.BodyPublishers.ofByteArray(body));
    exchange
        .getRequestHeaders()
        .forEach(
            (name, values) -> {
              if (!name.matches("(?i)host|connection|expect|content-length|transfer-encoding")) {
                request.header(name, values.get(0));
              }
            });
    HttpResponse<byte[]> response =
        CLIENT.send(request.build(), HttpResponse.BodyHandlers.ofByteArray());
    response.headers().map().forEach(exchange.getResponseHeaders()::put);
    exchange.getResponseHeaders().remove("transfer-encoding");
    send(exchange, response.statusCode(), response.body());
  }

  private static void send(HttpExchange exchange, int status, byte[] body) throws IOException {
    exchange.sendResponseHeaders(status, body.length == 0 ? -1 : body.length);
    exchange.getResponseBody().write(body);
  }
}
