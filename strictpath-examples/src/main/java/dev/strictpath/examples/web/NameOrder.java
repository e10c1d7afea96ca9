package dev.strictpath.examples.web;

import java.text.Normalizer;
import java.util.Locale;
import java.util.regex.Pattern;

/** The order in which people look for names: whatever their case or accents, and 2 before 10. */
final class NameOrder {
  private static final Pattern ACCENTS = Pattern.compile("[\\u0300-\\u036f]");
  private static final Pattern NUMBER = Pattern.compile("0*([0-9]+)");

  private NameOrder() {}

  /** Returns text whose plain order is that order. */
  static String key(String name) {
    String plain = ACCENTS.matcher(Normalizer.normalize(name, Normalizer.Form.NFKD)).replaceAll("");
    // With its length in front, a longer number sorts later.
    return NUMBER
        .matcher(plain.toLowerCase(Locale.ROOT))
        .replaceAll(n -> String.valueOf(10_000 + n.group(1).length()).substring(1) + n.group(1));
  }
}
