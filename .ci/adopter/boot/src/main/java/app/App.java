package app;

import dev.strictpath.PathBoundary;
import dev.strictpath.StrictPath;
import dev.strictpath.VirtualPath;
import dev.strictpath.VirtualRoot;
import dev.strictpath.serde.spring.ValidatedPathResource;
import jakarta.servlet.http.HttpServletRequest;
import java.io.IOException;
import java.nio.file.Path;
import org.springframework.boot.autoconfigure.SpringBootApplication;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.EnableConfigurationProperties;
import org.springframework.context.annotation.Bean;
import org.springframework.core.io.Resource;
import org.springframework.http.MediaType;
import org.springframework.http.ResponseEntity;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.context.annotation.RequestScope;
import org.springframework.web.servlet.config.annotation.ResourceHandlerRegistry;
import org.springframework.web.servlet.config.annotation.WebMvcConfigurer;

@SpringBootApplication
@EnableConfigurationProperties({App.Place.class, App.Site.class})
class App {
  interface Docs {}

  interface Home {}

  @ConfigurationProperties("place")
  record Place(String directory) {}

  @ConfigurationProperties("site")
  record Site(StrictPath<Docs> index) {}

  record Copy(StrictPath<Docs> from, VirtualPath<Home> to) {}

  @Bean
  PathBoundary<Docs> docs(Place place) throws IOException {
    return PathBoundary.create(Path.of(place.directory()));
  }

  @Bean
  @RequestScope
  VirtualRoot<Home> home(HttpServletRequest request) throws IOException {
    VirtualPath<Home> home =
        VirtualRoot.<Home>create(Path.of("target/homes")).joinName(request.getHeader("User"));
    home.createDirectories();
    return home.asRoot();
  }

  @Bean
  WebMvcConfigurer location(PathBoundary<Docs> docs) {
    return new WebMvcConfigurer() {
      @Override
      public void addResourceHandlers(ResourceHandlerRegistry registry) {
        registry
            .addResourceHandler("/static/**")
            .addResourceLocations(new ValidatedPathResource(docs.root()));
      }
    };
  }

  @RestController
  static class Routes {
    @GetMapping("/docs/{*file}")
    Resource get(@PathVariable VirtualPath<Docs> file) {
      return new ValidatedPathResource(file);
    }

    @GetMapping("/tagged/{*file}")
    ResponseEntity<Resource> tagged(@PathVariable VirtualPath<Docs> file) {
      return ResponseEntity.ok().eTag("mine").contentType(MediaType.TEXT_XML).body(get(file));
    }

    @PostMapping("/copy")
    void copy(@RequestBody Copy copy) throws IOException {
      copy.to().write(copy.from().readAllBytes());
    }
  }
}
