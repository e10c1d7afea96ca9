package dev.strictpath.examples.web;

import java.text.Normalizer;
import java.util.Locale;

/** The order in which people look for names: whatever their case or accents, and 2 before 10. */
final class NameOrder {
  private NameOrder() {}

  /** Returns text whose plain order is that order. */
  static String key(String name) {
    StringBuilder bare = new StringBuilder(name.length());
    for (char c : Normalizer.normalize(name, Normalizer.Form.NFKD).toCharArray()) {
      if (c < 0x300 || c > 0x36F) { // the accents
        bare.append(c);
      }
    }
    String plain = bare.toString().toLowerCase(Locale.ROOT);
    StringBuilder key = new StringBuilder(plain.length() + 8);
    int at = 0;
    while (at < plain.length()) {
      int end = at + 1;
      if (isDigit(plain, at)) {
        while (isDigit(plain, end)) {
          end++;
        }
        while (end - at > 1 && plain.charAt(at) == '0') {
          at++;
        }
        key.append('0').append((char) (end - at)); // so that a longer number sorts later
      }
      key.append(plain, at, end);
      at = end;
    }
    return key.toString();
  }

  private static boolean isDigit(String text, int at) {
    return at < text.length() && text.charAt(at) >= '0' && text.charAt(at) <= '9';
  }
}
