package dev.strictpath.serde;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.databind.JsonSerializer;
import com.fasterxml.jackson.databind.SerializerProvider;
import com.fasterxml.jackson.databind.jsontype.TypeSerializer;
import dev.strictpath.serde.internal.Bindings;
import dev.strictpath.serde.internal.DefinitionException;
import dev.strictpath.serde.internal.Lookup;
import java.io.IOException;

/** Writes a path from its root, as a value or a map key. */
final class PathSerializer extends JsonSerializer<Object> {
  private final Bindings bindings;
  private final Class<?> marker;
  private final boolean key;

  PathSerializer(Bindings bindings, Class<?> marker, boolean key) {
    this.bindings = bindings;
    this.marker = marker;
    this.key = key;
  }

  @Override
  public void serialize(Object value, JsonGenerator out, SerializerProvider context)
      throws IOException {
    try {
      String text = Lookup.of(bindings, context::getAttribute).write(value, marker);
      if (key) {
        out.writeFieldName(text);
      } else {
        out.writeString(text);
      }
    } catch (DefinitionException e) {
      context.reportBadDefinition(value.getClass(), e.getMessage());
    }
  }

  @Override
  public void serializeWithType(
      Object value, JsonGenerator out, SerializerProvider context, TypeSerializer ignored)
      throws IOException {
    serialize(value, out, context);
  }
}
