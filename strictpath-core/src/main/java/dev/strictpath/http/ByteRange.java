package dev.strictpath.http;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Some bytes of a file, as in RFC 9110, section 14.
 *
 * @param start the first byte
 * @param length how many there are
 */
record ByteRange(long start, long length) {
  private static final String UNIT = "bytes=";
  private static final Pattern SPEC = Pattern.compile("([0-9]*+)-([0-9]*+)");
  private static final int MOST = 100;

  /**
   * Returns the ranges that a {@code Range} header asks for. None means that it cannot be
   * satisfied, and null that the whole file is to be sent.
   */
  static @Nullable List<ByteRange> parse(@Nullable String header, long size) {
    if (header == null || !header.regionMatches(true, 0, UNIT, 0, UNIT.length())) {
      return null;
    }
    String[] specs = header.substring(UNIT.length()).split(",", MOST + 1);
    if (specs.length > MOST) {
      return null;
    }
    List<ByteRange> ranges = new ArrayList<>();
    long room = size;
    for (String text : specs) {
      if (text.isBlank()) {
        continue;
      }
      Matcher spec = SPEC.matcher(text.strip());
      if (!spec.matches() || spec.group().equals("-")) {
        return List.of();
      }
      boolean suffix = spec.group(1).isEmpty();
      long last = spec.group(2).isEmpty() ? Long.MAX_VALUE : number(spec.group(2));
      long start = suffix ? Math.max(0, size - last) : number(spec.group(1));
      if (!suffix && last < start) {
        return List.of();
      }
      if (start < size) {
        ByteRange range =
            new ByteRange(start, (suffix ? size - 1 : Math.min(last, size - 1)) - start + 1);
        ranges.add(range);
        room -= range.length;
      }
      // Overlaps must not multiply the file, and no header can describe the end of an empty one.
      if (room < 0 || (size == 0 && suffix && last > 0)) {
        return null;
      }
    }
    return ranges;
  }

  /** Returns the value of {@code Content-Range}. */
  String within(long size) {
    return "bytes " + start + "-" + (start + length - 1) + "/" + size;
  }

  private static long number(String digits) {
    try {
      return Long.parseLong(digits);
    } catch (NumberFormatException tooLarge) {
      return Long.MAX_VALUE;
    }
  }
}
