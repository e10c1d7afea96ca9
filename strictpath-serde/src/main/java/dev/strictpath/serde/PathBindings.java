package dev.strictpath.serde;

import static java.util.Objects.requireNonNull;

import dev.strictpath.PathBoundary;
import dev.strictpath.VirtualRoot;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;

/** Says which boundary each marker stands for. Immutable and thread-safe. */
public final class PathBindings {
  private final Map<Class<?>, PathBoundary<?>> boundaries;
  private final boolean trustsRoots;

  private PathBindings(Builder builder) {
    boundaries = Map.copyOf(builder.boundaries);
    trustsRoots = builder.trustsRoots;
  }

  /** Starts with no marker bound. */
  public static Builder builder() {
    return new Builder();
  }

  /** Returns the boundary that {@code marker} is bound to. */
  public <M> Optional<PathBoundary<M>> boundary(Class<M> marker) {
    return Optional.ofNullable(boundaries.get(marker)).map(bound -> bound.changeMarker(marker));
  }

  /**
   * Tells whether {@link Builder#trustRoots} was called.
   *
   * @deprecated See that method.
   */
  @Deprecated
  public boolean trustsRoots() {
    return trustsRoots;
  }

  /** Collects bindings. */
  public static final class Builder {
    private final Map<Class<?>, PathBoundary<?>> boundaries = new HashMap<>();
    private boolean trustsRoots;

    private Builder() {}

    /**
     * Validates paths of this marker under {@code boundary}. The declared type of each value
     * decides between refusing and clamping.
     *
     * @throws IllegalArgumentException if the marker is already bound, generic or {@code Object}
     */
    public <M> Builder bind(Class<M> marker, PathBoundary<M> boundary) {
      if (marker == Object.class || marker.getTypeParameters().length > 0) {
        // Erasure would let it stand for wildcards, or for all of its own instances.
        throw new IllegalArgumentException(
            marker.getName()
                + " cannot be a marker here; declare a plain one, such as interface Uploads {}");
      }
      if (boundaries.putIfAbsent(marker, requireNonNull(boundary)) != null) {
        throw new IllegalArgumentException(marker.getName() + " is already bound");
      }
      return this;
    }

    /** As {@link #bind(Class, PathBoundary)}, with the same root. */
    public <M> Builder bind(Class<M> marker, VirtualRoot<M> root) {
      return bind(marker, root.toStrict());
    }

    /**
     * Lets {@link PathBoundary} and {@link VirtualRoot} values be read and written as host paths.
     * Whoever writes the input can then name any directory. A root is refused on the threads of
     * known servers, and one from an unknown caller is accepted with one warning.
     *
     * @deprecated Every read of the mapper or converter is trusted, and a request cannot always be
     *     told from configuration. Trust one read instead: with {@code
     *     StrictPathModule.trustingRoots}, {@code ConfigStore.trustingRoots} or
     *     {@code @TrustingRoots}.
     */
    @Deprecated
    public Builder trustRoots() {
      trustsRoots = true;
      return this;
    }

    /** Returns the bindings so far. */
    public PathBindings build() {
      return new PathBindings(this);
    }
  }
}
