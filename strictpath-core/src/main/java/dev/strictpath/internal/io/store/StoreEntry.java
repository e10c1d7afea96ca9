package dev.strictpath.internal.io.store;

import static java.util.Objects.requireNonNullElse;

import java.nio.file.attribute.BasicFileAttributes;
import java.nio.file.attribute.FileTime;
import org.jspecify.annotations.Nullable;

/**
 * What a store knows of a key. It has no file key: the AWS provider's is a hash of the content, so
 * two equal files would be taken for one.
 */
record StoreEntry(boolean isDirectory, long size, FileTime lastModifiedTime)
    implements BasicFileAttributes {
  static final StoreEntry DIRECTORY = new StoreEntry(true, 0, FileTime.fromMillis(0));

  static StoreEntry of(BasicFileAttributes read) {
    return read.isDirectory()
        ? DIRECTORY
        : new StoreEntry(
            false,
            read.size(),
            requireNonNullElse(read.lastModifiedTime(), DIRECTORY.lastModifiedTime));
  }

  @Override
  public FileTime lastAccessTime() {
    return lastModifiedTime;
  }

  @Override
  public FileTime creationTime() {
    return lastModifiedTime;
  }

  @Override
  public boolean isRegularFile() {
    return !isDirectory;
  }

  @Override
  public boolean isSymbolicLink() {
    return false;
  }

  @Override
  public boolean isOther() {
    return false;
  }

  @Override
  public @Nullable Object fileKey() {
    return null;
  }
}
