package dev.strictpath.internal.io.store;

import dev.strictpath.internal.parse.Platform;
import java.io.IOException;
import java.nio.file.FileStore;
import java.nio.file.FileSystem;
import java.nio.file.FileSystemException;
import java.nio.file.Path;
import java.nio.file.PathMatcher;
import java.nio.file.WatchService;
import java.nio.file.attribute.UserPrincipalLookupService;
import java.nio.file.spi.FileSystemProvider;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The keys of an object store as paths, with no IO. A provider's own paths cannot be locations:
 * they keep a final slash, trim names, and disagree with each other about parents and prefixes.
 */
final class KeySpace extends FileSystem implements Platform.StoreKeys {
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
  public KeyPath getPath(String first, String... more) {
    String text = more.length == 0 ? first : first + "/" + String.join("/", more);
    return new KeyPath(
        this,
        first.startsWith("/"),
        Stream.of(text.split("/", -1)).filter(name -> !name.isEmpty()).toList());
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
  public String getSeparator() {
    return "/";
  }

  @Override
  public Iterable<Path> getRootDirectories() {
    return List.of(getPath("/"));
  }

  @Override
  public Iterable<FileStore> getFileStores() {
    return List.of();
  }

  @Override
  public Set<String> supportedFileAttributeViews() {
    return Set.of("basic");
  }

  /** There is none, so that no call on {@code Files} can go round the store's tree. */
  @Override
  public FileSystemProvider provider() {
    throw new UnsupportedOperationException("an object store cannot do this");
  }

  @Override
  public PathMatcher getPathMatcher(String syntaxAndPattern) {
    throw new UnsupportedOperationException();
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
  public void close() {}

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof KeySpace that && store.equals(that.store);
  }

  @Override
  public int hashCode() {
    return store.hashCode();
  }
}
