package dev.strictpath.serde.internal.jackson3;

import dev.strictpath.serde.internal.Bindings;
import dev.strictpath.serde.internal.DefinitionException;
import dev.strictpath.serde.internal.Lookup;
import dev.strictpath.serde.internal.Target;
import java.io.IOException;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JsonParser;
import tools.jackson.core.JsonToken;
import tools.jackson.core.util.JsonParserDelegate;
import tools.jackson.databind.BeanProperty;
import tools.jackson.databind.DatabindException;
import tools.jackson.databind.DeserializationContext;
import tools.jackson.databind.JavaType;
import tools.jackson.databind.KeyDeserializer;
import tools.jackson.databind.ValueDeserializer;
import tools.jackson.databind.deser.ContextualKeyDeserializer;
import tools.jackson.databind.jsontype.TypeDeserializer;
import tools.jackson.databind.type.TypeFactory;

/** Reads one declared path type. It holds no request's bindings, so Jackson can cache it. */
final class PathDeserializer extends ValueDeserializer<Object> {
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
      DeserializationContext context, @Nullable BeanProperty property) {
    try {
      target.check();
    } catch (DefinitionException e) {
      return context.reportBadDefinition(type, e.getMessage());
    }
    boolean declared =
        property != null
            ? isIn(property.getType())
            : context.findTypeDeserializer(TypeFactory.unknownType()) == null;
    return declared ? this : context.reportBadDefinition(type, Target.NOT_DECLARED);
  }

  @Override
  public Object deserialize(JsonParser parser, DeserializationContext context) {
    return isText(parser)
        ? read(parser.getString(), context)
        : context.reportInputMismatch(type, Target.NOT_TEXT);
  }

  /**
   * A path is a plain string even under polymorphic typing, so no type id can change its marker.
   */
  @Override
  public Object deserializeWithType(
      JsonParser parser, DeserializationContext context, TypeDeserializer ignored) {
    return deserialize(parser, context);
  }

  KeyDeserializer forKeys() {
    return new Keys();
  }

  private Object read(String text, DeserializationContext context) {
    try {
      return target.read(text, Lookup.of(bindings, context::getAttribute));
    } catch (DefinitionException e) {
      return context.reportBadDefinition(type, e.getMessage());
    } catch (IOException e) {
      // Jackson 3 leaves the line out of its message when it hides the source.
      JsonParser parser = context.getParser();
      int line = parser.currentTokenLocation().getLineNr();
      throw DatabindException.from(
          parser, e.getMessage() + (line > 0 ? " (line: " + line + ")" : ""), e);
    }
  }

  private boolean isIn(@Nullable JavaType declared) {
    return declared != null
        && (declared.equals(type)
            || isIn(declared.getContentType())
            || isIn(declared.getKeyType()));
  }

  private static boolean isText(JsonParser parser) {
    if (parser instanceof JsonParserDelegate wrapper) {
      return isText(wrapper.delegate());
    }
    JsonToken token = parser.currentToken();
    if (!parser.getClass().getName().startsWith("tools.jackson.dataformat.yaml.")) {
      return token == JsonToken.VALUE_STRING;
    }
    try {
      // By reflection, since the format is optional. Jackson gives an alias's own name as its text.
      return (token.isNumeric() || token.isBoolean() || token == JsonToken.VALUE_STRING)
          && !(boolean) parser.getClass().getMethod("isCurrentAlias").invoke(parser);
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("this YAML parser cannot tell an alias from text", e);
    }
  }

  private final class Keys extends KeyDeserializer implements ContextualKeyDeserializer {
    @Override
    public KeyDeserializer createContextual(
        DeserializationContext context, @Nullable BeanProperty property) {
      PathDeserializer.this.createContextual(context, property);
      return this;
    }

    @Override
    public Object deserializeKey(String key, DeserializationContext context) {
      return read(key, context);
    }
  }
}
