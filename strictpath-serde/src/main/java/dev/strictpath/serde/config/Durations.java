package dev.strictpath.serde.config;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.databind.DeserializationContext;
import java.io.IOException;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.time.Duration;
import java.time.temporal.ChronoUnit;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads a duration such as {@code 30s} or {@code 1h 30m}. ISO 8601 is left to Jackson. */
final class Durations {
  private static final Pattern PART =
      Pattern.compile("\\G\\s*(\\d{1,18}(?:\\.\\d{1,9})?)\\s*(\\p{L}+)\\s*");

  private Durations() {}

  static Object read(JsonParser parser, DeserializationContext context, Scalars.Field field)
      throws IOException {
    String text = parser.hasToken(JsonToken.VALUE_STRING) ? parser.getText().strip() : "";
    if (!text.matches("(?s)-?\\d.*")) {
      return field.standard(parser, context);
    }
    Duration duration = parse(text.startsWith("-") ? text.substring(1) : text);
    if (duration == null) {
      return context.reportInputMismatch(
          field, "a duration is written as in 30s, 1h30m or PT30S, in ns, us, ms, s, m, h, d or w");
    }
    return text.startsWith("-") ? duration.negated() : duration;
  }

  private static @Nullable Duration parse(String text) {
    BigDecimal nanos = BigDecimal.ZERO;
    int end = 0;
    for (Matcher part = PART.matcher(text); part.find(); end = part.end()) {
      ChronoUnit unit = unit(part.group(2));
      if (unit == null) {
        return null;
      }
      nanos =
          nanos.add(
              new BigDecimal(part.group(1))
                  .multiply(BigDecimal.valueOf(unit.getDuration().toNanos())));
    }
    try {
      BigInteger[] split = nanos.toBigIntegerExact().divideAndRemainder(BigInteger.TEN.pow(9));
      return end < text.length()
          ? null
          : Duration.ofSeconds(split[0].longValueExact(), split[1].longValue());
    } catch (ArithmeticException tooFineOrTooLong) {
      return null;
    }
  }

  private static @Nullable ChronoUnit unit(String name) {
    // A capital M is a month in as many programs as it is a minute.
    return switch (name.equals("M") ? name : name.toLowerCase(Locale.ROOT)) {
      case "ns", "nanos", "nanosecond", "nanoseconds" -> ChronoUnit.NANOS;
      case "us", "\u00b5s", "\u03bcs", "micros", "microsecond", "microseconds" -> ChronoUnit.MICROS;
      case "ms", "millis", "millisecond", "milliseconds" -> ChronoUnit.MILLIS;
      case "s", "sec", "secs", "second", "seconds" -> ChronoUnit.SECONDS;
      case "m", "min", "mins", "minute", "minutes" -> ChronoUnit.MINUTES;
      case "h", "hr", "hrs", "hour", "hours" -> ChronoUnit.HOURS;
      case "d", "day", "days" -> ChronoUnit.DAYS;
      case "w", "week", "weeks" -> ChronoUnit.WEEKS;
      default -> null;
    };
  }
}
