package dev.strictpath.overlay;

import dev.strictpath.internal.ops.IoCallable;
import dev.strictpath.internal.resolve.EntryKind;
import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** One pass over the base, which asks about no entry twice. */
final class Survey {
  private final Draft draft;
  private final Map<Path, Optional<Stamp>> stamps = new HashMap<>();

  Survey(Draft draft) {
    this.draft = draft;
  }

  /** Returns null where nothing is. */
  @Nullable Stamp at(Path location) throws IOException {
    Optional<Stamp> now = stamps.get(location);
    if (now == null) {
      now = naming(location, () -> Optional.ofNullable(draft.base.stampIfAny(location)));
      stamps.put(location, now);
    }
    return now.orElse(null);
  }

  /** As {@link #at}, and quicker where nothing is likely to be. */
  @Nullable Stamp rivalAt(Path location) throws IOException {
    if (!stamps.containsKey(location)
        && naming(location, () -> draft.base.kindIfAny(location)) == EntryKind.MISSING) {
      stamps.put(location, Optional.empty());
    }
    return at(location);
  }

  private <T> T naming(Path location, IoCallable<T> step) throws IOException {
    try {
      return step.call();
    } catch (AccessDeniedException e) {
      throw new AccessDeniedException(
          null, null, "permission denied on the way to " + draft.show(location));
    }
  }
}
