package dev.strictpath.testing;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.URI;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.FutureTask;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** S3Proxy, in memory, behind a relay that counts the requests. */
public final class S3Server {
  private static final Pattern REQUEST =
      Pattern.compile("(GET|HEAD|PUT|POST|DELETE) /\\S* HTTP/1\\.1\r\n");
  private static final InetAddress LOOPBACK = InetAddress.getLoopbackAddress();

  public final List<String> requests = Collections.synchronizedList(new ArrayList<>());
  private final ServerSocket relay = new ServerSocket(0, 50, LOOPBACK);
  public final int port;

  public S3Server() throws Exception {
    assertThat(System.getenv()).containsEntry("AWS_EC2_METADATA_DISABLED", "true");
    try (ServerSocket free = new ServerSocket(0, 1, LOOPBACK)) {
      port = free.getLocalPort();
    }
    Path settings = Files.createTempFile("s3proxy", ".conf");
    Files.writeString(
        settings,
        """
        s3proxy.endpoint=http://127.0.0.1:%d
        s3proxy.authorization=none
        s3proxy.ignore-unknown-headers=true
        jclouds.provider=transient
        jclouds.identity=test
        jclouds.credential=test
        """
            .formatted(port));
    Process server =
        Child.java(
                "-Xmx512m",
                "-jar",
                System.getProperty("s3proxy"),
                "--properties",
                settings.toString())
            .redirectErrorStream(true)
            .redirectOutput(ProcessBuilder.Redirect.DISCARD)
            .start();
    Runtime.getRuntime().addShutdownHook(new Thread(server::destroyForcibly));
    while (!answers()) {
      assertThat(server.isAlive()).as("S3Proxy is running").isTrue();
      Thread.sleep(100);
    }
    Files.delete(settings);
    background(this::accept);
    put("bucket", "");
  }

  public FileSystem bucket() {
    return bucket("bucket");
  }

  public FileSystem bucket(String name) {
    return FileSystems.getFileSystem(
        URI.create("s3x://test:test@127.0.0.1:" + relay.getLocalPort() + "/" + name));
  }

  /** Stores a key exactly as it is given, which the provider would not. */
  public void put(String bucketAndKey, String content) throws IOException {
    try (Socket socket = new Socket(LOOPBACK, port)) {
      String request =
          "PUT /%s HTTP/1.1\r\nHost: 127.0.0.1\r\nConnection: close\r\nContent-Length: %d\r\n\r\n%s";
      socket
          .getOutputStream()
          .write(request.formatted(bucketAndKey, content.length(), content).getBytes(UTF_8));
      assertThat(new String(socket.getInputStream().readAllBytes(), UTF_8))
          .startsWith("HTTP/1.1 200");
    }
  }

  private boolean answers() {
    try (Socket socket = new Socket(LOOPBACK, port)) {
      return socket.isConnected();
    } catch (IOException notYet) {
      return false;
    }
  }

  private Object accept() throws IOException {
    while (true) {
      Socket client = relay.accept();
      Socket server = new Socket(LOOPBACK, port);
      background(() -> pass(client, server, true));
      background(() -> pass(server, client, false));
    }
  }

  private Object pass(Socket from, Socket to, boolean counting) throws IOException {
    try (to) {
      to.setTcpNoDelay(true);
      byte[] buffer = new byte[65_536];
      for (int count; (count = from.getInputStream().read(buffer)) > 0; ) {
        Matcher request = REQUEST.matcher(new String(buffer, 0, count, UTF_8));
        if (counting && request.lookingAt()) {
          requests.add(request.group().strip());
        }
        to.getOutputStream().write(buffer, 0, count);
      }
      return to;
    }
  }

  private static void background(Callable<Object> work) {
    Thread thread = new Thread(new FutureTask<>(work));
    thread.setDaemon(true);
    thread.start();
  }
}
