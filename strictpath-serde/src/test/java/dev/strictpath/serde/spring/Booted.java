package dev.strictpath.serde.spring;

import static org.assertj.core.api.Assertions.assertThat;

import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.boot.builder.SpringApplicationBuilder;
import org.springframework.boot.reactor.netty.NettyReactiveWebServerFactory;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;

/** A Boot application on Tomcat on a free loopback port, and a client for it. */
final class Booted implements AutoCloseable {
  private static final HttpClient CLIENT =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

  @Configuration(proxyBeanMethods = false)
  @EnableAutoConfiguration
  static class Application {}

  /** Boot would take Tomcat, which is there too. */
  @Configuration(proxyBeanMethods = false)
  static class Netty {
    @Bean
    NettyReactiveWebServerFactory server() {
      return new NettyReactiveWebServerFactory();
    }
  }

  final ConfigurableApplicationContext context;
  private final Path base;

  /** The beans find {@code base} in the property of that name. */
  Booted(Path base, List<Class<?>> beans, String... properties) {
    this.base = base;
    context =
        new SpringApplicationBuilder(beans.toArray(Class<?>[]::new))
            .sources(Application.class)
            .properties(properties)
            .properties(
                "server.address=127.0.0.1",
                "server.port=0",
                "server.shutdown=immediate",
                "spring.main.banner-mode=off")
            .run("--base=" + base);
  }

  /** Starts WebFlux on Netty. */
  static Booted reactive(Path base, List<Class<?>> beans, String... properties) {
    return new Booted(
        base,
        Stream.concat(beans.stream(), Stream.of(Netty.class)).toList(),
        Stream.concat(Stream.of(properties), Stream.of("spring.main.web-application-type=reactive"))
            .toArray(String[]::new));
  }

  int port() {
    return context.getEnvironment().getRequiredProperty("local.server.port", Integer.class);
  }

  /** Sends a method, a target and perhaps JSON in single quotes, and checks the status. */
  HttpResponse<String> expect(int status, String line, String... headers) throws Exception {
    HttpResponse<String> response = send(line, headers);
    assertThat(response.statusCode()).as("%s: %s", line, response.body()).isEqualTo(status);
    assertThat(response.body()).doesNotContain(base.toString());
    return response;
  }

  int status(String line) throws Exception {
    return send(line).statusCode();
  }

  private HttpResponse<String> send(String line, String... headers) throws Exception {
    String[] words = line.split(" ", 3);

    HttpRequest.Builder request =
        HttpRequest.newBuilder(URI.create("http://127.0.0.1:" + port() + words[1]))
            .header("Content-Type", "application/json")
            .method(
                words[0],
                HttpRequest.BodyPublishers.ofString(
                    words.length > 2 ? words[2].replace('\'', '"') : ""));
    for (int i = 0; i < headers.length; i += 2) {
      request.setHeader(headers[i], headers[i + 1]);
    }
    return CLIENT.send(request.build(), HttpResponse.BodyHandlers.ofString());
  }

  @Override
  public void close() {
    context.close();
  }
}
