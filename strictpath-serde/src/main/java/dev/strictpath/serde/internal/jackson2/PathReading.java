package dev.strictpath.serde.internal.jackson2;

import com.fasterxml.jackson.core.Version;
import com.fasterxml.jackson.databind.BeanDescription;
import com.fasterxml.jackson.databind.DeserializationConfig;
import com.fasterxml.jackson.databind.JavaType;
import com.fasterxml.jackson.databind.JsonDeserializer;
import com.fasterxml.jackson.databind.deser.Deserializers;
import com.fasterxml.jackson.databind.type.TypeBindings;
import com.fasterxml.jackson.databind.type.TypeFactory;
import com.fasterxml.jackson.databind.type.TypeModifier;
import dev.strictpath.serde.internal.Bindings;
import dev.strictpath.serde.internal.Target;
import org.jspecify.annotations.Nullable;

/** The half of the module that reads. Alone, it leaves how paths are written as it is. */
public final class PathReading extends com.fasterxml.jackson.databind.Module {
  private final Bindings bindings;

  /** Makes a module that validates paths under {@code bindings}. */
  public PathReading(Bindings bindings) {
    this.bindings = bindings;
  }

  @Override
  public String getModuleName() {
    return "StrictPath reading";
  }

  @Override
  public Version version() {
    return Version.unknownVersion();
  }

  @Override
  public void setupModule(SetupContext context) {
    context.addTypeModifier(new WildcardEraser());
    context.addDeserializers(
        new Deserializers.Base() {
          @Override
          public @Nullable JsonDeserializer<?> findBeanDeserializer(
              JavaType type, DeserializationConfig config, BeanDescription bean) {
            return reads(type.getRawClass()) ? new PathDeserializer(type, bindings) : null;
          }
        });
    context.addKeyDeserializers(
        (type, config, bean) ->
            reads(type.getRawClass()) ? new PathDeserializer(type, bindings).forKeys() : null);
  }

  private boolean reads(Class<?> type) {
    return Target.TYPES.contains(type) && bindings.apply();
  }

  /** Jackson reads {@code ? extends Uploads} as {@code Uploads}; this keeps it a wildcard. */
  private static final class WildcardEraser extends TypeModifier {
    @Override
    public JavaType modifyType(
        JavaType type,
        java.lang.reflect.Type declared,
        TypeBindings variables,
        TypeFactory factory) {
      return Target.hasWildcard(declared)
          ? factory.constructParametricType(type.getRawClass(), Object.class)
          : type;
    }
  }
}
