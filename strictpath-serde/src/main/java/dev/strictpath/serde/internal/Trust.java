package dev.strictpath.serde.internal;

import java.lang.annotation.Annotation;
import java.util.List;

/**
 * The leave to read or write roots, which goes with one call: as a Jackson attribute, or among the
 * annotations of the value that Spring binds. No declaration can carry it.
 */
@SuppressWarnings("BadAnnotationImplementation") // there is one instance, and no annotation type
public enum Trust implements Annotation {
  /** The attribute's key and its value. */
  GIVEN;

  /** Tells whether it is among {@code annotations}. */
  public static boolean isIn(Annotation[] annotations) {
    return List.of(annotations).contains(GIVEN);
  }

  @Override
  public Class<? extends Annotation> annotationType() {
    return Token.class;
  }

  private @interface Token {}
}
