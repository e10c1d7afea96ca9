package dev.strictpath.http;

import java.time.LocalDateTime;
import java.time.Year;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeFormatterBuilder;
import java.time.format.DateTimeParseException;
import java.time.temporal.ChronoField;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** Dates as RFC 9110, section 5.6.7, has them. */
final class HttpDates {
  private static final DateTimeFormatter USUAL =
      DateTimeFormatter.ofPattern("EEE, dd MMM uuuu HH:mm:ss 'GMT'", Locale.US);

  private HttpDates() {}

  /** By hand, since the formatter would take a tenth of a small download's time. */
  static String format(long second) {
    LocalDateTime time = LocalDateTime.ofEpochSecond(second, 0, ZoneOffset.UTC);
    return name(time.getDayOfWeek())
        + ", "
        + two(time.getDayOfMonth())
        + " "
        + name(time.getMonth())
        + " "
        + time.getYear()
        + " "
        + two(time.getHour())
        + ":"
        + two(time.getMinute())
        + ":"
        + two(time.getSecond())
        + " GMT";
  }

  /** Returns the second of the epoch, or null if there is no text or it is no date. */
  static @Nullable Long parse(@Nullable String text) {
    if (text == null) {
      return null;
    }
    String date = text.strip();
    try {
      return LocalDateTime.parse(date, formatOf(date)).toEpochSecond(ZoneOffset.UTC);
    } catch (DateTimeParseException e) {
      return null;
    }
  }

  /** The two obsolete forms have the comma later, or have none. */
  private static DateTimeFormatter formatOf(String date) {
    return switch (date.indexOf(',')) {
      case 3 -> USUAL;
      case -1 -> DateTimeFormatter.ofPattern("EEE MMM ppd HH:mm:ss uuuu", Locale.US);
      default ->
          new DateTimeFormatterBuilder()
              .appendPattern("EEEE, dd-MMM-")
              .appendValueReduced(ChronoField.YEAR, 2, 2, Year.now(ZoneOffset.UTC).getValue() - 49)
              .appendPattern(" HH:mm:ss 'GMT'")
              .toFormatter(Locale.US);
    };
  }

  private static String name(Enum<?> dayOrMonth) {
    return dayOrMonth.name().charAt(0) + dayOrMonth.name().substring(1, 3).toLowerCase(Locale.ROOT);
  }

  private static String two(int number) {
    return (number < 10 ? "0" : "") + number;
  }
}
