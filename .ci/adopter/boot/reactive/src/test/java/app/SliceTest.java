package app;

import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.test.autoconfigure.web.reactive.WebFluxTest;
import org.springframework.test.web.reactive.server.WebTestClient;

@WebFluxTest
class SliceTest {
  @Test
  void theSliceBindsPathsToo(@Autowired WebTestClient client) {
    client.get().uri("/docs?file=none").exchange().expectStatus().isNotFound();
  }
}
