package dev.strictpath.internal.cache;

import static java.util.Objects.requireNonNull;

import dev.strictpath.internal.io.OpenMode;
import dev.strictpath.internal.io.Pin;
import dev.strictpath.internal.resolve.EntryKind;
import java.nio.ByteBuffer;
import java.nio.channels.SeekableByteChannel;
import java.nio.file.attribute.BasicFileAttributeView;
import java.nio.file.attribute.BasicFileAttributes;
import org.jspecify.annotations.Nullable;

/** An entry as the cache has it, for an operation that only reads. */
record RememberedPin(BasicFileAttributes attributes, @Nullable ByteBuffer content) implements Pin {
  @Override
  public EntryKind kind() {
    return EntryKind.of(attributes);
  }

  @Override
  public SeekableByteChannel open(OpenMode mode) {
    return new BytesChannel(requireNonNull(content)); // any other file has a pin of the remote tree
  }

  @Override
  public BasicFileAttributeView view() {
    throw new IllegalStateException("an operation that reads changes nothing");
  }
}
