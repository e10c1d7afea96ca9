package dev.strictpath.http;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.strictpath.PathRejectedException;
import dev.strictpath.ValidatedPath;
import dev.strictpath.http.Body.Part;
import dev.strictpath.internal.door.Door;
import dev.strictpath.internal.engine.Operand;
import dev.strictpath.internal.ops.Undo;
import dev.strictpath.internal.parse.Printable;
import dev.strictpath.internal.resolve.Place;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.UUID;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The response to one request for a file, for any server. It answers {@code HEAD}, ranges and
 * conditional requests as RFC 9110 says.
 *
 * <pre>{@code
 * try (Download download = Download.of(file, request.getMethod(), request::getHeader)) {
 *   response.setStatus(download.status());
 *   download.headers().forEach(response::setHeader);
 *   download.writeTo(response.getOutputStream());
 * }
 * }</pre>
 *
 * <p>The file is opened once, so the length, the validators and the body are those of one version,
 * even if the file is replaced or deleted meanwhile. It is closed as soon as all of the body has
 * been read, which {@link #of} has done for one of up to 64 KiB. One thread at a time may use a
 * download, and any may close it.
 *
 * <p>HTML, SVG and other XML get {@code Content-Security-Policy: sandbox}, so that an uploaded page
 * runs no script on your origin. To serve your own pages, {@linkplain #of(ValidatedPath, String,
 * Function, Map) choose} another policy.
 */
@SuppressWarnings("exports") // JSpecify is not needed to compile against this
public final class Download implements Closeable {
  private static final String TYPE = "Content-Type";
  private static final String LENGTH = "Content-Length";
  private static final String RANGE = "Content-Range";
  private static final String DISPOSITION = "Content-Disposition";
  private static final String TAG = "ETag";
  private static final String MODIFIED = "Last-Modified";

  private final Map<String, String> headers = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
  private final String name;
  private final int status;
  private final Body body;

  private Download(
      Content content,
      String name,
      String method,
      Function<String, @Nullable String> request,
      Map<String, String> chosen)
      throws IOException {
    this.name = name;
    headers.putAll(chosen);
    headers.remove(LENGTH);
    headers.remove(RANGE);
    long size = content.size();
    int answer = 200;
    List<ByteRange> ranges = null;
    if (method.equals("GET") || method.equals("HEAD")) {
      long now = Instant.now().getEpochSecond();
      Validators validators = validators(content, now);
      headers.put("Accept-Ranges", "bytes");
      answer = validators.status(request);
      if (answer == 200
          && method.equals("GET")
          && validators.allowsRange(request.apply("If-Range"), now)) {
        ranges = ByteRange.parse(request.apply("Range"), size);
        answer = ranges == null ? 200 : ranges.isEmpty() ? 416 : 206;
      }
    }
    status = answer;
    List<Part> parts = status < 300 ? describe(ranges, size) : describeNothing(size);
    headers.values().removeIf(String::isEmpty);
    body = new Body(content, method.equals("HEAD") ? List.of() : parts);
  }

  /**
   * Opens {@code file} and works out the response. That is one read for a policy, and it blocks.
   *
   * @param method the request's method. Any but {@code GET} and {@code HEAD} gets the whole file,
   *     without validators
   * @param header gives the value of a request's header, or null if there is none
   * @throws IOException if there is no such regular file, or it is refused; {@link HttpFailures}
   *     gives the status
   */
  public static Download of(
      ValidatedPath<?> file, String method, Function<String, @Nullable String> header)
      throws IOException {
    return of(file, method, header, Map.of());
  }

  /**
   * As {@link #of(ValidatedPath, String, Function)}, with response headers of your own, such as
   * {@code Content-Type} or {@code Cache-Control}. Each takes the place of the usual one, and an
   * empty value leaves the header out. If you choose {@code ETag} or {@code Last-Modified},
   * conditions are compared with what you chose alone. The length and the range cannot be chosen.
   *
   * @throws IllegalArgumentException if a header has a control character, or one beyond Latin-1
   */
  public static Download of(
      ValidatedPath<?> file,
      String method,
      Function<String, @Nullable String> header,
      Map<String, String> chosen)
      throws IOException {
    requireNonNull(method);
    requireNonNull(header);
    chosen.forEach(Download::requireOneLine);
    Operand path = Door.operand(file);
    Content content = Content.of(path);
    try (Undo close = new Undo(path.location(), content::close)) {
      Download download = new Download(content, nameOf(file), method, header, chosen);
      close.cancel();
      return download;
    }
  }

  /**
   * Returns the name that {@code file} is sent under, which also decides its type. It is the name
   * that was joined: for a link, the link's own, where {@link ValidatedPath#fileName} gives the
   * target's.
   */
  public static String nameOf(ValidatedPath<?> file) {
    Operand path = Door.operand(file);
    return new Operand(path.scope(), Place.unfollowed(path.place().entry())).fileName();
  }

  /**
   * Returns a {@code Content-Disposition} that has the client save the response as {@code name},
   * which can be any text. Slashes, backslashes, and control and bidirectional characters become
   * {@code _}.
   */
  public static String attachment(String name) {
    return Disposition.of("attachment", name);
  }

  /** Has the client save the file instead of showing it, and returns this download. */
  public Download asAttachment() {
    if (status < 300) {
      headers.put(DISPOSITION, attachment(name));
    }
    return this;
  }

  /** Returns 200, 206, 304, 412 or 416. */
  public int status() {
    return status;
  }

  /** Returns the response's headers. The map cannot be changed, and ignores the case of a name. */
  public Map<String, String> headers() {
    return Collections.unmodifiableMap(headers);
  }

  /**
   * Writes the body, if there is one, and leaves {@code out} open. Give it a stream that does not
   * compress. If it throws, let the server break off the response.
   *
   * @throws PathRejectedException of kind {@code CHANGED}, before the last bytes are written, if
   *     the file is rewritten in place meanwhile. Appending to it does no harm
   */
  public void writeTo(OutputStream out) throws IOException {
    try (body) {
      body.transferTo(out);
    }
  }

  /**
   * Returns what {@link #writeTo} would write, for a server that pulls. Closing it closes this
   * download.
   */
  public InputStream body() {
    return body;
  }

  /** Closes the file. */
  @Override
  public void close() throws IOException {
    body.close();
  }

  private Validators validators(Content content, long now) throws IOException {
    String tag = headers.get(TAG);
    String date = headers.get(MODIFIED);
    if (!requireNonNullElse(tag, "").isEmpty() || !requireNonNullElse(date, "").isEmpty()) {
      return new Validators(tag, HttpDates.parse(date));
    }
    long modified = Math.max(0, content.modified());
    headers.putIfAbsent(MODIFIED, HttpDates.format(Math.min(modified, now))); // never in the future
    headers.put(TAG, tag != null ? tag : content.tag());
    return new Validators(headers.get(TAG), date == null ? modified : null);
  }

  /**
   * Sets the headers of a response with these ranges or else the whole file, and returns its body.
   */
  private List<Part> describe(@Nullable List<ByteRange> ranges, long size) {
    String type = headers.computeIfAbsent(TYPE, key -> MediaTypes.of(name));
    headers.computeIfAbsent(DISPOSITION, key -> Disposition.of("inline", name));
    headers.putIfAbsent("X-Content-Type-Options", "nosniff");
    if (MediaTypes.runsScripts(type)) {
      headers.putIfAbsent("Content-Security-Policy", "sandbox");
    }
    List<Part> parts = new ArrayList<>();
    if (ranges == null) {
      parts.add(new Part(null, new ByteRange(0, size)));
    } else if (ranges.size() == 1) {
      headers.put(RANGE, ranges.get(0).within(size));
      parts.add(new Part(null, ranges.get(0)));
    } else {
      String boundary = UUID.randomUUID().toString();
      headers.put(TYPE, "multipart/byteranges; boundary=" + boundary);
      for (ByteRange range : ranges) {
        parts.add(
            Part.of(
                String.join(
                    "\r\n",
                    "",
                    "--" + boundary,
                    TYPE + ": " + type,
                    RANGE + ": " + range.within(size),
                    "",
                    "")));
        parts.add(new Part(null, range));
      }
      parts.add(Part.of("\r\n--" + boundary + "--\r\n"));
    }
    headers.put(LENGTH, Long.toString(Body.lengthOf(parts)));
    return parts;
  }

  private List<Part> describeNothing(long size) {
    headers.remove(TYPE);
    headers.remove(DISPOSITION);
    // The length in a 304 is the file's. Jetty would otherwise say 0, which a cache could keep.
    headers.put(LENGTH, status == 304 ? Long.toString(size) : "0");
    if (status == 416) {
      headers.put(RANGE, "bytes */" + size);
    }
    return List.of();
  }

  private static void requireOneLine(String header, String value) {
    for (char c : (header + value).toCharArray()) {
      // A server may send only the low byte of a character, which could be a line break.
      if ((c < ' ' && c != '\t') || c == 0x7F || c > 0xFF) {
        throw new IllegalArgumentException(
            "the header "
                + Printable.escape(header)
                + " has a control character, or one beyond Latin-1");
      }
    }
  }
}
