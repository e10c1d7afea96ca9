package dev.strictpath.serde.config;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.databind.DeserializationContext;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.SerializationFeature;
import com.fasterxml.jackson.databind.cfg.JsonNodeFeature;
import com.fasterxml.jackson.databind.deser.std.StdScalarDeserializer;
import com.fasterxml.jackson.databind.json.JsonMapper;
import com.fasterxml.jackson.databind.module.SimpleModule;
import com.fasterxml.jackson.databind.ser.std.ToStringSerializer;
import dev.strictpath.serde.PathBindings;
import dev.strictpath.serde.StrictPathModule;
import java.io.IOException;
import java.time.DateTimeException;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.time.OffsetTime;
import java.time.Period;
import java.time.ZoneId;
import java.time.ZonedDateTime;
import java.util.LinkedHashSet;
import java.util.Set;
import java.util.function.Function;

/** Sets Jackson up for files that people write. */
final class Mappers {
  private Mappers() {}

  static ObjectMapper create(PathBindings bindings) {
    return JsonMapper.builder()
        .addModule(times()) // first, so that Jackson's own module replaces it where it is present
        .findAndAddModules()
        .addModule(new StrictPathModule(bindings))
        .addModule(
            new SimpleModule("strictpath-values")
                // In the order of the file, so that a save can tell which item is which.
                .addAbstractTypeMapping(Set.class, LinkedHashSet.class)
                .addDeserializer(Secret.class, new SecretDeserializer())
                .setDeserializerModifier(new NoNullPrimitives()))
        .addModule(
            new SimpleModule("strictpath-scalars")
                .addDeserializer(boolean[].class, new Scalars.Truths())
                .setDeserializerModifier(new Scalars())
                .setSerializerModifier(new Dates()))
        .enable(DeserializationFeature.FAIL_ON_NUMBERS_FOR_ENUMS)
        .disable(
            DeserializationFeature.ACCEPT_FLOAT_AS_INT,
            DeserializationFeature.ADJUST_DATES_TO_CONTEXT_TIME_ZONE)
        .disable(JsonNodeFeature.STRIP_TRAILING_BIGDECIMAL_ZEROES)
        .enable(SerializationFeature.WRITE_DATES_WITH_ZONE_ID)
        .disable(
            SerializationFeature.WRITE_DATES_AS_TIMESTAMPS,
            SerializationFeature.WRITE_DURATIONS_AS_TIMESTAMPS)
        .build();
  }

  private static SimpleModule times() {
    SimpleModule module = new SimpleModule("strictpath-times");
    add(module, Duration.class, Duration::parse, "30s or PT30S");
    add(module, Period.class, Period::parse, "P1M");
    add(module, Instant.class, Instant::parse, "2024-12-31T23:59:00Z");
    add(module, LocalDate.class, LocalDate::parse, "2024-12-31");
    add(module, LocalTime.class, LocalTime::parse, "23:59");
    add(module, LocalDateTime.class, LocalDateTime::parse, "2024-12-31T23:59");
    add(module, OffsetTime.class, OffsetTime::parse, "23:59+01:00");
    add(module, OffsetDateTime.class, OffsetDateTime::parse, "2024-12-31T23:59+01:00");
    add(module, ZonedDateTime.class, ZonedDateTime::parse, "2024-12-31T23:59+01:00[Europe/Oslo]");
    add(module, ZoneId.class, ZoneId::of, "Europe/Oslo");
    return module;
  }

  private static <T> void add(
      SimpleModule module, Class<T> type, Function<String, T> parse, String example) {
    module.addSerializer(type, new ToStringSerializer(type));
    module.addDeserializer(
        type,
        new StdScalarDeserializer<T>(type) {
          private static final long serialVersionUID = 1;

          @Override
          public T deserialize(JsonParser parser, DeserializationContext context)
              throws IOException {
            try {
              return parse.apply(parser.getValueAsString("").strip());
            } catch (DateTimeException e) {
              return context.reportInputMismatch(this, "it must be written as in %s", example);
            }
          }
        });
  }
}
