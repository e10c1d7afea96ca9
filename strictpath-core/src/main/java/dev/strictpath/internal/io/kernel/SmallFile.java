package dev.strictpath.internal.io.kernel;

import dev.strictpath.internal.resolve.EntryKind;
import java.io.IOException;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/** A regular file, open for reading, that is small enough to read without the JDK's channel. */
record SmallFile(int descriptor, int size) {
  static final int LIMIT = 64 * 1024;

  /** Returns null for anything else, and on any failure, which the ordinary way then reports. */
  static @Nullable SmallFile open(Path location) {
    // The flags keep a FIFO from blocking, and a terminal from being adopted, until its type is
    // known.
    int file = Linux.open(Linux.AT_FDCWD, location, Linux.O_NONBLOCK | Linux.O_NOCTTY);
    if (file < 0) {
      return null;
    }
    SmallFile small = null;
    try {
      Linux.Status status = Linux.status(file);
      if (status.kind() == EntryKind.FILE && status.size() <= LIMIT) {
        small = new SmallFile(file, (int) status.size());
      }
      return small;
    } catch (IOException e) {
      return null;
    } finally {
      if (small == null) {
        Linux.close(file);
      }
    }
  }

  /** Returns null unless the file still has its size. */
  byte @Nullable [] readAndClose() {
    try {
      byte[] bytes = new byte[size];
      // Only a read that gives nothing is the end: on FUSE or a network, any other may be short.
      return Linux.read(descriptor, bytes, size, 0) == size
              && Linux.read(descriptor, new byte[1], 1, size) == 0
          ? bytes
          : null;
    } finally {
      Linux.close(descriptor);
    }
  }
}
