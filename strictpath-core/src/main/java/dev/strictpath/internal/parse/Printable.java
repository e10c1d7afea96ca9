package dev.strictpath.internal.parse;

import java.util.HexFormat;

/** Keeps a name from forging a log line, driving a terminal or reordering the text around it. */
public final class Printable {
  private Printable() {}

  /** Replaces control, line-breaking and bidirectional characters with Java's Unicode escapes. */
  public static String escape(String text) {
    StringBuilder out = new StringBuilder(text.length());
    for (int i = 0, c; i < text.length(); i += Character.charCount(c)) {
      c = text.codePointAt(i);
      if (isUnsafe(c)) {
        out.append("\\u").append(HexFormat.of().toHexDigits((char) c));
      } else {
        out.appendCodePoint(c);
      }
    }
    return out.toString();
  }

  /** Tells whether {@link #escape} replaces this code point. */
  public static boolean isUnsafe(int c) {
    return Character.isISOControl(c)
        || c == 0x061C // Arabic letter mark
        || c == 0x200E // left-to-right mark
        || c == 0x200F // right-to-left mark
        || (c >= 0x2028 && c <= 0x202E) // line and paragraph separators, embeddings, overrides
        || (c >= 0x2066 && c <= 0x2069) // isolates
        || (c >= Character.MIN_SURROGATE && c <= Character.MAX_SURROGATE);
  }
}
