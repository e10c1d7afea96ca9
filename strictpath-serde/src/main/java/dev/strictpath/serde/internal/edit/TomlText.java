package dev.strictpath.serde.internal.edit;

import static java.time.format.DateTimeFormatter.ISO_DATE_TIME;
import static java.time.format.DateTimeFormatter.ISO_LOCAL_DATE;
import static java.time.format.DateTimeFormatter.ISO_LOCAL_TIME;

import java.time.format.DateTimeParseException;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The tokens of TOML. Its strings include those of JSON. */
public final class TomlText {
  private static final String DAY = "\\d{4}-\\d\\d-\\d\\d";
  private static final String TIME = "\\d\\d:\\d\\d:\\d\\d(\\.\\d+)?";
  private static final Pattern MOMENT = Pattern.compile(DAY + "[Tt ]" + TIME + "[Zz]?");
  private static final Pattern DATE =
      Pattern.compile("(?!0000)" + DAY + "(T" + TIME + "(Z|[-+]\\d\\d:\\d\\d)?)?|" + TIME);
  private static final Pattern ESCAPE = Pattern.compile("\\\\(u\\p{XDigit}{4}|U\\p{XDigit}{8}|.)");

  private TomlText() {}

  /**
   * Returns any text with the {@code t} and {@code z} of its dates in the case that Jackson takes.
   */
  public static String withCapitalsInDates(String text) {
    StringBuilder result = new StringBuilder(text);
    Matcher moment = MOMENT.matcher(text);
    for (int at = 0; at < text.length(); ) {
      char next = text.charAt(at);
      if (next == '"' || next == '\'') {
        at = endOfString(text, at);
      } else if (next == '#') {
        int end = text.indexOf('\n', at);
        at = end < 0 ? text.length() : end;
      } else if (Character.isDigit(next) && moment.region(at, text.length()).lookingAt()) {
        for (; at < moment.end(); at++) {
          result.setCharAt(at, Character.toUpperCase(text.charAt(at)));
        }
      } else {
        at++;
      }
    }
    return result.toString();
  }

  /** Tells whether the text can be written without quotes, as a date or a time. */
  public static boolean isDate(String text) {
    if (!DATE.matcher(text).matches()) {
      return false;
    }
    try {
      (text.charAt(2) == ':' ? ISO_LOCAL_TIME : text.contains("T") ? ISO_DATE_TIME : ISO_LOCAL_DATE)
          .parse(text);
      return true;
    } catch (DateTimeParseException e) {
      return false;
    }
  }

  static int endOfString(String text, int start) {
    String quote = text.substring(start, start + 1);
    String closing = text.startsWith(quote.repeat(3), start) ? quote.repeat(3) : quote;
    int at = start + closing.length();
    while (at < text.length() && !text.startsWith(closing, at)) {
      at += quote.equals("\"") && text.charAt(at) == '\\' ? 2 : 1;
    }
    at += closing.length();
    while (closing.length() > 1 && text.startsWith(quote, at)) {
      at++; // the last three of its quotes end it
    }
    return Math.min(at, text.length());
  }

  /** Returns the key that a token stands for. */
  static String key(String token) {
    if (!token.startsWith("\"")) {
      return token.startsWith("'") ? token.substring(1, token.length() - 1) : token;
    }
    return ESCAPE
        .matcher(token.substring(1, token.length() - 1))
        .replaceAll(escape -> Matcher.quoteReplacement(unescaped(escape.group(1))));
  }

  private static String unescaped(String escape) {
    return escape.length() > 1
        ? Character.toString(Integer.parseInt(escape.substring(1), 16))
        : escape.equals("/") ? escape : ("\\" + escape).translateEscapes();
  }
}
