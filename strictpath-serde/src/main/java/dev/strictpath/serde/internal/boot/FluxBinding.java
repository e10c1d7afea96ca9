package dev.strictpath.serde.internal.boot;

import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.core.Ordered;
import org.springframework.core.io.buffer.DataBuffer;
import org.springframework.core.io.buffer.DataBufferUtils;
import org.springframework.http.codec.multipart.Part;
import org.springframework.http.server.reactive.ServerHttpRequest;
import org.springframework.http.server.reactive.ServerHttpRequestDecorator;
import org.springframework.util.MultiValueMap;
import org.springframework.util.function.SingletonSupplier;
import org.springframework.web.method.HandlerMethod;
import org.springframework.web.reactive.HandlerAdapter;
import org.springframework.web.reactive.HandlerResult;
import org.springframework.web.server.ServerWebExchange;
import org.springframework.web.server.ServerWebExchangeDecorator;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import reactor.core.scheduler.Schedulers;

/**
 * A join is a blocking call, so a WebFlux handler that takes a path is bound and called off the
 * event loop.
 */
final class FluxBinding implements HandlerAdapter, Ordered {
  private final Map<List<Object>, Boolean> takesPaths = new ConcurrentHashMap<>();
  private final Supplier<List<HandlerAdapter>> all;

  FluxBinding(ObjectProvider<HandlerAdapter> adapters) {
    all = SingletonSupplier.of(() -> adapters.orderedStream().toList());
  }

  @Override
  public int getOrder() {
    return HIGHEST_PRECEDENCE;
  }

  @Override
  public boolean supports(Object handler) {
    return handler instanceof HandlerMethod method
        && takesPaths.computeIfAbsent(
            List.of(method.getBeanType(), method.getMethod()),
            key -> !PathParameters.of(method.getBeanType(), method.getMethod()).isEmpty());
  }

  @Override
  public Mono<HandlerResult> handle(ServerWebExchange exchange, Object handler) {
    HandlerAdapter usual =
        all.get().stream()
            .filter(next -> !(next instanceof FluxBinding) && next.supports(handler))
            .findFirst()
            .orElseThrow();
    return Mono.defer(() -> usual.handle(new OffTheLoop(exchange), handler))
        .subscribeOn(Schedulers.boundedElastic());
  }

  /** A body arrives on the event loop, and its paths are joined on the thread that delivers it. */
  private static final class OffTheLoop extends ServerWebExchangeDecorator {
    OffTheLoop(ServerWebExchange exchange) {
      super(exchange);
    }

    @Override
    public ServerHttpRequest getRequest() {
      return new ServerHttpRequestDecorator(super.getRequest()) {
        @Override
        public Flux<DataBuffer> getBody() {
          return super.getBody()
              .publishOn(Schedulers.boundedElastic(), 4)
              .doOnDiscard(DataBuffer.class, DataBufferUtils::release);
        }
      };
    }

    @Override
    public Mono<MultiValueMap<String, String>> getFormData() {
      return super.getFormData().publishOn(Schedulers.boundedElastic());
    }

    @Override
    public Mono<MultiValueMap<String, Part>> getMultipartData() {
      return super.getMultipartData().publishOn(Schedulers.boundedElastic());
    }
  }
}
