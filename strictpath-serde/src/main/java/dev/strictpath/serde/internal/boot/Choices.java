package dev.strictpath.serde.internal.boot;

import dev.strictpath.http.Download;
import dev.strictpath.serde.spring.ValidatedPathResource;
import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.springframework.core.io.Resource;
import org.springframework.http.HttpHeaders;
import org.springframework.http.MediaType;
import org.springframework.http.MediaTypeFactory;

/** The headers that a Spring application chooses for a {@link Download}. */
final class Choices {
  private static final List<String> KEPT =
      List.of(
          HttpHeaders.CONTENT_TYPE,
          HttpHeaders.CONTENT_DISPOSITION,
          HttpHeaders.ETAG,
          HttpHeaders.LAST_MODIFIED);

  private Choices() {}

  /**
   * Returns those that a handler has set, and else the type that {@code types} has for the file's
   * name.
   */
  static Map<String, String> of(
      Function<String, @Nullable String> set,
      ValidatedPathResource file,
      Function<String, @Nullable String> types) {
    Map<String, String> chosen = new HashMap<>();
    for (String header : KEPT) {
      chosen.compute(header, (name, none) -> set.apply(name));
    }
    // A header that is set already stays as it is, and is the server's to check.
    chosen.computeIfPresent(HttpHeaders.CONTENT_DISPOSITION, (name, value) -> "");
    chosen.computeIfAbsent(HttpHeaders.CONTENT_TYPE, name -> typeOf(file.getFilename(), types));
    chosen.put("Content-Security-Policy", ""); // as with any resource, that is the application's
    return chosen;
  }

  /** Returns the method to ask for. With a status of its own, a handler sends the whole file. */
  static String method(String requested, int status) {
    return status == 200 ? requested : "POST";
  }

  /**
   * Returns the validators that a handler of static resources is set up to send, if not the usual
   * ones.
   */
  static HttpHeaders ofLocation(Object handler, boolean useLastModified, Resource file)
      throws IOException {
    HttpHeaders headers = new HttpHeaders();
    String tag = ResourceHandlers.generatedTag(handler, file);
    if (tag != null) {
      headers.set(HttpHeaders.ETAG, tag.endsWith("\"") ? tag : '"' + tag + '"');
    }
    if (!useLastModified) {
      headers.set(HttpHeaders.LAST_MODIFIED, "");
    } else if (tag != null) {
      headers.setLastModified(file.lastModified());
    }
    return headers;
  }

  private static @Nullable String typeOf(String name, Function<String, @Nullable String> types) {
    String type = types.apply(name);
    return type != null
        ? type
        : MediaTypeFactory.getMediaType(name).map(MediaType::toString).orElse(null);
  }
}
