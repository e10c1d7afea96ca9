package dev.strictpath.serde.internal;

import dev.strictpath.PathBoundary;
import dev.strictpath.serde.PathBindings;

/** Where a reader finds the boundary of a marker. */
public interface Bindings {
  /** Returns the boundary of {@code marker}, or throws {@link DefinitionException}. */
  PathBoundary<?> boundary(Class<?> marker);

  /** Tells whether roots can be read and written by any call, as the deprecated opt-in has it. */
  boolean trustsRoots();

  /** Tells whether these bindings apply. If not, a reader leaves paths to the next one. */
  default boolean apply() {
    return true;
  }

  /** Returns those that the application listed. */
  static Bindings of(PathBindings listed) {
    return new Bindings() {
      @Override
      public PathBoundary<?> boundary(Class<?> marker) {
        return listed
            .boundary(marker)
            .orElseThrow(
                () ->
                    new DefinitionException(
                        "no boundary is bound to %s; add PathBindings.builder().bind(%s.class, boundary)"
                            .formatted(marker.getName(), marker.getSimpleName())));
      }

      @Override
      @SuppressWarnings("deprecation")
      public boolean trustsRoots() {
        return listed.trustsRoots();
      }
    };
  }
}
