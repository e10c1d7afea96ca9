package dev.strictpath.serde.internal.boot;

import dev.strictpath.http.Download;
import dev.strictpath.serde.spring.ValidatedPathResource;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.boot.context.properties.bind.Bindable;
import org.springframework.boot.context.properties.bind.Binder;
import org.springframework.core.env.Environment;
import org.springframework.core.io.buffer.DataBuffer;
import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpStatusCode;
import org.springframework.http.server.reactive.ServerHttpRequest;
import org.springframework.http.server.reactive.ServerHttpResponse;
import org.springframework.util.StringUtils;
import org.springframework.web.server.ServerWebExchange;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import reactor.core.publisher.SynchronousSink;

/**
 * Sends a {@link ValidatedPathResource} as a {@link Download}, with all its IO off the event loop.
 */
final class FluxDownloads {
  private static final Logger LOG = LoggerFactory.getLogger("dev.strictpath");

  /** A download has read a body of this length, and closed its file, by the time it is made. */
  private static final int CHUNK = 64 * 1024;

  /** The types by extension. Netty has no such table, so Boot leaves the property unread. */
  private final Map<String, String> mappings = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);

  private final FluxThreads threads;

  FluxDownloads(Environment environment, FluxThreads threads) {
    this.threads = threads;
    Binder.get(environment)
        .bind("server.mime-mappings", Bindable.mapOf(String.class, String.class))
        .ifBound(mappings::putAll);
  }

  /** Returns the type that the application's properties give {@code name}, or null. */
  @Nullable String typeOf(String name) {
    String extension = StringUtils.getFilenameExtension(name);
    return extension == null ? null : mappings.get(extension);
  }

  /**
   * Adds the handler's own headers only once the file is open, so that no failure is sent with
   * them.
   */
  Mono<Void> send(
      ValidatedPathResource file,
      HttpStatusCode status,
      HttpHeaders own,
      Function<String, @Nullable String> types,
      ServerWebExchange exchange) {
    ServerHttpRequest request = exchange.getRequest();
    ServerHttpResponse response = exchange.getResponse();
    HttpHeaders headers = response.getHeaders();
    Map<String, String> chosen =
        Choices.of(
            name -> (own.getFirst(name) != null ? own : headers).getFirst(name), file, types);
    String method = Choices.method(request.getMethod().name(), status.value());
    AtomicBoolean over = new AtomicBoolean();
    Mono<Void> sent =
        Mono.using(
            () -> Download.of(file.path(), method, name -> header(request, name), chosen),
            download -> {
              response.setStatusCode(
                  download.status() == 200 ? status : HttpStatusCode.valueOf(download.status()));
              own.forEach(
                  (name, values) -> {
                    // An empty value only asks a download to leave the header out.
                    if (!values.equals(List.of(""))) {
                      headers.put(name, new ArrayList<>(values));
                    }
                  });
              download.headers().forEach(headers::set);
              return write(download, response, over);
            },
            download -> {
              over.set(true);
              close(download);
            });
    return threads.run(sent);
  }

  private Mono<Void> write(Download download, ServerHttpResponse response, AtomicBoolean over) {
    long length = lengthOf(download);
    Flux<byte[]> chunks =
        Flux.generate(
            sink -> read(download.body(), (int) Math.max(1, Math.min(length, CHUNK)), sink, over));
    Function<byte[], DataBuffer> wrap = response.bufferFactory()::wrap;
    return response.writeWith(
        length <= CHUNK
            ? chunks.next().map(wrap)
            : chunks.subscribeOn(threads.scheduler).map(wrap));
  }

  private static long lengthOf(Download download) {
    return Long.parseLong(download.headers().getOrDefault(HttpHeaders.CONTENT_LENGTH, "0"));
  }

  private static void read(
      InputStream body, int most, SynchronousSink<byte[]> sink, AtomicBoolean over) {
    try {
      byte[] chunk = new byte[most];
      int count = body.readNBytes(chunk, 0, most);
      if (count == 0) {
        sink.complete();
      } else {
        sink.next(count == most ? chunk : Arrays.copyOf(chunk, count));
      }
    } catch (IOException e) {
      if (over.get()) {
        sink.complete(); // the client has left and the file was closed, so an error would only be
        // logged
      } else {
        sink.error(e);
      }
    }
  }

  private void close(Download download) {
    if (lengthOf(download) <= CHUNK) {
      return;
    }
    threads.scheduler.schedule(
        () -> {
          try {
            download.close();
          } catch (IOException e) {
            LOG.debug("A file that was only read failed to close", e);
          }
        });
  }

  private static @Nullable String header(ServerHttpRequest request, String name) {
    List<String> values = new ArrayList<>();
    // The getters of a list have other signatures in Spring 6.
    if (request.getHeaders().getFirst(name) != null) {
      request
          .getHeaders()
          .forEach((sent, all) -> values.addAll(sent.equalsIgnoreCase(name) ? all : List.of()));
    }
    return values.isEmpty() ? null : String.join(", ", values);
  }
}
