package dev.strictpath.overlay;

import dev.strictpath.internal.io.SecureListing;
import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.Iterator;
import java.util.List;

/** The names that a directory of the draft had when it was listed. */
final class DraftListing implements DirectoryStream<Path>, SecureListing {
  private final Draft draft;
  private final Path location;
  private final List<Path> names;
  private final Object key;

  /** The caller holds the draft's lock. */
  DraftListing(Draft draft, Path location) throws IOException {
    this.draft = draft;
    this.location = location;
    names = draft.merged.names(location);
    key = draft.merged.attributes(location).fileKey();
  }

  @Override
  public Iterator<Path> iterator() {
    return names.iterator();
  }

  @Override
  public BasicFileAttributes attributes(Path name) throws IOException {
    return draft.reading(() -> draft.merged.attributes(location.resolve(name)));
  }

  @Override
  public Object key() {
    return key;
  }

  @Override
  public void close() {}
}
