package dev.strictpath.serde.internal.boot;

import dev.strictpath.serde.internal.Bindings;
import java.util.List;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.core.Ordered;
import org.springframework.core.annotation.Order;
import org.springframework.http.MediaType;
import org.springframework.http.ProblemDetail;
import org.springframework.http.ResponseEntity;
import org.springframework.http.codec.HttpMessageWriter;
import org.springframework.http.codec.ServerCodecConfigurer;
import org.springframework.web.bind.annotation.ControllerAdvice;
import org.springframework.web.bind.annotation.ExceptionHandler;
import org.springframework.web.reactive.function.server.ServerResponse;
import org.springframework.web.reactive.result.method.annotation.ResponseEntityExceptionHandler;
import org.springframework.web.reactive.result.view.ViewResolver;
import org.springframework.web.server.ServerWebExchange;
import org.springframework.web.server.ServerWebInputException;
import org.springframework.web.server.WebExceptionHandler;
import reactor.core.publisher.Mono;

/**
 * As {@link ProblemResolver}, for WebFlux. The application's annotated handlers have had their
 * turn.
 */
final class FluxProblems implements WebExceptionHandler, Ordered {
  private final ObjectProvider<WebExceptionHandler> handlers;
  private final ObjectProvider<ServerCodecConfigurer> codecs;
  private final Bindings bindings;

  FluxProblems(
      ObjectProvider<WebExceptionHandler> handlers,
      ObjectProvider<ServerCodecConfigurer> codecs,
      Bindings bindings) {
    this.handlers = handlers;
    this.codecs = codecs;
    this.bindings = bindings;
  }

  @Override
  public int getOrder() {
    return -2; // Boot's error page is at -1
  }

  @Override
  public Mono<Void> handle(ServerWebExchange exchange, Throwable thrown) {
    Failure failure = Failure.toAnswer(thrown, bindings);
    Mono<Void> answer = Mono.error(thrown);
    if (failure == null || exchange.getResponse().isCommitted()) {
      return answer;
    }
    List<WebExceptionHandler> own =
        handlers
            .orderedStream()
            .dropWhile(handler -> !(handler instanceof FluxProblems))
            .skip(1)
            .takeWhile(handler -> !handler.getClass().getName().startsWith("org.springframework."))
            .toList();
    for (WebExceptionHandler handler : own) {
      answer = answer.onErrorResume(e -> handler.handle(exchange, e));
    }
    return answer.onErrorResume(
        thrown::equals,
        e -> write(failure.problem(exchange.getRequest().getMethod().name()), exchange));
  }

  private Mono<Void> write(ProblemDetail problem, ServerWebExchange exchange) {
    ServerResponse.Context context =
        new ServerResponse.Context() {
          @Override
          public List<HttpMessageWriter<?>> messageWriters() {
            return codecs.getIfUnique(ServerCodecConfigurer::create).getWriters();
          }

          @Override
          public List<ViewResolver> viewResolvers() {
            return List.of();
          }
        };
    return ServerResponse.status(problem.getStatus())
        .contentType(MediaType.APPLICATION_PROBLEM_JSON)
        .bodyValue(problem)
        .flatMap(response -> response.writeTo(exchange, context));
  }

  /**
   * Boot's advice for {@code spring.webflux.problemdetails}, at order 0, calls any binding failure
   * a 400.
   */
  @ControllerAdvice
  @Order(-1)
  static final class BeforeBoot {
    private final ResponseEntityExceptionHandler boot;
    private final Bindings bindings;

    BeforeBoot(ResponseEntityExceptionHandler boot, Bindings bindings) {
      this.boot = boot;
      this.bindings = bindings;
    }

    /** An exception that is thrown again goes on to the handlers above. */
    @ExceptionHandler
    Mono<ResponseEntity<Object>> handle(ServerWebInputException e, ServerWebExchange exchange) {
      if (Failure.toAnswer(e, bindings) != null) {
        throw e;
      }
      return boot.handleException(e, exchange);
    }
  }
}
