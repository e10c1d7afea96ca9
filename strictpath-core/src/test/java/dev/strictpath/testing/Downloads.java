package dev.strictpath.testing;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import dev.strictpath.ValidatedPath;
import dev.strictpath.http.Download;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.HashMap;
import java.util.Map;

/** Steps that the suites of downloads share. */
public final class Downloads {
  private Downloads() {}

  public static Download get(ValidatedPath<?> file, String... headers) throws IOException {
    Map<String, String> sent = new HashMap<>();
    for (int i = 0; i < headers.length; i += 2) {
      sent.put(headers[i], headers[i + 1]);
    }
    return Download.of(file, "GET", sent::get);
  }

  /** Returns the body, which must have the length that was announced. */
  public static String text(Download download) throws IOException {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    download.writeTo(out);
    assertThat(download.headers()).containsEntry("Content-Length", String.valueOf(out.size()));
    return out.toString(ISO_8859_1);
  }
}
