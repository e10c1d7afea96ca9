package dev.strictpath.overlay;

import dev.strictpath.internal.io.Shortcuts;
import dev.strictpath.internal.io.SmallFile;
import java.io.IOException;
import java.nio.channels.SeekableByteChannel;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/** The base's shortcuts for reading, where the draft has nothing to say of a location. */
record DraftShortcuts(Draft draft) implements Shortcuts {
  @Override
  public boolean isCanonical(Path location, boolean directory) {
    return location.equals(untouched(location)) && base().isCanonical(location, directory);
  }

  @Override
  public long size(Path location) {
    Path lower = untouched(location);
    return lower == null ? -1 : base().size(lower);
  }

  @Override
  public @Nullable SmallFile read(Path location) {
    return look(location, false);
  }

  /** The look comes first, so that an edit in between is taken for unseen. */
  @Override
  public @Nullable SeekableByteChannel open(Path location) {
    Path lower = look(location, true) == null ? null : untouched(location);
    return lower == null ? null : base().open(lower);
  }

  private @Nullable SmallFile look(Path location, boolean byUser) {
    Path lower = untouched(location);
    SmallFile file = lower == null ? null : base().read(lower);
    if (lower != null && file != null) {
      long seen = Fingerprint.ofContent(Fingerprint.checksum(file.bytes()), file.mode());
      draft.observer.reads(location, lower, seen, byUser);
    } else {
      draft.observer.tries(location);
    }
    return file;
  }

  private Shortcuts base() {
    return draft.base.tree().shortcuts();
  }

  /** Returns where the base has {@code location}. */
  private @Nullable Path untouched(Path location) {
    try {
      Layer.Found found = draft.reading(() -> draft.layer().find(location));
      return found.node() == null ? found.lower() : null;
    } catch (IOException e) {
      return null; // the plain way reports it
    }
  }
}
