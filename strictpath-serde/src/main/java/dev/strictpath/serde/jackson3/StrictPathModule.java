package dev.strictpath.serde.jackson3;

import static java.util.Objects.requireNonNull;

import dev.strictpath.serde.PathBindings;
import dev.strictpath.serde.internal.Bindings;
import dev.strictpath.serde.internal.Target;
import dev.strictpath.serde.internal.jackson3.PathReading;
import tools.jackson.core.Version;
import tools.jackson.databind.JacksonModule;
import tools.jackson.databind.module.SimpleSerializers;

/** What {@link dev.strictpath.serde.StrictPathModule} does, for Jackson 3. */
@SuppressWarnings("exports") // an application requires the Jackson that it uses
public final class StrictPathModule extends JacksonModule {
  private final Bindings bindings;

  /** Makes a module whose bindings apply wherever a request has none of its own. */
  public StrictPathModule(PathBindings bindings) {
    this.bindings = Bindings.of(requireNonNull(bindings));
  }

  @Override
  public String getModuleName() {
    return "StrictPath";
  }

  @Override
  public Version version() {
    return Version.unknownVersion();
  }

  @Override
  public void setupModule(SetupContext context) {
    new PathReading(bindings).setupModule(context);
    context.addSerializers(serializers(false));
    context.addKeySerializers(serializers(true));
  }

  private SimpleSerializers serializers(boolean keys) {
    SimpleSerializers serializers = new SimpleSerializers();
    Target.TYPES.forEach(
        type -> serializers.addSerializer(type, new PathSerializer(bindings, keys)));
    return serializers;
  }
}
