package dev.strictpath.serde.internal.boot;

import static java.util.Objects.requireNonNullElse;

import dev.strictpath.serde.spring.ValidatedPathResource;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.core.Ordered;
import org.springframework.core.ReactiveAdapter;
import org.springframework.core.ReactiveAdapterRegistry;
import org.springframework.core.ResolvableType;
import org.springframework.http.HttpEntity;
import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpStatus;
import org.springframework.http.HttpStatusCode;
import org.springframework.http.MediaType;
import org.springframework.http.ResponseEntity;
import org.springframework.util.function.SingletonSupplier;
import org.springframework.web.reactive.HandlerMapping;
import org.springframework.web.reactive.HandlerResult;
import org.springframework.web.reactive.HandlerResultHandler;
import org.springframework.web.reactive.function.server.EntityResponse;
import org.springframework.web.reactive.function.server.ServerResponse;
import org.springframework.web.server.ServerWebExchange;
import reactor.core.publisher.Mono;

/** Finds a {@link ValidatedPathResource} in what a WebFlux handler returns, at once or later. */
final class FluxResults implements HandlerResultHandler, Ordered {
  private final ReactiveAdapterRegistry adapters = ReactiveAdapterRegistry.getSharedInstance();
  private final FluxDownloads downloads;
  private final Supplier<List<HandlerResultHandler>> all;

  FluxResults(FluxDownloads downloads, ObjectProvider<HandlerResultHandler> handlers) {
    this.downloads = downloads;
    all = SingletonSupplier.of(() -> handlers.orderedStream().toList());
  }

  @Override
  public int getOrder() {
    return -1; // Spring's first is at 0
  }

  @Override
  public boolean supports(HandlerResult result) {
    Object body = bodyOf(result.getReturnValue());
    return body instanceof ValidatedPathResource
        || (later(body) != null && mayHoldOurs(result.getReturnType()));
  }

  @Override
  public Mono<Void> handleResult(ServerWebExchange exchange, HandlerResult result) {
    return handle(exchange, result, result.getReturnValue(), value -> value);
  }

  /** {@code shape} puts a value that is not ours back into what the handler declared. */
  private Mono<Void> handle(
      ServerWebExchange exchange,
      HandlerResult result,
      @Nullable Object value,
      UnaryOperator<@Nullable Object> shape) {
    Object body = bodyOf(value);
    if (body instanceof ValidatedPathResource file) {
      return send(file, value, exchange);
    }
    Mono<?> later = later(value);
    if (later != null) {
      return later
          .singleOptional()
          .flatMap(
              found ->
                  handle(
                      exchange,
                      result,
                      found.orElse(null),
                      other -> shape.apply(Mono.justOrEmpty(other))));
    }
    Mono<?> laterBody = later(body);
    if (laterBody != null && value instanceof ResponseEntity<?> entity) {
      ResponseEntity.BodyBuilder same =
          ResponseEntity.status(entity.getStatusCode()).headers(entity.getHeaders());
      return laterBody
          .singleOptional()
          .flatMap(
              found ->
                  found.orElse(null) instanceof ValidatedPathResource file
                      ? send(file, entity, exchange)
                      : pass(exchange, result, shape.apply(same.body(Mono.justOrEmpty(found)))));
    }
    return pass(exchange, result, shape.apply(value));
  }

  private Mono<Void> pass(ServerWebExchange exchange, HandlerResult old, @Nullable Object value) {
    HandlerResult result =
        new HandlerResult(
            old.getHandler(), value, old.getReturnTypeSource(), old.getBindingContext());
    return all.get().stream()
        .filter(next -> !(next instanceof FluxResults) && next.supports(result))
        .findFirst()
        .orElseThrow()
        .handleResult(exchange, result);
  }

  private Mono<Void> send(
      ValidatedPathResource file, @Nullable Object value, ServerWebExchange exchange) {
    HttpStatusCode status =
        requireNonNullElse(exchange.getResponse().getStatusCode(), HttpStatus.OK);
    HttpHeaders headers = HttpHeaders.EMPTY;
    if (value instanceof HttpEntity<?> entity) {
      status = entity instanceof ResponseEntity<?> response ? response.getStatusCode() : status;
      headers = entity.getHeaders();
    } else if (value instanceof ServerResponse response) {
      status = response.statusCode();
      headers = response.headers();
      exchange.getResponse().getCookies().putAll(response.cookies());
    }
    MediaType declared = declaredType(exchange);
    return downloads.send(
        file,
        status,
        headers,
        name -> declared != null ? declared.toString() : downloads.typeOf(name),
        exchange);
  }

  /** Returns the type that the handler says it produces; of several, the first that is accepted. */
  private static @Nullable MediaType declaredType(ServerWebExchange exchange) {
    Set<MediaType> types = exchange.getAttribute(HandlerMapping.PRODUCIBLE_MEDIA_TYPES_ATTRIBUTE);
    return Stream.ofNullable(types)
        .flatMap(Set::stream)
        .filter(MediaType::isConcrete)
        .min(
            Comparator.comparing(
                type ->
                    exchange.getRequest().getHeaders().getAccept().stream()
                        .noneMatch(type::isCompatibleWith)))
        .orElse(null);
  }

  private static @Nullable Object bodyOf(@Nullable Object value) {
    return value instanceof HttpEntity<?> entity
        ? entity.getBody()
        : value instanceof EntityResponse<?> response ? response.entity() : value;
  }

  /** Returns {@code value} as a {@code Mono}, if it stands for one value that comes later. */
  private @Nullable Mono<?> later(@Nullable Object value) {
    ReactiveAdapter adapter = value == null ? null : adapters.getAdapter(null, value);
    return adapter == null || adapter.isMultiValue() || adapter.isNoValue()
        ? null
        : Mono.from(adapter.toPublisher(value));
  }

  /** Tells it from the declared type, so that other results are left as they are. */
  private boolean mayHoldOurs(ResolvableType type) {
    Class<?> raw = type.toClass();
    boolean wrapper = HttpEntity.class.isAssignableFrom(raw) || adapters.getAdapter(raw) != null;
    return wrapper
        ? mayHoldOurs(type.getGeneric(0))
        : raw.isAssignableFrom(ValidatedPathResource.class);
  }
}
