package dev.strictpath.serde.internal.jackson3;

import dev.strictpath.serde.internal.Bindings;
import dev.strictpath.serde.internal.Target;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.Version;
import tools.jackson.databind.BeanDescription;
import tools.jackson.databind.DeserializationConfig;
import tools.jackson.databind.JacksonModule;
import tools.jackson.databind.JavaType;
import tools.jackson.databind.ValueDeserializer;
import tools.jackson.databind.deser.Deserializers;
import tools.jackson.databind.type.TypeBindings;
import tools.jackson.databind.type.TypeFactory;
import tools.jackson.databind.type.TypeModifier;

/** The half of the module that reads. Alone, it leaves how paths are written as it is. */
public final class PathReading extends JacksonModule {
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
          public @Nullable ValueDeserializer<?> findBeanDeserializer(
              JavaType type, DeserializationConfig config, BeanDescription.Supplier bean) {
            return reads(type.getRawClass()) ? new PathDeserializer(type, bindings) : null;
          }

          @Override
          public boolean hasDeserializerFor(DeserializationConfig config, Class<?> type) {
            return reads(type);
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
