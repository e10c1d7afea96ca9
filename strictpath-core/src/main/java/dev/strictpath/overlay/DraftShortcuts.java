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
    Path lower = untouched(location);
    SmallFile file = lower == null ? null : base().read(lower);
    if (lower != null && file != null) {
      draft.looks.put(
          lower, Fingerprint.ofContent(Fingerprint.checksum(file.bytes()), file.mode()));
    } else {
      draft.observer.inspects(location); // the plain way would not note that it is missing
    }
    return file;
  }

  /** The look comes first, so that an edit in between is taken for unseen. */
  @Override
  public @Nullable SeekableByteChannel open(Path location) {
    Path lower = read(location) == null ? null : untouched(location);
    return lower == null ? null : base().open(lower);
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
