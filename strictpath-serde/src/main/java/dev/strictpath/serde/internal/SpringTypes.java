package dev.strictpath.serde.internal;

import java.io.IOException;
import java.lang.reflect.WildcardType;
import java.nio.file.FileSystemException;
import org.springframework.core.ResolvableType;
import org.springframework.core.convert.ConversionFailedException;
import org.springframework.core.convert.TypeDescriptor;

/** Adapts Spring's descriptions of types to {@link Target}. */
public final class SpringTypes {
  private SpringTypes() {}

  /** Returns what {@code declared}, one of {@link Target#TYPES}, means. */
  public static Target target(ResolvableType declared) {
    ResolvableType marker = declared.getGeneric(0);
    return new Target(
        declared.toClass(),
        marker.getType() instanceof WildcardType ? Object.class : marker.toClass());
  }

  /** Validates {@code text}, and fails as a Spring converter does. */
  public static Object read(String text, TypeDescriptor from, TypeDescriptor to, Lookup lookup) {
    try {
      return target(to.getResolvableType()).read(text, lookup);
    } catch (IOException e) {
      // Spring prints the value, so it gets the refusal's escaped copy.
      throw new ConversionFailedException(
          from, to, e instanceof FileSystemException known ? known.getFile() : null, e);
    }
  }
}
