package dev.strictpath.serde.spring;

import static java.util.Objects.requireNonNull;

import dev.strictpath.PathRejectedException;
import dev.strictpath.StrictPath;
import dev.strictpath.VirtualPath;
import dev.strictpath.serde.PathBindings;
import dev.strictpath.serde.internal.Bindings;
import dev.strictpath.serde.internal.Lookup;
import dev.strictpath.serde.internal.SpringTypes;
import dev.strictpath.serde.internal.Target;
import dev.strictpath.serde.internal.Trust;
import java.util.HashSet;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.core.convert.ConversionFailedException;
import org.springframework.core.convert.TypeDescriptor;
import org.springframework.core.convert.converter.GenericConverter;

/**
 * Converts text to a {@link StrictPath} or {@link VirtualPath}, under the boundary that its
 * declared marker is bound to, and back. A refusal is a {@link ConversionFailedException} with the
 * {@link PathRejectedException} as its cause.
 *
 * <p>Spring Boot needs none: it binds the markers of boundary beans by itself, unless the
 * application has one of these.
 */
@SuppressWarnings("exports") // an application that uses this requires Spring itself
public final class StrictPathConverter implements GenericConverter {
  private final Supplier<PathBindings> bindings;

  /** Makes a converter with fixed bindings. */
  public StrictPathConverter(PathBindings bindings) {
    requireNonNull(bindings);
    this.bindings = () -> bindings;
  }

  /** Makes a converter that asks for the bindings on each conversion, on the request's thread. */
  public StrictPathConverter(Supplier<PathBindings> bindings) {
    this.bindings = requireNonNull(bindings);
  }

  @Override
  public Set<ConvertiblePair> getConvertibleTypes() {
    Set<ConvertiblePair> pairs = new HashSet<>();
    for (Class<?> type : Target.TYPES) {
      pairs.add(new ConvertiblePair(String.class, type));
      pairs.add(new ConvertiblePair(type, String.class));
    }
    return pairs;
  }

  @Override
  public @Nullable Object convert(@Nullable Object source, TypeDescriptor from, TypeDescriptor to) {
    if (source == null) {
      return null;
    }
    Lookup lookup = new Lookup(Bindings.of(bindings.get()), null, Trust.isIn(to.getAnnotations()));
    return source instanceof String text
        ? SpringTypes.read(text, from, to, lookup)
        : lookup.write(source, SpringTypes.target(from.getResolvableType()).marker());
  }
}
