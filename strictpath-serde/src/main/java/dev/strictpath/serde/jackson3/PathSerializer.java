package dev.strictpath.serde.jackson3;

import dev.strictpath.serde.internal.Bindings;
import dev.strictpath.serde.internal.DefinitionException;
import dev.strictpath.serde.internal.Lookup;
import tools.jackson.core.JsonGenerator;
import tools.jackson.databind.SerializationContext;
import tools.jackson.databind.ValueSerializer;
import tools.jackson.databind.jsontype.TypeSerializer;

/** Writes a path from its root, as a value or a map key. */
final class PathSerializer extends ValueSerializer<Object> {
  private final Bindings bindings;
  private final Class<?> marker;
  private final boolean key;

  PathSerializer(Bindings bindings, Class<?> marker, boolean key) {
    this.bindings = bindings;
    this.marker = marker;
    this.key = key;
  }

  @Override
  public void serialize(Object value, JsonGenerator out, SerializationContext context) {
    try {
      String text = Lookup.of(bindings, context::getAttribute).write(value, marker);
      if (key) {
        out.writeName(text);
      } else {
        out.writeString(text);
      }
    } catch (DefinitionException e) {
      context.reportBadDefinition(value.getClass(), e.getMessage());
    }
  }

  @Override
  public void serializeWithType(
      Object value, JsonGenerator out, SerializationContext context, TypeSerializer ignored) {
    serialize(value, out, context);
  }
}
