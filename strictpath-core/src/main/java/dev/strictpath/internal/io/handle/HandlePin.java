package dev.strictpath.internal.io.handle;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import dev.strictpath.internal.io.OpenMode;
import dev.strictpath.internal.io.Pin;
import dev.strictpath.internal.io.SystemErrors;
import dev.strictpath.internal.parse.Refusal;
import dev.strictpath.internal.resolve.EntryKind;
import java.io.IOException;
import java.nio.channels.SeekableByteChannel;
import java.nio.file.Path;
import java.nio.file.SecureDirectoryStream;
import java.nio.file.attribute.BasicFileAttributeView;
import java.nio.file.attribute.BasicFileAttributes;
import java.nio.file.attribute.PosixFileAttributeView;

/** A name in an open directory. Each use asks the kernel not to follow it. */
record HandlePin(SecureDirectoryStream<Path> directory, Path name, BasicFileAttributes attributes)
    implements Pin {
  @Override
  public EntryKind kind() {
    return EntryKind.of(attributes);
  }

  @Override
  public SeekableByteChannel open(OpenMode mode) throws IOException {
    try {
      return directory.newByteChannel(name, mode.with(NOFOLLOW_LINKS).options());
    } catch (IOException e) {
      throw SystemErrors.explainOpen(e);
    }
  }

  @Override
  public BasicFileAttributeView view() throws IOException {
    if (kind() == EntryKind.SPECIAL) {
      throw Refusal.specialFile(); // this view opens the file, which would hang on a FIFO
    }
    return directory.getFileAttributeView(name, PosixFileAttributeView.class, NOFOLLOW_LINKS);
  }
}
