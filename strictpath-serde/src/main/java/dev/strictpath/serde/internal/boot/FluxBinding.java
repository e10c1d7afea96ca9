package dev.strictpath.serde.internal.boot;

import java.security.Principal;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.core.Ordered;
import org.springframework.core.io.buffer.DataBuffer;
import org.springframework.core.io.buffer.PooledDataBuffer;
import org.springframework.http.HttpEntity;
import org.springframework.http.codec.multipart.Part;
import org.springframework.http.server.reactive.ServerHttpRequest;
import org.springframework.http.server.reactive.ServerHttpRequestDecorator;
import org.springframework.util.MultiValueMap;
import org.springframework.util.function.SingletonSupplier;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.method.HandlerMethod;
import org.springframework.web.reactive.HandlerAdapter;
import org.springframework.web.reactive.HandlerResult;
import org.springframework.web.server.ServerWebExchange;
import org.springframework.web.server.ServerWebExchangeDecorator;
import org.springframework.web.server.WebSession;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import reactor.core.scheduler.Scheduler;

/**
 * A join is a blocking call, so a WebFlux handler that takes a path is bound and called off the
 * event loop.
 */
final class FluxBinding implements HandlerAdapter, Ordered {
  private final Map<List<Object>, Boolean> takesPaths = new ConcurrentHashMap<>();
  private final Supplier<List<HandlerAdapter>> all;

  private final FluxThreads threads;

  FluxBinding(ObjectProvider<HandlerAdapter> adapters, FluxThreads threads) {
    this.threads = threads;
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
    ServerWebExchange moved =
        new OffTheLoop(exchange, threads.scheduler, decodesBody((HandlerMethod) handler));
    return threads.run(Mono.defer(() -> usual.handle(moved, handler)));
  }

  /**
   * A handler that streams the body may wait for it on one of our threads, so it must not need
   * another.
   */
  private static boolean decodesBody(HandlerMethod method) {
    return Stream.of(method.getMethodParameters())
        .anyMatch(
            parameter ->
                (parameter.hasParameterAnnotation(RequestBody.class)
                        || HttpEntity.class.isAssignableFrom(parameter.getParameterType()))
                    && !parameter
                        .getGenericParameterType()
                        .getTypeName()
                        .contains(DataBuffer.class.getName()));
  }

  /**
   * What comes later arrives on the event loop, and the handler is called on the thread that
   * delivers it.
   */
  private static final class OffTheLoop extends ServerWebExchangeDecorator {
    private final Scheduler scheduler;
    private final boolean decodesBody;

    OffTheLoop(ServerWebExchange exchange, Scheduler scheduler, boolean decodesBody) {
      super(exchange);
      this.scheduler = scheduler;
      this.decodesBody = decodesBody;
    }

    @Override
    public ServerHttpRequest getRequest() {
      if (!decodesBody) {
        return super.getRequest();
      }
      return new ServerHttpRequestDecorator(super.getRequest()) {
        @Override
        public Flux<DataBuffer> getBody() {
          return super.getBody()
              .publishOn(scheduler, 4)
              .doOnDiscard(PooledDataBuffer.class, PooledDataBuffer::release);
        }
      };
    }

    @Override
    public Mono<MultiValueMap<String, String>> getFormData() {
      return super.getFormData().publishOn(scheduler);
    }

    @Override
    public Mono<MultiValueMap<String, Part>> getMultipartData() {
      return super.getMultipartData().publishOn(scheduler);
    }

    @Override
    public Mono<WebSession> getSession() {
      return super.getSession().publishOn(scheduler);
    }

    @Override
    public <T extends Principal> Mono<T> getPrincipal() {
      return super.<T>getPrincipal().publishOn(scheduler);
    }
  }
}
