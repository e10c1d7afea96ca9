package dev.strictpath.serde.config;

import com.fasterxml.jackson.annotation.JsonFormat;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.databind.BeanDescription;
import com.fasterxml.jackson.databind.BeanProperty;
import com.fasterxml.jackson.databind.DeserializationConfig;
import com.fasterxml.jackson.databind.DeserializationContext;
import com.fasterxml.jackson.databind.JavaType;
import com.fasterxml.jackson.databind.JsonDeserializer;
import com.fasterxml.jackson.databind.JsonMappingException;
import com.fasterxml.jackson.databind.KeyDeserializer;
import com.fasterxml.jackson.databind.deser.BeanDeserializerModifier;
import com.fasterxml.jackson.databind.deser.std.DelegatingDeserializer;
import com.fasterxml.jackson.databind.deser.std.EnumDeserializer;
import com.fasterxml.jackson.databind.exc.MismatchedInputException;
import com.fasterxml.jackson.databind.node.TextNode;
import com.fasterxml.jackson.databind.util.ClassUtil;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.OffsetDateTime;
import java.time.ZonedDateTime;
import java.util.Locale;
import java.util.Set;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;

/**
 * Reads single values as people type them, and refuses those that Jackson would turn into another
 * value without a word.
 */
final class Scalars extends BeanDeserializerModifier {
  private static final long serialVersionUID = 1;

  private static final Set<Class<?>> MOMENTS =
      Set.of(Instant.class, LocalDateTime.class, OffsetDateTime.class, ZonedDateTime.class);

  /** Reads one value, most often by leaving it to {@code field.standard}. */
  @FunctionalInterface
  interface Reading {
    Object read(JsonParser parser, DeserializationContext context, Field field) throws IOException;
  }

  @Override
  public JsonDeserializer<?> modifyDeserializer(
      DeserializationConfig config, BeanDescription bean, JsonDeserializer<?> standard) {
    Class<?> declared = bean.getBeanClass();
    Class<?> type = declared.isPrimitive() ? ClassUtil.wrapperType(declared) : declared;
    Reading reading = null;
    if (type == Boolean.class) {
      reading = Scalars::truth;
    } else if (type == AtomicBoolean.class) {
      reading =
          (parser, context, field) -> new AtomicBoolean(context.readValue(parser, boolean.class));
    } else if (type == Byte.class || type == Float.class || type == Double.class) {
      reading = Scalars::inRange;
    } else if (type == Character.class || type == LocalDate.class) {
      reading = Scalars::notANumber;
    } else if (type == Duration.class) {
      reading = Durations::read;
    } else if (MOMENTS.contains(type)) {
      reading = Scalars::moment;
    }
    return reading == null ? standard : new Field(standard, reading, false);
  }

  @Override
  public JsonDeserializer<?> modifyEnumDeserializer(
      DeserializationConfig config,
      JavaType type,
      BeanDescription bean,
      JsonDeserializer<?> standard) {
    // An enum that has its own creator decides for itself.
    return standard instanceof EnumDeserializer
        ? new Field(standard, new Constants(type.getRawClass())::read, false)
        : standard;
  }

  @Override
  public KeyDeserializer modifyKeyDeserializer(
      DeserializationConfig config, JavaType type, KeyDeserializer standard) {
    return type.isEnumType() ? new Constants(type.getRawClass()).keys(standard) : standard;
  }

  private static Object truth(JsonParser parser, DeserializationContext context, Field field)
      throws IOException {
    JsonToken token = parser.currentToken();
    if (!token.isScalarValue() || token.isBoolean()) {
      return field.standard(parser, context);
    }
    return switch (parser.getText().strip().toLowerCase(Locale.ROOT)) {
      case "true", "yes", "on", "1" -> true;
      case "false", "no", "off", "0" -> false;
      case "", "null" -> field.standard(parser, context);
      default ->
          context.reportInputMismatch(field, "it must be true or false (or yes, no, on, off)");
    };
  }

  /** Jackson reads 200 as the byte -56, and 1e99 as an infinite float. */
  private static Object inRange(JsonParser parser, DeserializationContext context, Field field)
      throws IOException {
    String text = String.valueOf(parser.getText()).strip();
    Object value = field.standard(parser, context);
    boolean changed =
        value instanceof Byte small
            ? small < 0 && !text.startsWith("-")
            : value instanceof Number real
                && Double.isInfinite(real.doubleValue())
                && text.matches(".*\\d.*");
    return changed
        ? context.reportInputMismatch(
            field, "it is too large for a %s", field.handledType().getSimpleName())
        : value;
  }

  /** Jackson reads 7 as the bell character, and 20240101 as that many days from 1970. */
  private static Object notANumber(JsonParser parser, DeserializationContext context, Field field)
      throws IOException {
    if (parser.currentToken().isNumeric() && !field.numbered) {
      return context.reportInputMismatch(
          field,
          field.handledType() == LocalDate.class
              ? "a date is written as in 2024-12-31"
              : "a character is written in quotes");
    }
    return field.standard(parser, context);
  }

  /** Takes a space for the T and an offset without its colon, unless a pattern took them first. */
  private static Object moment(JsonParser parser, DeserializationContext context, Field field)
      throws IOException {
    String text = parser.hasToken(JsonToken.VALUE_STRING) ? parser.getText() : "";
    String iso =
        text.replaceFirst("^(.{10}) ", "$1T")
            .replaceFirst("(:\\d\\d[.\\d]*) ?([-+]\\d\\d):?(\\d\\d)$", "$1$2:$3");
    try {
      return field.standard(parser, context);
    } catch (MismatchedInputException e) {
      if (iso.equals(text)) {
        throw e;
      }
      try (JsonParser again = new TextNode(iso).traverse()) {
        again.nextToken();
        return field.standard(again, context);
      }
    }
  }

  /** Jackson's own reads the items without asking the deserializer for a boolean. */
  static final class Truths extends JsonDeserializer<boolean[]> {
    @Override
    public boolean[] deserialize(JsonParser parser, DeserializationContext context)
        throws IOException {
      Boolean[] boxed = context.readValue(parser, Boolean[].class);
      boolean[] values = new boolean[boxed.length];
      for (int i = 0; i < values.length; i++) {
        if (boxed[i] == null) {
          return context.reportInputMismatch(this, "an item has no value");
        }
        values[i] = boxed[i];
      }
      return values;
    }
  }

  /** Jackson's deserializer for one field, with a reading in front of it. */
  static final class Field extends DelegatingDeserializer {
    private static final long serialVersionUID = 1;

    private final transient Reading reading;

    /** Whether {@code JsonFormat} has the value saved as a number. */
    final boolean numbered;

    Field(JsonDeserializer<?> standard, Reading reading, boolean numbered) {
      super(standard);
      this.reading = reading;
      this.numbered = numbered;
    }

    Object standard(JsonParser parser, DeserializationContext context) throws IOException {
      return super.deserialize(parser, context);
    }

    @Override
    public Object deserialize(JsonParser parser, DeserializationContext context)
        throws IOException {
      return reading.read(parser, context, this);
    }

    @Override
    public JsonDeserializer<?> createContextual(
        DeserializationContext context, @Nullable BeanProperty property)
        throws JsonMappingException {
      JsonFormat.Shape shape = findFormatOverrides(context, property, handledType()).getShape();
      JavaType type = context.constructType(handledType());
      if (shape == JsonFormat.Shape.ANY) {
        JsonFormat.Value ofClass =
            context
                .getAnnotationIntrospector()
                .findFormat(context.getConfig().introspectClassAnnotations(type).getClassInfo());
        shape = ofClass == null ? shape : ofClass.getShape();
      }
      return new Field(
          context.handleSecondaryContextualization(getDelegatee(), property, type),
          reading,
          shape.isNumeric() || shape == JsonFormat.Shape.ARRAY);
    }

    @Override
    public Object getAbsentValue(DeserializationContext context) throws JsonMappingException {
      return getDelegatee().getAbsentValue(context);
    }

    @Override
    protected JsonDeserializer<?> newDelegatingInstance(JsonDeserializer<?> standard) {
      return new Field(standard, reading, numbered);
    }
  }
}
