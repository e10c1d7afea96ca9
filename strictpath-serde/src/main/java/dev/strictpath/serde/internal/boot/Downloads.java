package dev.strictpath.serde.internal.boot;

import dev.strictpath.serde.spring.ValidatedPathResource;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.core.MethodParameter;
import org.springframework.core.io.support.ResourceRegion;
import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpRange;
import org.springframework.http.MediaType;
import org.springframework.http.MediaTypeFactory;
import org.springframework.http.converter.HttpMessageConverter;
import org.springframework.http.converter.ResourceHttpMessageConverter;
import org.springframework.http.converter.ResourceRegionHttpMessageConverter;
import org.springframework.http.server.ServerHttpRequest;
import org.springframework.http.server.ServerHttpResponse;
import org.springframework.http.server.ServletServerHttpRequest;
import org.springframework.http.server.ServletServerHttpResponse;
import org.springframework.web.bind.annotation.ControllerAdvice;
import org.springframework.web.context.request.ServletWebRequest;
import org.springframework.web.servlet.HandlerMapping;
import org.springframework.web.servlet.mvc.method.annotation.ResponseBodyAdvice;
import org.springframework.web.util.UriUtils;

/**
 * Gives a {@link ValidatedPathResource} what Spring leaves to a handler: its content type,
 * validators and conditional requests. A header that the handler set stays.
 */
@ControllerAdvice
final class Downloads implements ResponseBodyAdvice<Object> {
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
    // By now Spring has made regions of a request for ranges.
    Object whole =
        body instanceof List<?> parts
                && ResourceRegionHttpMessageConverter.class.isAssignableFrom(converter)
                && !parts.isEmpty()
                && parts.get(0) instanceof ResourceRegion region
            ? region.getResource()
            : body;
    if (whole instanceof ValidatedPathResource file
        && request instanceof ServletServerHttpRequest in
        && response instanceof ServletServerHttpResponse out) {
      try {
        return prepare(file, in.getServletRequest(), out) ? body : null;
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }
    return body;
  }

  /** Sets the headers, and tells whether Spring is still to write the body. */
  private static boolean prepare(
      ValidatedPathResource file, HttpServletRequest request, ServletServerHttpResponse out)
      throws IOException {
    HttpServletResponse response = out.getServletResponse();
    HttpHeaders headers = out.getHeaders();
    int status = response.getStatus();
    long length = file.contentLength();
    boolean download =
        request.getMethod().matches("GET|HEAD")
            && (status == 200 || status == 206 || status == 416);
    if (download && headers.getETag() == null && headers.getLastModified() < 0) {
      long modified = file.lastModified();
      String tag = "\"%x-%x\"".formatted(modified, length);
      boolean replaced = isReplaced(request, tag, modified);
      response.setStatus(replaced ? 412 : 200); // Spring checks conditions for 200 alone
      if (replaced || new ServletWebRequest(request, response).checkNotModified(tag, modified)) {
        dropRange(headers);
        return false;
      }
      response.setStatus(status);
    }
    if (download && request.getHeader(HttpHeaders.IF_RANGE) != null) {
      resume(file, request, out);
      return false;
    }
    if (status == 416) {
      return false; // Spring would send the whole file with it
    }
    describe(file, request, headers);
    return true;
  }

  /** Spring has settled If-Range before the validators were set or, before 7.1, has ignored it. */
  private static void resume(
      ValidatedPathResource file, HttpServletRequest request, ServletServerHttpResponse out)
      throws IOException {
    HttpHeaders headers = out.getHeaders();
    dropRange(headers);
    List<ResourceRegion> parts = List.of();
    if (!isOutdated(request, headers)) {
      try {
        parts =
            HttpRange.toResourceRegions(
                HttpRange.parseRanges(request.getHeader(HttpHeaders.RANGE)), file);
      } catch (IllegalArgumentException e) {
        out.getServletResponse().setStatus(416);
        headers.set(HttpHeaders.CONTENT_RANGE, "bytes */" + file.contentLength());
        return;
      }
    }
    describe(file, request, headers);
    out.getServletResponse().setStatus(parts.isEmpty() ? 200 : 206);
    if (parts.isEmpty()) {
      new ResourceHttpMessageConverter().write(file, null, out);
    } else {
      new ResourceRegionHttpMessageConverter().write(parts, null, out);
    }
  }

  /** {@code remove} has another signature in Spring 6. */
  private static void dropRange(HttpHeaders headers) {
    if (headers.getFirst(HttpHeaders.CONTENT_RANGE) != null) {
      headers.set(HttpHeaders.CONTENT_RANGE, null);
    }
  }

  /** Spring ignores these two headers on a GET, though clients resume downloads with them. */
  private static boolean isReplaced(HttpServletRequest request, String tag, long modified) {
    HttpHeaders sent = new ServletServerHttpRequest(request).getHeaders();
    String tags = sent.getFirst(HttpHeaders.IF_MATCH);
    if (tags != null) {
      return Stream.of(tags.split(",")).map(String::strip).noneMatch(List.of("*", tag)::contains);
    }
    long since = sent.getIfUnmodifiedSince();
    return since >= 0 && modified / 1000 > since / 1000;
  }

  /** Tells whether the client holds a part of another version, which a range would corrupt. */
  private static boolean isOutdated(HttpServletRequest request, HttpHeaders headers) {
    String held = request.getHeader(HttpHeaders.IF_RANGE);
    return held != null
        && (held.startsWith("W/")
            || !(held.equals(headers.getETag())
                || held.equals(headers.getFirst(HttpHeaders.LAST_MODIFIED))));
  }

  private static void describe(
      ValidatedPathResource file, HttpServletRequest request, HttpHeaders headers) {
    // Negotiation would call any file what the client asks for, and a browser asks for HTML.
    if (headers.getContentType() == null
        && request.getAttribute(HandlerMapping.PRODUCIBLE_MEDIA_TYPES_ATTRIBUTE) == null) {
      headers.setContentType(
          MediaTypeFactory.getMediaType(file).orElse(MediaType.APPLICATION_OCTET_STREAM));
    }
    if (headers.getFirst("X-Content-Type-Options") == null) {
      headers.set("X-Content-Type-Options", "nosniff");
    }
    if (headers.getFirst(HttpHeaders.CONTENT_DISPOSITION) == null) { // or Spring calls it f.txt
      headers.set(
          HttpHeaders.CONTENT_DISPOSITION,
          "inline; filename*=UTF-8''"
              + UriUtils.encode(file.getFilename(), StandardCharsets.UTF_8));
    }
  }
}
