package dev.strictpath.overlay;

import dev.strictpath.internal.resolve.EntryKind;
import java.io.IOException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** One pass over the base, which asks about no entry twice. */
final class Survey {
  private final Base base;
  private final Map<Path, Optional<Stamp>> stamps = new HashMap<>();

  Survey(Base base) {
    this.base = base;
  }

  /** Returns null where nothing is. */
  @Nullable Stamp at(Path location) throws IOException {
    Optional<Stamp> now = stamps.get(location);
    if (now == null) {
      now = Optional.ofNullable(base.stampIfAny(location));
      stamps.put(location, now);
    }
    return now.orElse(null);
  }

  /** As {@link #at}, and quicker where nothing is likely to be. */
  @Nullable Stamp rivalAt(Path location) throws IOException {
    if (!stamps.containsKey(location) && base.kindIfAny(location) == EntryKind.MISSING) {
      stamps.put(location, Optional.empty());
    }
    return at(location);
  }
}
