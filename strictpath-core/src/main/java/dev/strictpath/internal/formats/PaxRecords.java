package dev.strictpath.internal.formats;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.nio.file.attribute.FileTime;
import java.time.Instant;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The pax records that apply to an entry. Values stay bytes, since a name need not be UTF-8. */
final class PaxRecords {
  private static final Set<String> USED =
      Set.of(
          "path",
          "linkpath",
          "size",
          "mtime",
          "hdrcharset",
          "GNU.sparse.name",
          "GNU.sparse.size",
          "GNU.sparse.realsize",
          "GNU.sparse.major",
          "GNU.sparse.map",
          "GNU.volume.filename");

  private static final Pattern TIME = Pattern.compile("-?\\d{1,16}(\\.\\d{0,30})?");

  private final Map<String, String> values = new HashMap<>();

  /** The oldest sparse format repeats two keys, which are collected as the next one lists them. */
  private final StringBuilder fragments = new StringBuilder();

  PaxRecords() {}

  PaxRecords(PaxRecords global) {
    values.putAll(global.values);
  }

  /** Takes in records of the form {@code "<length> <key>=<value>\n"}. */
  void add(byte[] header) throws IOException {
    String text = new String(header, ISO_8859_1);
    for (int at = 0; at < text.length() && text.charAt(at) != 0; ) {
      int space = text.indexOf(' ', at);
      int equals = text.indexOf('=', at);
      long length = space < 0 ? 0 : number(text.substring(at, space));
      if (equals < space || length <= equals - at + 1L || length > text.length() - at) {
        throw new IOException("an extended header is malformed");
      }
      at += (int) length;
      String key = text.substring(space + 1, equals);
      if (USED.contains(key)) {
        values.put(key, text.substring(equals + 1, at - 1));
      } else if (key.equals("GNU.sparse.offset") || key.equals("GNU.sparse.numbytes")) {
        fragments.append(text, equals + 1, at - 1).append(',');
      }
    }
  }

  /** Returns null for an empty value as well, which is how a global record is cancelled. */
  @Nullable String get(String key) {
    String value = values.get(key);
    return value == null || value.isEmpty() ? null : value;
  }

  long number(String key, long otherwise) throws IOException {
    String value = get(key);
    return value == null ? otherwise : number(value);
  }

  static long number(String digits) throws IOException {
    try {
      long value = Long.parseLong(digits);
      if (value >= 0) {
        return value;
      }
    } catch (NumberFormatException e) {
      // Reported below, without the archive's text.
    }
    throw new IOException("an extended header has a field that is not a number");
  }

  /** Returns the offsets and lengths of a sparse file's data, with a comma after each. */
  String sparseMap() {
    String map = get("GNU.sparse.map");
    return map == null ? fragments.toString() : map + ",";
  }

  @Nullable FileTime time() {
    String text = get("mtime");
    if (text == null || !TIME.matcher(text).matches()) {
      return null;
    }
    BigDecimal exact = new BigDecimal(text);
    BigDecimal seconds = exact.setScale(0, RoundingMode.FLOOR);
    return FileTime.from(
        Instant.ofEpochSecond(
            seconds.longValue(), exact.subtract(seconds).movePointRight(9).longValue()));
  }
}
