package dev.strictpath.internal.io;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.channels.SeekableByteChannel;

/** A wrapper around a channel that can still be flushed to disk. */
public interface Syncable {
  /** Flushes content and metadata. */
  void force() throws IOException;

  /** Flushes {@code channel}, unless it has no disk behind it. */
  static void force(SeekableByteChannel channel) throws IOException {
    if (channel instanceof Syncable wrapper) {
      wrapper.force();
    } else if (channel instanceof FileChannel file) {
      file.force(true);
    }
  }
}
