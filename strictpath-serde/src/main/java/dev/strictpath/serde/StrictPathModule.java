package dev.strictpath.serde;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.core.Version;
import com.fasterxml.jackson.databind.module.SimpleSerializers;
import dev.strictpath.StrictPath;
import dev.strictpath.VirtualPath;
import dev.strictpath.serde.internal.Bindings;
import dev.strictpath.serde.internal.Target;
import dev.strictpath.serde.internal.jackson2.PathReading;

/**
 * Makes Jackson 2 validate each {@link StrictPath} and {@link VirtualPath} against the boundary
 * that its declared marker is bound to, and write it as the path from the root.
 *
 * <p>For one request, {@code reader.withAttribute(PathBindings.class, bindings)} overrides the
 * module's bindings, marker by marker.
 */
@SuppressWarnings("exports") // an application requires the Jackson that it uses
public final class StrictPathModule extends com.fasterxml.jackson.databind.Module {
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

  /** Returns this very module, so that a second one is not silently ignored: the later one wins. */
  @Override
  public Object getTypeId() {
    return this;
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
