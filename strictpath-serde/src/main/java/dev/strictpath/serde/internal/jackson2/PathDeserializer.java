package dev.strictpath.serde.internal.jackson2;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.util.JsonParserDelegate;
import com.fasterxml.jackson.databind.BeanProperty;
import com.fasterxml.jackson.databind.DeserializationContext;
import com.fasterxml.jackson.databind.JavaType;
import com.fasterxml.jackson.databind.JsonDeserializer;
import com.fasterxml.jackson.databind.JsonMappingException;
import com.fasterxml.jackson.databind.KeyDeserializer;
import com.fasterxml.jackson.databind.deser.ContextualDeserializer;
import com.fasterxml.jackson.databind.deser.ContextualKeyDeserializer;
import com.fasterxml.jackson.databind.jsontype.TypeDeserializer;
import com.fasterxml.jackson.databind.type.TypeFactory;
import com.fasterxml.jackson.dataformat.yaml.YAMLParser;
import dev.strictpath.serde.internal.Bindings;
import dev.strictpath.serde.internal.DefinitionException;
import dev.strictpath.serde.internal.Lookup;
import dev.strictpath.serde.internal.Target;
import dev.strictpath.serde.internal.TypedScalars;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** Reads one declared path type. It holds no request's bindings, so Jackson can cache it. */
final class PathDeserializer extends JsonDeserializer<Object> implements ContextualDeserializer {
  private final JavaType type;
  private final Target target;
  private final Bindings bindings;

  PathDeserializer(JavaType type, Bindings bindings) {
    this.type = type;
    this.bindings = bindings;
    target = new Target(type.getRawClass(), type.containedTypeOrUnknown(0).getRawClass());
  }

  @Override
  public PathDeserializer createContextual(
      DeserializationContext context, @Nullable BeanProperty property) throws JsonMappingException {
    try {
      target.check();
    } catch (DefinitionException e) {
      return context.reportBadDefinition(type, e.getMessage());
    }
    boolean declared =
        property != null
            ? isIn(property.getType())
            : context
                    .getFactory()
                    .findTypeDeserializer(context.getConfig(), TypeFactory.unknownType())
                == null;
    return declared ? this : context.reportBadDefinition(type, Target.NOT_DECLARED);
  }

  @Override
  public Object deserialize(JsonParser parser, DeserializationContext context) throws IOException {
    String text = text(parser);
    return text == null ? context.reportInputMismatch(type, Target.NOT_TEXT) : read(text, context);
  }

  /**
   * A path is a plain string even under polymorphic typing, so no type id can change its marker.
   */
  @Override
  public Object deserializeWithType(
      JsonParser parser, DeserializationContext context, TypeDeserializer ignored)
      throws IOException {
    return deserialize(parser, context);
  }

  KeyDeserializer forKeys() {
    return new Keys();
  }

  private Object read(String text, DeserializationContext context) throws JsonMappingException {
    try {
      return target.read(text, Lookup.of(bindings, context::getAttribute));
    } catch (DefinitionException e) {
      return context.reportBadDefinition(type, e.getMessage());
    } catch (IOException e) {
      throw JsonMappingException.from(context.getParser(), e.getMessage(), e);
    }
  }

  private boolean isIn(@Nullable JavaType declared) {
    return declared != null
        && (declared.equals(type)
            || isIn(declared.getContentType())
            || isIn(declared.getKeyType()));
  }

  private static @Nullable String text(JsonParser parser) throws IOException {
    if (parser instanceof JsonParserDelegate wrapper) {
      return text(wrapper.delegate());
    }
    if (parser instanceof TypedScalars typed) {
      return typed.pathText();
    }
    JsonToken token = parser.currentToken();
    // By name, since the format is optional. Jackson gives an alias's own name as its text.
    if (parser.getClass().getName().startsWith("com.fasterxml.jackson.dataformat.yaml.")) {
      boolean plain = token.isNumeric() || token.isBoolean() || token == JsonToken.VALUE_STRING;
      return plain && !((YAMLParser) parser).isCurrentAlias() ? parser.getText() : null;
    }
    return token == JsonToken.VALUE_STRING ? parser.getText() : null;
  }

  private final class Keys extends KeyDeserializer implements ContextualKeyDeserializer {
    @Override
    public KeyDeserializer createContextual(
        DeserializationContext context, @Nullable BeanProperty property)
        throws JsonMappingException {
      PathDeserializer.this.createContextual(context, property);
      return this;
    }

    @Override
    public Object deserializeKey(String key, DeserializationContext context) throws IOException {
      return read(key, context);
    }
  }
}
