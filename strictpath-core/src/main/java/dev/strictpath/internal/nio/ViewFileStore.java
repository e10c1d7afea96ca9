package dev.strictpath.internal.nio;

import static java.util.Objects.requireNonNull;

import dev.strictpath.internal.engine.Status;
import dev.strictpath.internal.io.Space;
import dev.strictpath.internal.parse.Printable;
import java.io.IOException;
import java.nio.file.FileStore;
import java.nio.file.attribute.FileAttributeView;
import java.nio.file.attribute.FileStoreAttributeView;
import org.jspecify.annotations.Nullable;

/** The room at the root, which is that of the quota where there is one. */
final class ViewFileStore extends FileStore {
  private final ViewFileSystem fileSystem;

  ViewFileStore(ViewFileSystem fileSystem) {
    this.fileSystem = fileSystem;
  }

  @Override
  public String name() {
    return Uris.SCHEME;
  }

  @Override
  public String type() {
    return Uris.SCHEME;
  }

  @Override
  public boolean isReadOnly() {
    return fileSystem.isReadOnly();
  }

  @Override
  public long getTotalSpace() throws IOException {
    return space().total();
  }

  @Override
  public long getUsableSpace() throws IOException {
    return space().usable();
  }

  @Override
  public long getUnallocatedSpace() throws IOException {
    return space().unallocated();
  }

  @Override
  public long getBlockSize() throws IOException {
    return Status.blockSize(fileSystem.getPath("/").locate(true));
  }

  @Override
  public boolean supportsFileAttributeView(Class<? extends FileAttributeView> type) {
    return BasicView.of(fileSystem, fileSystem.getPath("/"), type, true) != null;
  }

  @Override
  public boolean supportsFileAttributeView(String name) {
    return fileSystem.supportedFileAttributeViews().contains(name);
  }

  @Override
  public <V extends FileStoreAttributeView> @Nullable V getFileStoreAttributeView(Class<V> type) {
    requireNonNull(type);
    return null;
  }

  @Override
  public Object getAttribute(String attribute) throws IOException {
    return switch (attribute) {
      case "totalSpace" -> getTotalSpace();
      case "usableSpace" -> getUsableSpace();
      case "unallocatedSpace" -> getUnallocatedSpace();
      default ->
          throw new UnsupportedOperationException(
              "'" + Printable.escape(attribute) + "' not recognized");
    };
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof ViewFileStore that && fileSystem.equals(that.fileSystem);
  }

  @Override
  public int hashCode() {
    return fileSystem.hashCode();
  }

  @Override
  public String toString() {
    return name();
  }

  private Space space() throws IOException {
    return Status.space(fileSystem.getPath("/").locate(true));
  }
}
