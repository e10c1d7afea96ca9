package dev.strictpath.serde.internal.boot;

import dev.strictpath.http.Download;
import dev.strictpath.serde.spring.ValidatedPathResource;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.util.Collections;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.springframework.core.MethodParameter;
import org.springframework.http.MediaType;
import org.springframework.http.converter.HttpMessageConverter;
import org.springframework.http.server.ServerHttpRequest;
import org.springframework.http.server.ServerHttpResponse;
import org.springframework.http.server.ServletServerHttpRequest;
import org.springframework.http.server.ServletServerHttpResponse;
import org.springframework.web.bind.annotation.ControllerAdvice;
import org.springframework.web.servlet.HandlerMapping;
import org.springframework.web.servlet.mvc.method.annotation.ResponseBodyAdvice;

/**
 * Sends a {@link ValidatedPathResource} as a {@link Download}, once the application's own advice
 * has seen it.
 */
@ControllerAdvice
final class MvcDownloads implements ResponseBodyAdvice<Object> {
  @Override
  public boolean supports(
      MethodParameter returned, Class<? extends HttpMessageConverter<?>> converter) {
    return true;
  }

  @Override
  public @Nullable Object beforeBodyWrite(
      @Nullable Object body,
      MethodParameter returned,
      MediaType negotiated,
      Class<? extends HttpMessageConverter<?>> converter,
      ServerHttpRequest request,
      ServerHttpResponse response) {
    if (!(body instanceof ValidatedPathResource file
        && request instanceof ServletServerHttpRequest in
        && response instanceof ServletServerHttpResponse out)) {
      return body;
    }
    HttpServletRequest asked = MvcReturns.unmasked(in.getServletRequest());
    // Negotiation would call any file what the client asks for, and a browser asks for HTML.
    boolean declared = asked.getAttribute(HandlerMapping.PRODUCIBLE_MEDIA_TYPES_ATTRIBUTE) != null;
    Map<String, String> chosen =
        Choices.of(
            out.getHeaders()::getFirst,
            file,
            name -> declared ? negotiated.toString() : asked.getServletContext().getMimeType(name));
    try {
      send(file, chosen, asked, out);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return null;
  }

  static void send(
      ValidatedPathResource file,
      Map<String, String> chosen,
      HttpServletRequest request,
      ServletServerHttpResponse out)
      throws IOException {
    HttpServletResponse response = out.getServletResponse();
    String method = Choices.method(request.getMethod(), response.getStatus());
    try (Download download =
        Download.of(file.path(), method, name -> header(request, name), chosen)) {
      OutputStream body = out.getBody(); // which writes the handler's headers
      if (download.status() != 200) {
        response.setStatus(download.status());
      }
      download.headers().forEach(response::setHeader);
      download.writeTo(body);
    }
  }

  private static @Nullable String header(HttpServletRequest request, String name) {
    return request.getHeader(name) == null
        ? null
        : String.join(", ", Collections.list(request.getHeaders(name)));
  }
}
