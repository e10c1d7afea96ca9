package dev.strictpath.examples.bench;

import static java.nio.charset.StandardCharsets.US_ASCII;

import dev.strictpath.PathBoundary;
import dev.strictpath.VirtualPath;
import dev.strictpath.serde.spring.ValidatedPathResource;
import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import org.springframework.beans.factory.annotation.Value;
import org.springframework.boot.SpringApplication;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.core.io.Resource;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.RestController;

/**
 * Small downloads from the README's handler, beside Spring's own handler for the same directory.
 * The ratio is of times for each request, so 1.11 is 0.9 of the requests per second.
 */
public final class Serving {
  private static final int CONNECTIONS = 8;
  private static final int REQUESTS = 250;
  private static final int WARM_UP = 60;
  private static final int ROUNDS = 61;

  private Serving() {}

  interface Docs {}

  @RestController
  @EnableAutoConfiguration(
      excludeName = {
        "org.springframework.boot.security.autoconfigure.SecurityAutoConfiguration",
        "org.springframework.boot.security.autoconfigure.UserDetailsServiceAutoConfiguration",
        "org.springframework.boot.security.autoconfigure.ReactiveUserDetailsServiceAutoConfiguration",
        "org.springframework.boot.security.autoconfigure.web.reactive.ReactiveWebSecurityAutoConfiguration",
        "org.springframework.boot.security.autoconfigure.web.servlet.SecurityFilterAutoConfiguration",
        "org.springframework.boot.security.autoconfigure.web.servlet.ServletWebSecurityAutoConfiguration",
        "org.springframework.boot.tomcat.autoconfigure.reactive.TomcatReactiveWebServerAutoConfiguration"
      })
  static class Pages {
    @Bean
    PathBoundary<Docs> docs(@Value("${root}") String root) throws IOException {
      return PathBoundary.of(Path.of(root));
    }

    @GetMapping("/docs/{*file}")
    Resource get(@PathVariable VirtualPath<Docs> file) {
      return new ValidatedPathResource(file);
    }
  }

  /** Takes {@code servlet} or {@code reactive}. */
  public static void main(String[] args) throws Exception {
    java.util.logging.LogManager.getLogManager().reset(); // Tomcat announces itself there

    Path root = Files.createTempDirectory("bench");
    Files.write(root.resolve("a.css"), new byte[4096]);
    ExecutorService clients = Executors.newFixedThreadPool(CONNECTIONS);
    try (ConfigurableApplicationContext app =
        SpringApplication.run(
            Pages.class,
            "--root=" + root,
            "--server.address=127.0.0.1",
            "--server.port=0",
            "--server.tomcat.max-keep-alive-requests=-1",
            "--spring.main.banner-mode=off",
            "--logging.level.root=warn",
            "--spring.main.web-application-type=" + args[0],
            "--spring.web.resources.static-locations=" + root.toUri())) {
      int port = app.getEnvironment().getRequiredProperty("local.server.port", Integer.class);
      Rounds rounds = new Rounds();
      for (int i = -WARM_UP; i < ROUNDS; i++) {
        double work = time(clients, port, "/docs/a.css");
        double baseline = time(clients, port, "/a.css");
        if (i >= 0) {
          rounds.add(work, baseline);
        }
      }
      rounds.print(args[0] + "Download staticHandler 1.11");
    } finally {
      clients.shutdown();
      Fixture.delete(root);
    }
  }

  private static double time(ExecutorService clients, int port, String target) throws Exception {
    long start = System.nanoTime();
    Callable<Void> connection = () -> fetch(port, target);
    for (Future<Void> done : clients.invokeAll(Collections.nCopies(CONNECTIONS, connection))) {
      done.get();
    }
    return (System.nanoTime() - start) / (double) (CONNECTIONS * REQUESTS);
  }

  /** A bare client, since the time of a real one would hide the difference. */
  private static Void fetch(int port, String target) throws IOException {
    byte[] request =
        ("GET " + target + " HTTP/1.1\r\nHost: localhost\r\nAccept: */*\r\n\r\n")
            .getBytes(US_ASCII);
    byte[] response = new byte[8192];
    try (Socket socket = new Socket(InetAddress.getLoopbackAddress(), port)) {
      socket.setSoTimeout(10_000);
      for (int i = 0; i < REQUESTS; i++) {
        socket.getOutputStream().write(request);
        // The body is all zeros, and the head has none.
        for (int got = 0; got < 4096 || response[got - 4096] != 0; ) {
          int count = socket.getInputStream().read(response, got, response.length - got);
          if (count < 0 || response[9] != '2') {
            throw new IOException(target + " failed");
          }
          got += count;
        }
      }
    }
    return null;
  }
}
