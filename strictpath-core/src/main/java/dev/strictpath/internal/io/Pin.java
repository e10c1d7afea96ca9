package dev.strictpath.internal.io;

import dev.strictpath.internal.resolve.EntryKind;
import java.io.Closeable;
import java.io.IOException;
import java.nio.channels.SeekableByteChannel;
import java.nio.file.attribute.BasicFileAttributeView;
import java.nio.file.attribute.BasicFileAttributes;
import java.nio.file.attribute.PosixFileAttributeView;
import java.nio.file.attribute.PosixFileAttributes;
import org.jspecify.annotations.Nullable;

/**
 * One existing entry. At {@code KERNEL} it stays the same file whatever happens to its name. At the
 * other levels it is the name, and each method refuses again to follow it.
 */
public interface Pin extends Closeable {
  /** Returns what the entry was when it was pinned. */
  EntryKind kind();

  /** Returns its attributes: {@link PosixFileAttributes} where the file system has them. */
  BasicFileAttributes attributes() throws IOException;

  /** Returns when it last changed, by a clock that nobody can set, if the level can tell. */
  default @Nullable Object changeTime() throws IOException {
    return null;
  }

  /** Opens it. The caller has checked that it is a regular file. */
  SeekableByteChannel open(OpenMode mode) throws IOException;

  /**
   * Returns a view that changes it until this pin is closed: a {@link PosixFileAttributeView} where
   * the file system has one. The caller has checked that it is not a link.
   */
  BasicFileAttributeView view() throws IOException;

  /** Sets a directory's permissions with the bits above them, if the level can. */
  default void setDirectoryMode(int mode) throws IOException {
    throw new UnsupportedOperationException("this file system has only nine permission bits");
  }

  @Override
  default void close() {}
}
