package dev.strictpath.serde.internal.boot;

import dev.strictpath.PathBoundary;
import dev.strictpath.StrictPath;
import dev.strictpath.VirtualPath;
import dev.strictpath.VirtualRoot;
import dev.strictpath.serde.internal.Bindings;
import dev.strictpath.serde.internal.Lookup;
import dev.strictpath.serde.internal.SpringTypes;
import dev.strictpath.serde.internal.Target;
import dev.strictpath.serde.internal.Trust;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.springframework.core.convert.TypeDescriptor;
import org.springframework.core.convert.converter.ConditionalGenericConverter;

/** Reads parameters and properties under the boundary beans. */
final class BeanConverter implements ConditionalGenericConverter {
  /** This converter declines it, so a service that accepts it has another. */
  static final TypeDescriptor PROBE = TypeDescriptor.valueOf(StrictPath.class);

  /** As {@link #PROBE}. */
  static final TypeDescriptor VIRTUAL_PROBE = TypeDescriptor.valueOf(VirtualPath.class);

  private final Bindings bindings;

  BeanConverter(Bindings bindings) {
    this.bindings = bindings;
  }

  @Override
  public Set<ConvertiblePair> getConvertibleTypes() {
    return Target.TYPES.stream()
        .map(type -> new ConvertiblePair(String.class, type))
        .collect(Collectors.toSet());
  }

  @Override
  @SuppressWarnings("ReferenceEquality") // an equal descriptor is an application's raw type
  public boolean matches(TypeDescriptor from, TypeDescriptor to) {
    // A root needs no binding, so it is read even where the application binds the paths.
    boolean root = to.getType() == PathBoundary.class || to.getType() == VirtualRoot.class;
    return to != PROBE
        && to != VIRTUAL_PROBE
        && (bindings.apply() || (root && Trust.isIn(to.getAnnotations())));
  }

  @Override
  public @Nullable Object convert(@Nullable Object source, TypeDescriptor from, TypeDescriptor to) {
    return source == null
        ? null
        : SpringTypes.read(
            (String) source, from, to, new Lookup(bindings, null, Trust.isIn(to.getAnnotations())));
  }
}
