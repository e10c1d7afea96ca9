package dev.strictpath.internal.io.kernel;

import dev.strictpath.internal.io.OpenMode;
import dev.strictpath.internal.io.Pin;
import dev.strictpath.internal.resolve.EntryKind;
import java.io.IOException;
import java.nio.channels.SeekableByteChannel;
import java.nio.file.Files;
import java.nio.file.attribute.BasicFileAttributeView;
import java.nio.file.attribute.BasicFileAttributes;
import java.nio.file.attribute.PosixFileAttributeView;
import java.nio.file.attribute.PosixFileAttributes;

/** An entry held by a descriptor. Its path in {@code /proc} leads to that file and no further. */
record KernelPin(Descriptor held, EntryKind kind) implements Pin {
  @Override
  public BasicFileAttributes attributes() throws IOException {
    return Files.readAttributes(held.path(), PosixFileAttributes.class);
  }

  @Override
  public Object changeTime() throws IOException {
    return Files.getAttribute(held.path(), "unix:ctime");
  }

  @Override
  public SeekableByteChannel open(OpenMode mode) throws IOException {
    return mode.open(held.path());
  }

  @Override
  public BasicFileAttributeView view() {
    return Files.getFileAttributeView(held.path(), PosixFileAttributeView.class);
  }

  @Override
  public void setDirectoryMode(int mode) throws IOException {
    Files.setAttribute(held.path(), "unix:mode", mode);
  }

  @Override
  public void close() {
    held.close();
  }
}
