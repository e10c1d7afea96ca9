package dev.strictpath.overlay;

import dev.strictpath.internal.io.SecureListing;
import java.io.IOException;
import java.nio.file.DirectoryIteratorException;
import java.nio.file.DirectoryStream;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.Iterator;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A listing of a directory of the draft. The names that it shows count as seen. */
final class DraftListing implements DirectoryStream<Path>, SecureListing {
  private final Draft draft;
  private final Path location;
  private final MergedNames names;
  private @Nullable Object key;
  private @Nullable LookTable seen;

  /** The caller holds the draft's lock. */
  DraftListing(Draft draft, Path location) throws IOException {
    this.draft = draft;
    this.location = location;
    names = draft.merged.names(location);
    // On its way back up, a recursive delete opens many listings that it never reads.
    if (!draft.observer.isDeleting(location)) {
      key = draft.merged.attributes(location).fileKey();
      seen = new LookTable();
      names.listener = this::shown;
      names.open();
    }
  }

  @Override
  public Iterator<Path> iterator() {
    return Stream.generate(this::next).takeWhile(Objects::nonNull).iterator();
  }

  @Override
  public BasicFileAttributes attributes(Path name) throws IOException {
    return draft.reading(() -> draft.merged.attributes(location.resolve(name)));
  }

  @Override
  public @Nullable Object key() {
    return key;
  }

  @Override
  public void close() throws IOException {
    noteSeen();
    names.close();
  }

  private @Nullable Path next() {
    try {
      Path name = names.next();
      if (name == null) {
        noteSeen();
      }
      return name;
    } catch (IOException e) {
      throw new DirectoryIteratorException(e);
    }
  }

  private synchronized void shown(Path name, boolean hidden) {
    if (seen != null && names.lower != null) {
      long earlier = hidden ? draft.looks.at(names.lower.resolve(name)) : Fingerprint.NONE;
      seen.put(
          name,
          !hidden
              ? names.glimpse(name)
              : earlier == Fingerprint.NONE ? Fingerprint.LISTED : earlier);
    }
  }

  private synchronized void noteSeen() {
    if (seen != null && names.lower != null) {
      draft.looks.listed(names.lower, seen, names.finished);
    }
    seen = null;
  }
}
