package dev.strictpath.serde.internal.boot;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.strictpath.serde.spring.ValidatedPathResource;
import java.io.IOException;
import java.lang.reflect.Method;
import java.util.List;
import java.util.Locale;
import org.springframework.core.Ordered;
import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpStatus;
import org.springframework.http.MediaType;
import org.springframework.util.ReflectionUtils;
import org.springframework.util.StringUtils;
import org.springframework.web.reactive.HandlerAdapter;
import org.springframework.web.reactive.HandlerResult;
import org.springframework.web.reactive.resource.ResourceWebHandler;
import org.springframework.web.server.ServerWebExchange;
import reactor.core.publisher.Mono;

/**
 * As {@link MvcLocations}, for WebFlux, whose own handler would look for the file on the event
 * loop.
 */
final class FluxLocations implements HandlerAdapter, Ordered {
  private final Method find =
      ResourceHandlers.step(ResourceWebHandler.class, "getResource", ServerWebExchange.class);
  private final FluxDownloads downloads;

  private final FluxThreads threads;

  FluxLocations(FluxDownloads downloads, FluxThreads threads) {
    this.threads = threads;
    this.downloads = downloads;
  }

  @Override
  public int getOrder() {
    return 0;
  }

  @Override
  public boolean supports(Object handler) {
    return handler instanceof ResourceWebHandler resources
        && ResourceHandlers.haveOurs(resources.getLocations());
  }

  @Override
  public Mono<HandlerResult> handle(ServerWebExchange exchange, Object handler) {
    ResourceWebHandler resources = (ResourceWebHandler) handler;
    // A subclass may check who is asking, so it keeps the request.
    boolean plain =
        handler.getClass() == ResourceWebHandler.class
            && List.of("GET", "HEAD").contains(exchange.getRequest().getMethod().name());
    Mono<?> found =
        plain
            ? Mono.defer(
                () ->
                    (Mono<?>) requireNonNull(ReflectionUtils.invokeMethod(find, handler, exchange)))
            : Mono.empty();
    return threads
        .run(
            found
                .singleOptional()
                .flatMap(
                    any ->
                        any.orElse(null) instanceof ValidatedPathResource file
                            ? send(file, resources, exchange)
                            : resources.handle(exchange)))
        .then(Mono.empty());
  }

  private Mono<Void> send(
      ValidatedPathResource file, ResourceWebHandler handler, ServerWebExchange exchange) {
    try {
      HttpHeaders headers = Choices.ofLocation(handler, handler.isUseLastModified(), file);
      if (handler.getCacheControl() != null) {
        headers.setCacheControl(handler.getCacheControl());
      }
      String extension =
          requireNonNullElse(StringUtils.getFilenameExtension(file.getFilename()), "");
      MediaType listed = handler.getMediaTypes().get(extension.toLowerCase(Locale.ROOT));
      return downloads.send(
          file,
          HttpStatus.OK,
          headers,
          name -> listed != null ? listed.toString() : downloads.typeOf(name),
          exchange);
    } catch (IOException e) {
      return Mono.error(e);
    }
  }
}
