package dev.strictpath.internal.io.store;

import dev.strictpath.internal.io.plain.PlainSpace;
import dev.strictpath.internal.parse.Platform;
import java.io.IOException;
import java.nio.file.FileSystem;
import java.nio.file.FileSystemException;
import java.nio.file.Path;
import java.nio.file.WatchService;
import java.nio.file.attribute.UserPrincipalLookupService;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The keys of an object store as paths, with no IO. A provider's own paths cannot be locations:
 * they keep a final slash, trim names, and disagree with each other about parents and prefixes.
 */
final class KeySpace extends PlainSpace implements Platform.StoreKeys {
  private final FileSystem store;

  /** Stands for {@code store}. */
  KeySpace(FileSystem store) {
    this.store = store;
  }

  /** Returns the provider's own file system. */
  FileSystem store() {
    return store;
  }

  @Override
  public Path outward(Path location) {
    return store.getPath(location.toString());
  }

  @Override
  public boolean isOpen() {
    return store.isOpen();
  }

  @Override
  public boolean isReadOnly() {
    return store.isReadOnly();
  }

  @Override
  public Set<String> supportedFileAttributeViews() {
    return Set.of("basic");
  }

  @Override
  public UserPrincipalLookupService getUserPrincipalLookupService() {
    throw new UnsupportedOperationException("an object store has no owners");
  }

  @Override
  public WatchService newWatchService() throws IOException {
    throw new FileSystemException(null, null, "an object store cannot be watched");
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof KeySpace that && store.equals(that.store);
  }

  @Override
  public int hashCode() {
    return store.hashCode();
  }
}
