package dev.strictpath.serde.config;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.databind.BeanDescription;
import com.fasterxml.jackson.databind.BeanProperty;
import com.fasterxml.jackson.databind.JsonMappingException;
import com.fasterxml.jackson.databind.JsonSerializer;
import com.fasterxml.jackson.databind.SerializationConfig;
import com.fasterxml.jackson.databind.SerializerProvider;
import com.fasterxml.jackson.databind.jsontype.TypeSerializer;
import com.fasterxml.jackson.databind.ser.BeanSerializerModifier;
import com.fasterxml.jackson.databind.ser.ContextualSerializer;
import java.io.IOException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Tells {@link Saved} which texts are dates, since TOML has a syntax of its own for them. */
final class Dates extends BeanSerializerModifier {
  private static final long serialVersionUID = 1;
  private static final Set<Class<?>> TYPES =
      Set.of(
          LocalDate.class,
          LocalTime.class,
          LocalDateTime.class,
          OffsetDateTime.class,
          Instant.class);

  @Override
  @SuppressWarnings("unchecked") // it is only given values of its own type
  public JsonSerializer<?> modifySerializer(
      SerializationConfig config, BeanDescription bean, JsonSerializer<?> standard) {
    return TYPES.contains(bean.getBeanClass())
        ? new Announced((JsonSerializer<Object>) standard, bean.getBeanClass())
        : standard;
  }

  private static final class Announced extends JsonSerializer<Object>
      implements ContextualSerializer {
    private final JsonSerializer<Object> standard;
    private final Class<?> type;

    Announced(JsonSerializer<Object> standard, Class<?> type) {
      this.standard = standard;
      this.type = type;
    }

    @Override
    public void serialize(Object value, JsonGenerator out, SerializerProvider provider)
        throws IOException {
      standard.serialize(value, out, provider);
      if (provider.getAttribute(Saved.Observer.class) instanceof Saved.Observer observer) {
        observer.wroteDate();
      }
    }

    @Override
    public void serializeWithType(
        Object value, JsonGenerator out, SerializerProvider provider, TypeSerializer types)
        throws IOException {
      standard.serializeWithType(value, out, provider, types);
    }

    /** A date with a pattern of its own stays a text. */
    @Override
    @SuppressWarnings("unchecked") // as above
    public JsonSerializer<?> createContextual(
        SerializerProvider provider, @Nullable BeanProperty property) throws JsonMappingException {
      JsonSerializer<?> contextual = provider.handlePrimaryContextualization(standard, property);
      return property != null
              && property.findPropertyFormat(provider.getConfig(), type).hasPattern()
          ? contextual
          : new Announced((JsonSerializer<Object>) contextual, type);
    }
  }
}
