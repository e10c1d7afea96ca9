package dev.strictpath.internal.io.handle;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import dev.strictpath.internal.io.OpenMode;
import dev.strictpath.internal.io.Pin;
import dev.strictpath.internal.io.SystemErrors;
import dev.strictpath.internal.parse.Refusal;
import dev.strictpath.internal.resolve.EntryKind;
import java.io.IOException;
import java.nio.channels.SeekableByteChannel;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.SecureDirectoryStream;
import java.nio.file.attribute.BasicFileAttributeView;
import java.nio.file.attribute.BasicFileAttributes;
import java.nio.file.attribute.PosixFileAttributeView;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A name in an open directory. Each use asks the kernel not to follow it. */
record HandlePin(
    SecureDirectoryStream<Path> directory, Path location, BasicFileAttributes attributes)
    implements Pin {
  @Override
  public EntryKind kind() {
    return EntryKind.of(attributes);
  }

  /** The stream does not give it, so it is read by path, and kept only if it is this file's. */
  @Override
  public @Nullable Object changeTime() throws IOException {
    try {
      Map<String, Object> found =
          Files.readAttributes(location, "unix:ctime,fileKey", NOFOLLOW_LINKS);
      return attributes.fileKey().equals(found.get("fileKey")) ? found.get("ctime") : null;
    } catch (FileSystemException e) {
      return null;
    }
  }

  @Override
  public SeekableByteChannel open(OpenMode mode) throws IOException {
    try {
      return directory.newByteChannel(location.getFileName(), mode.with(NOFOLLOW_LINKS).options());
    } catch (IOException e) {
      throw SystemErrors.explainOpen(e);
    }
  }

  @Override
  public BasicFileAttributeView view() throws IOException {
    if (kind() == EntryKind.SPECIAL) {
      throw Refusal.specialFile(); // this view opens the file, which would hang on a FIFO
    }
    return directory.getFileAttributeView(
        location.getFileName(), PosixFileAttributeView.class, NOFOLLOW_LINKS);
  }
}
