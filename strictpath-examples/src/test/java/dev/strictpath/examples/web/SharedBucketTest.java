package dev.strictpath.examples.web;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.strictpath.examples.cli.Main;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.Writer;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.concurrent.FutureTask;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.io.TempDir;

/** Two instances, each in a JVM of its own, with their users' files in one bucket. */
@EnabledIfSystemProperty(named = "s3proxy", matches = ".+", disabledReason = "needs -Pstores")
class SharedBucketTest {
  private final HttpClient client =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
  private final List<Process> processes = new ArrayList<>();
  private String password;
  @TempDir Path temp;

  @AfterEach
  void stop() {
    processes.forEach(process -> process.destroyForcibly().onExit().join());
  }

  @Test
  @Timeout(value = 180, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
  void whatOneStoresTheOtherServesAndCounts() throws Exception {
    String uploads = "s3x://" + startBucket() + "/bucket/uploads";
    String first = serve(uploads);
    String second = serve(uploads);
    String half = "x".repeat(600_000);

    assertThat(send("GET", second + "/api/files/", "").body()).contains("\"used\":0");
    assertThat(send("PUT", first + "/api/files/a%20b/f.txt", half).statusCode()).isEqualTo(204);
    assertThat(send("GET", second + "/api/files/a%20b/f.txt", "").body()).isEqualTo(half);
    while (!send("GET", second + "/api/files/", "").body().contains("\"used\":600000")) {
      Thread.sleep(100); // until its next count
    }
    assertThat(send("PUT", second + "/api/files/g", half).body()).contains("limit");

    assertThat(send("POST", second + "/api/folders/empty", "").statusCode()).isEqualTo(204);
    assertThat(send("PATCH", second + "/api/files/a%20b/f.txt", "{\"to\":\"/a b/h\"}").statusCode())
        .isEqualTo(204);
    assertThat(send("GET", first + "/api/files/a%20b/f.txt", "").statusCode()).isEqualTo(404);
    HttpResponse<String> refused = send("PATCH", first + "/api/files/a%20b", "{\"to\":\"/c\"}");
    assertThat(refused.statusCode()).isEqualTo(409);
    assertThat(refused.body()).contains("cannot rename a directory");
    assertThat(send("DELETE", first + "/api/files/a%20b", "").statusCode()).isEqualTo(204);
    assertThat(send("GET", second + "/api/files/", "").body())
        .contains("empty")
        .doesNotContain("a b");
    assertThat(temp.resolve("data/uploads")).doesNotExist();
  }

  private String startBucket() throws Exception {
    assertThat(System.getenv()).containsEntry("AWS_EC2_METADATA_DISABLED", "true");
    String address;
    try (ServerSocket free = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      address = "127.0.0.1:" + free.getLocalPort();
    }
    Path settings =
        Files.writeString(
            temp.resolve("s3proxy.conf"),
            """
            s3proxy.endpoint=http://%s
            s3proxy.authorization=none
            s3proxy.ignore-unknown-headers=true
            jclouds.provider=transient
            jclouds.identity=test
            jclouds.credential=test
            """
                .formatted(address));
    start(
        "Started Server",
        "-jar",
        System.getProperty("s3proxy"),
        "--properties",
        settings.toString());
    client.send(
        HttpRequest.newBuilder(URI.create("http://" + address + "/bucket"))
            .PUT(HttpRequest.BodyPublishers.noBody())
            .build(),
        HttpResponse.BodyHandlers.discarding());
    return address;
  }

  private String serve(String uploads) throws IOException {
    String output =
        start(
            "Listening on",
            "-cp",
            System.getProperty("java.class.path"),
            Main.class.getName(),
            "serve",
            "--port=0",
            "--quota=1",
            "--recount=1",
            "--data=" + temp.resolve("data"),
            "--uploads=" + uploads);
    if (password == null) {
      password = output.replaceFirst("(?s).*user1, password (\\w+).*", "$1");
    }
    return output.replaceFirst("(?s).*Listening on ", "").strip();
  }

  /** Starts a JVM, and returns what it has printed once that includes {@code ready}. */
  private String start(String ready, String... arguments) throws IOException {
    List<String> command = new ArrayList<>(List.of(System.getProperty("java.home") + "/bin/java"));
    command.addAll(List.of(arguments));
    Process process = new ProcessBuilder(command).redirectErrorStream(true).start();
    processes.add(process);
    BufferedReader lines = process.inputReader(UTF_8);
    StringBuilder output = new StringBuilder();
    while (output.indexOf(ready) < 0) {
      String line = lines.readLine();
      assertThat(line).as("%s", output).isNotNull();
      output.append(line).append('\n');
    }
    new Thread(new FutureTask<>(() -> lines.transferTo(Writer.nullWriter()))).start();
    return output.toString();
  }

  private HttpResponse<String> send(String method, String url, String body) throws Exception {
    return client.send(
        HttpRequest.newBuilder(URI.create(url))
            .method(method, HttpRequest.BodyPublishers.ofString(body))
            .header("Content-Type", "application/json")
            .header(
                "Authorization",
                "Basic "
                    + Base64.getEncoder().encodeToString(("user1:" + password).getBytes(UTF_8)))
            .build(),
        HttpResponse.BodyHandlers.ofString());
  }
}
