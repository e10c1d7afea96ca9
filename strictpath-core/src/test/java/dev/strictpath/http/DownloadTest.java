package dev.strictpath.http;

import static dev.strictpath.testing.Downloads.get;
import static dev.strictpath.testing.Downloads.text;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.strictpath.PathBoundary;
import dev.strictpath.Policy;
import dev.strictpath.StrictPath;
import dev.strictpath.testing.Checks;
import java.io.IOException;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.FileTime;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The rules of RFC 9110 and RFC 6266, on one file. */
class DownloadTest {
  private static final String THEN = "Sun, 06 Nov 2011 08:49:37 GMT";

  @TempDir Path root;
  PathBoundary<Object> files;
  StrictPath<Object> file;

  @BeforeEach
  void create() throws IOException {
    files = PathBoundary.of(root);
    file = files.join("a.txt");
    file.writeString("0123456789");
    file.setLastModifiedTime(FileTime.from(Instant.parse("2011-11-06T08:49:37.5Z")));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      bytes=0-0                       | 206 | bytes 0-0/10 | 0
      bytes=3-5                       | 206 | bytes 3-5/10 | 345
      BYTES=8-                        | 206 | bytes 8-9/10 | 89
      bytes=-3                        | 206 | bytes 7-9/10 | 789
      bytes=-11                       | 206 | bytes 0-9/10 | 0123456789
      bytes=9-99999999999999999999999 | 206 | bytes 9-9/10 | 9
      bytes=, 10-20 , 2-3,            | 206 | bytes 2-3/10 | 23
      bytes=10-                       | 416 | bytes */10   | ''
      bytes=99999999999999999999999-  | 416 | bytes */10   | ''
      bytes=-0                        | 416 | bytes */10   | ''
      bytes=5-2                       | 416 | bytes */10   | ''
      bytes=-                         | 416 | bytes */10   | ''
      bytes=+1-2                      | 416 | bytes */10   | ''
      bytes=                          | 416 | bytes */10   | ''
      lines=1-2                       | 200 |              | 0123456789
      bytes=0-,0-                     | 200 |              | 0123456789
      """)
  void ranges(String range, int status, String sent, String body) throws IOException {
    Download download = get(file, "Range", range);
    assertThat(download.status()).isEqualTo(status);
    assertThat(download.headers().get("content-range")).isEqualTo(sent);
    assertThat(text(download)).isEqualTo(body);
  }

  @Test
  void severalRangesKeepTheirOrderAndTooManyGetTheWholeFile() throws IOException {
    Download download = get(file, "Range", "bytes=7-8,0-1");
    String boundary =
        download.headers().get("Content-Type").replace("multipart/byteranges; boundary=", "--");
    assertThat(text(download).replace(boundary, "--B").replace("\r\n", "|"))
        .isEqualTo(
            "|--B|Content-Type: text/plain|Content-Range: bytes 7-8/10||78|--B|Content-Type: text/plain|Content-Range: bytes 0-1/10||01|--B--|");
    file.write(new byte[1000]);
    assertThat(get(file, "Range", "bytes=0-0" + ",1-1".repeat(99)).status()).isEqualTo(206);
    assertThat(get(file, "Range", "bytes=0-0" + ",1-1".repeat(100)).status()).isEqualTo(200);
  }

  @Test
  void anEmptyFileHasNoRange() throws IOException {
    file.write(new byte[0]);
    assertThat(text(get(file))).isEmpty();
    assertThat(get(file, "Range", "bytes=-5").status()).isEqualTo(200);
    assertThat(get(file, "Range", "bytes=0-").status()).isEqualTo(416);
  }

  @Test
  void aRangeCanLiePastFourGibibytes() throws IOException {
    Checks.assumePosix(); // where the hole takes no room
    try (var channel = file.newFileChannel(StandardOpenOption.WRITE)) {
      channel.write(ISO_8859_1.encode("end"), 5L << 30);
    }
    Download download = get(file, "Range", "bytes=-4");
    assertThat(download.headers())
        .containsEntry("Content-Range", "bytes 5368709119-5368709122/5368709123");
    assertThat(text(download)).isEqualTo("\0end");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      304 | If-None-Match=TAG
      304 | If-None-Match="a,b" , W/TAG
      304 | If-None-Match=*
      200 | If-None-Match="other"
      200 | If-None-Match="other"; If-Modified-Since=THEN
      304 | If-None-Match=TAG; Range=bytes=99-
      304 | If-Modified-Since=THEN
      304 | If-Modified-Since=Sunday, 06-Nov-11 08:49:37 GMT
      304 | If-Modified-Since=Sun Nov  6 08:49:37 2011
      200 | If-Modified-Since=Sun, 06 Nov 2011 08:49:36 GMT
      200 | If-Modified-Since=yesterday
      200 | If-Match="other", TAG
      200 | If-Match=*
      412 | If-Match=W/TAG
      412 | If-Match="other"; If-None-Match=TAG
      200 | If-Match=TAG; If-Unmodified-Since=Sun, 06 Nov 2011 08:49:36 GMT
      412 | If-Unmodified-Since=Sun, 06 Nov 2011 08:49:36 GMT
      200 | If-Unmodified-Since=THEN
      200 | If-Unmodified-Since=never
      206 | Range=bytes=1-; If-Range=TAG
      206 | Range=bytes=1-; If-Range=THEN
      200 | Range=bytes=1-; If-Range=W/TAG
      200 | Range=bytes=1-; If-Range=Sun, 06 Nov 2011 08:49:38 GMT
      200 | Range=bytes=99-; If-Range="other"
      200 | If-Range=TAG
      """)
  void conditions(int status, String sent) throws IOException {
    String tag = get(file).headers().get("ETag");
    Download download =
        get(file, sent.replace("TAG", tag).replace("THEN", THEN).split("; |(?<!bytes)="));
    assertThat(download.status()).isEqualTo(status);
    assertThat(download.headers()).containsEntry("ETag", tag).containsEntry("Last-Modified", THEN);
    if (status >= 300) {
      assertThat(download.body()).isEmpty();
      assertThat(download.asAttachment().headers())
          .doesNotContainKeys("Content-Type", "Content-Disposition");
      assertThat(download.headers().get("Content-Length")).isEqualTo(status == 304 ? "10" : "0");
    }
  }

  @Test
  void headIsGetWithoutTheBodyAndOtherMethodsGetAllOfIt() throws IOException {
    Download head = Download.of(file, "HEAD", Map.of("Range", "bytes=1-2")::get);
    assertThat(head.status()).isEqualTo(200);
    assertThat(head.headers()).isEqualTo(get(file).headers());
    assertThat(head.body()).isEmpty();
    Download post =
        Download.of(file, "POST", Map.of("Range", "bytes=1-2", "If-None-Match", "*")::get);
    assertThat(text(post)).isEqualTo("0123456789");
  }

  @Test
  void datesAreWrittenAsTheJdkReadsThem() {
    new Random(1)
        .longs(1000, 0, 1L << 33)
        .forEach(second -> assertThat(HttpDates.parse(HttpDates.format(second))).isEqualTo(second));
  }

  @Test
  void aTimeInTheFutureIsNeitherSentNorTrusted() throws IOException {
    file.setLastModifiedTime(FileTime.from(Instant.parse("2999-01-01T00:00:00Z")));
    assertThat(HttpDates.parse(get(file).headers().get("Last-Modified")))
        .isLessThanOrEqualTo(Instant.now().getEpochSecond());
    assertThat(get(file, "Range", "bytes=1-", "If-Range", "Tue, 01 Jan 2999 00:00:00 GMT").status())
        .isEqualTo(200);
  }

  @Test
  void chosenHeadersStayAndConditionsUseThem() throws IOException {
    Map<String, String> chosen =
        Map.of("etag", "W/\"v1\"", "content-type", "a/b", "Content-Length", "3");
    Download download = Download.of(file, "GET", name -> null, chosen);
    assertThat(download.headers())
        .containsEntry("Content-Type", "a/b")
        .doesNotContainKey("Last-Modified");
    assertThat(text(download)).hasSize(10);
    assertThat(Download.of(file, "GET", Map.of("If-None-Match", "\"v1\"")::get, chosen).status())
        .isEqualTo(304);
    assertThat(Download.of(file, "GET", Map.of("If-Match", "\"v1\"")::get, chosen).status())
        .isEqualTo(412);
    for (String value : List.of("a\r\nSet-Cookie: b", "a\u010d\u010ab")) {
      assertThatThrownBy(() -> Download.of(file, "GET", name -> null, Map.of("X", value)))
          .isInstanceOf(IllegalArgumentException.class);
    }
  }

  @ParameterizedTest
  @CsvSource({
    "a.JPG, image/jpeg,",
    "a.pdf, application/pdf,",
    "a.js, text/javascript,",
    "a.woff2, font/woff2,",
    "a.html#, application/octet-stream,",
    "html, application/octet-stream,",
    "a.html, text/html, sandbox",
    "a.svg, image/svg+xml, sandbox",
    "a.xml, application/xml, sandbox"
  })
  void theNameGivesTheTypeAndAPageRunsNoScriptUnlessThatIsChosen(
      String name, String type, String policy) throws IOException {
    files.join(name).createFile();
    Map<String, String> headers = get(files.join(name)).headers();
    assertThat(headers)
        .containsEntry("Content-Type", type)
        .containsEntry("X-Content-Type-Options", "nosniff");
    assertThat(headers.get("Content-Security-Policy")).isEqualTo(policy);
    assertThat(
            Download.of(
                    files.join(name), "GET", header -> null, Map.of("Content-Security-Policy", ""))
                .headers())
        .doesNotContainKey("Content-Security-Policy");
  }

  @Test
  void anyNameMakesOneSafeHeader() throws IOException {
    assertThat(get(file).asAttachment().headers())
        .containsEntry(
            "Content-Disposition", "attachment; filename=\"a.txt\"; filename*=UTF-8''a.txt");
    assertThat(Download.attachment("\u00e9 \"%;\ud83d\ude00'"))
        .isEqualTo(
            "attachment; filename=\"_ ____'\"; filename*=UTF-8''%C3%A9%20%22%25%3B%F0%9F%98%80%27");
    assertThat(Download.attachment("../a\\b\r\n\u202egnp\ud800.exe"))
        .isEqualTo(
            "attachment; filename=\".._a_b___gnp_.exe\"; filename*=UTF-8''.._a_b___gnp_.exe");
    assertThat(Download.attachment("..")).isEqualTo("attachment");
  }

  @Test
  void itIsOneReadForAPolicy() throws IOException {
    file.write(new byte[200_000]);
    List<String> events = new ArrayList<>();
    StrictPath<Object> once =
        files
            .restrict(
                Policy.builder()
                    .maxOperations(1, Duration.ofHours(1))
                    .audit(event -> events.add(event.toString()))
                    .build())
            .join("a.txt");
    assertThat(text(get(once))).hasSize(200_000);
    assertThat(events).containsExactly("READ \"a.txt\" SUCCEEDED");
    assertThat(HttpFailures.status(catchThrowable(() -> get(once)), "GET")).isEqualTo(429);
  }

  @Test
  @EnabledOnOs(OS.LINUX)
  void theFileIsClosedWhenNothingIsLeftToRead() throws IOException {
    file.write(new byte[200_000]);
    Path real = root.toRealPath().resolve("a.txt");
    List<Download> held =
        new ArrayList<>(
            List.of(
                Download.of(file, "HEAD", name -> null),
                get(file, "If-None-Match", "*"),
                get(file, "Range", "bytes=1-2")));
    assertThatThrownBy(
            () ->
                Download.of(
                    file,
                    "GET",
                    name -> {
                      throw new IllegalStateException();
                    }))
        .isInstanceOf(IllegalStateException.class);
    assertThat(Checks.openFiles()).doesNotContain(real);
    held.add(get(file));
    assertThat(Checks.openFiles()).contains(real);
    held.get(3).body().readAllBytes();
    assertThat(Checks.openFiles()).doesNotContain(real);
  }
}
