package dev.strictpath.serde.config;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.databind.BeanDescription;
import com.fasterxml.jackson.databind.DeserializationConfig;
import com.fasterxml.jackson.databind.DeserializationContext;
import com.fasterxml.jackson.databind.JsonDeserializer;
import com.fasterxml.jackson.databind.JsonMappingException;
import com.fasterxml.jackson.databind.deser.BeanDeserializerModifier;
import com.fasterxml.jackson.databind.deser.std.DelegatingDeserializer;
import java.io.IOException;

/**
 * Refuses {@code port:} with no value, which would be 0. Jackson's own switch also refuses a
 * missing key.
 */
final class NoNullPrimitives extends BeanDeserializerModifier {
  private static final long serialVersionUID = 1;

  @Override
  public JsonDeserializer<?> modifyDeserializer(
      DeserializationConfig config, BeanDescription bean, JsonDeserializer<?> standard) {
    // Not the bean's type: Jackson describes Integer, Long and Boolean as their primitives.
    Class<?> type = standard.handledType();
    return type != null && type.isPrimitive() ? new Strict(standard) : standard;
  }

  private static final class Strict extends DelegatingDeserializer {
    private static final long serialVersionUID = 1;

    Strict(JsonDeserializer<?> standard) {
      super(standard);
    }

    @Override
    protected JsonDeserializer<?> newDelegatingInstance(JsonDeserializer<?> standard) {
      return new Strict(standard);
    }

    @Override
    public Object deserialize(JsonParser parser, DeserializationContext context)
        throws IOException {
      boolean blank =
          parser.hasToken(JsonToken.VALUE_STRING)
              && handledType() != char.class
              && parser.getText().matches("\\s*|null");
      return blank ? getNullValue(context) : super.deserialize(parser, context);
    }

    @Override
    public Object getNullValue(DeserializationContext context) throws JsonMappingException {
      return context.reportInputMismatch(this, "it has no value; give one, or remove the key");
    }

    @Override
    public Object getAbsentValue(DeserializationContext context) throws JsonMappingException {
      return getDelegatee().getAbsentValue(context);
    }
  }
}
