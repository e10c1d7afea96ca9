package dev.strictpath.internal.cache;

import dev.strictpath.internal.io.OpenMode;
import dev.strictpath.internal.io.Pin;
import dev.strictpath.internal.ops.Open;
import dev.strictpath.internal.resolve.EntryKind;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.SeekableByteChannel;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributeView;
import java.nio.file.attribute.BasicFileAttributes;
import org.jspecify.annotations.Nullable;

/** An entry as the cache has it, for an operation that only reads. */
record RememberedPin(
    CachedDirectory directory,
    Path name,
    BasicFileAttributes attributes,
    @Nullable ByteBuffer content)
    implements Pin {
  @Override
  public EntryKind kind() {
    return EntryKind.of(attributes);
  }

  /** A file channel is for following a file as it changes, so it gets the real one. */
  @Override
  public SeekableByteChannel open(OpenMode mode) throws IOException {
    if (content != null && !mode.fileChannel()) {
      return new BytesChannel(content);
    }
    try (Pin file = directory.remotePin(name)) {
      Open.requireRegularFile(file.kind());
      return file.open(mode);
    }
  }

  @Override
  public BasicFileAttributeView view() {
    throw new IllegalStateException("an operation that reads changes nothing");
  }
}
