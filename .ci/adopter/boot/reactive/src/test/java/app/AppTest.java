package app;

import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Value;
import org.springframework.boot.test.context.SpringBootTest;
import org.springframework.test.web.reactive.server.WebTestClient;

@SpringBootTest(
    webEnvironment = SpringBootTest.WebEnvironment.RANDOM_PORT,
    properties = "spring.webflux.problemdetails.enabled=true")
class AppTest {
  @Test
  void downloadsAndFailures(@Value("${local.server.port}") int port) {
    WebTestClient client = WebTestClient.bindToServer().baseUrl("http://127.0.0.1:" + port).build();
    String tag =
        client
            .get()
            .uri("/docs?file=a.txt")
            .header("Range", "bytes=8-")
            .exchange()
            .expectHeader()
            .valueEquals("Own", "1")
            .expectBody(String.class)
            .isEqualTo("89")
            .returnResult()
            .getResponseHeaders()
            .getETag();
    client.get().uri("/docs?file=a.txt").ifNoneMatch(tag).exchange().expectStatus().isNotModified();
    client
        .get()
        .uri("/docs?file=../x")
        .exchange()
        .expectStatus()
        .isForbidden()
        .expectBody()
        .jsonPath("status")
        .isEqualTo(403);
  }
}
