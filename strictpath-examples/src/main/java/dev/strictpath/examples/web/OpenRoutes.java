package dev.strictpath.examples.web;

import dev.strictpath.VirtualPath;
import dev.strictpath.serde.spring.ValidatedPathResource;
import java.util.Map;
import org.springframework.core.io.Resource;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.RestController;

/** What needs no account. */
@RestController
class OpenRoutes {
  @GetMapping("/health")
  Map<String, String> health() {
    return Map.of("status", "ok");
  }

  @GetMapping("/assets/{*file}")
  Resource asset(@PathVariable VirtualPath<WebAssets> file) {
    return new ValidatedPathResource(file);
  }
}
