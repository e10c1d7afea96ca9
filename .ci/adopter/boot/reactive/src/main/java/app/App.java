package app;

import dev.strictpath.PathBoundary;
import dev.strictpath.StrictPath;
import dev.strictpath.serde.spring.ValidatedPathResource;
import java.io.IOException;
import java.nio.file.Path;
import org.springframework.boot.autoconfigure.SpringBootApplication;
import org.springframework.context.annotation.Bean;
import org.springframework.core.io.Resource;
import org.springframework.http.ResponseEntity;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;
import reactor.core.publisher.Mono;

@SpringBootApplication
class App {
  interface Docs {}

  @Bean
  PathBoundary<Docs> docs() throws IOException {
    PathBoundary<Docs> docs = PathBoundary.create(Path.of("target/docs"));
    docs.join("a.txt").writeString("0123456789");
    return docs;
  }

  @RestController
  static class Routes {
    @GetMapping("/docs")
    Mono<ResponseEntity<Resource>> get(@RequestParam StrictPath<Docs> file) {
      return Mono.just(
          ResponseEntity.ok().header("Own", "1").body(new ValidatedPathResource(file)));
    }
  }
}
