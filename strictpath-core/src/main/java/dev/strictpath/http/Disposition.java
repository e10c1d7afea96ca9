package dev.strictpath.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.strictpath.internal.parse.Printable;
import java.util.HexFormat;

/** The value of {@code Content-Disposition}, as in RFC 6266. */
final class Disposition {
  private Disposition() {}

  /** Gives the name in plain ASCII for old clients, and in full for the others. */
  static String of(String type, String name) {
    if (name.chars().allMatch(c -> c == '.')) {
      return type;
    }
    StringBuilder plain = new StringBuilder();
    StringBuilder full = new StringBuilder();
    for (int c : name.codePoints().map(c -> misleads(c) ? '_' : c).toArray()) {
      plain.append(c > '~' || c == '"' || c == '%' || c == ';' ? '_' : (char) c);
      if (c <= '~' && (Character.isLetterOrDigit(c) || "-._~".indexOf(c) >= 0)) {
        full.append((char) c);
      } else {
        full.append(
            HexFormat.of()
                .withPrefix("%")
                .withUpperCase()
                .formatHex(Character.toString(c).getBytes(UTF_8)));
      }
    }
    return type + "; filename=\"" + plain + "\"; filename*=UTF-8''" + full;
  }

  /** Tells whether it could make the saved name a path, or make it look like another name. */
  private static boolean misleads(int c) {
    return c == '/' || c == '\\' || Printable.isUnsafe(c);
  }
}
