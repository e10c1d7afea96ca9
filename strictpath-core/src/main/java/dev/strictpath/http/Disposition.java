package dev.strictpath.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.strictpath.internal.parse.Printable;
import java.util.HexFormat;

/** The value of {@code Content-Disposition}, as in RFC 6266. */
final class Disposition {
  private Disposition() {}

  /** Gives the name in plain ASCII for old clients, and in full for the others. */
  static String of(String type, String name) {
    if (name.isEmpty() || name.equals(".") || name.equals("..")) {
      return type;
    }
    StringBuilder plain = new StringBuilder();
    StringBuilder full = new StringBuilder();
    for (int i = 0; i < name.length(); i = name.offsetByCodePoints(i, 1)) {
      int c = misleads(name.codePointAt(i)) ? '_' : name.codePointAt(i);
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
