package dev.strictpath.internal.io.kernel;

import static java.nio.file.StandardOpenOption.APPEND;
import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.TRUNCATE_EXISTING;
import static java.nio.file.StandardOpenOption.WRITE;

import dev.strictpath.internal.io.NewFile;
import dev.strictpath.internal.io.OpenMode;
import dev.strictpath.internal.resolve.EntryKind;
import dev.strictpath.internal.sys.Linux;
import dev.strictpath.internal.sys.Syscall;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.SeekableByteChannel;
import java.nio.file.OpenOption;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Reads and writes a small regular file straight on its descriptor, which saves opening it again
 * through {@code /proc}. Anything else, and any failure to open, is left to the ordinary way.
 */
final class SmallFile {
  static final int LIMIT = 64 * 1024;

  /** Keeps a FIFO from blocking, and a terminal from being adopted, until the type is known. */
  private static final int WARY = Linux.O_NONBLOCK | Linux.O_NOCTTY;

  /** The kernel truncates nothing but a regular file. */
  private static final Map<OpenOption, Integer> WRITE_FLAGS =
      Map.of(
          WRITE, Linux.O_WRONLY,
          CREATE, Linux.O_CREAT,
          TRUNCATE_EXISTING, Linux.O_TRUNC,
          APPEND, Linux.O_APPEND);

  private SmallFile() {}

  /** Returns null unless the file keeps its size while it is read. */
  static byte @Nullable [] read(Path location) {
    int opened = Kernel.open(Linux.AT_FDCWD, location, WARY);
    if (opened < 0) {
      return null;
    }
    try (Descriptor file = new Descriptor(opened)) {
      Kernel.Status status = file.status();
      if (status.kind() != EntryKind.FILE || status.size() > LIMIT) {
        return null;
      }
      int size = (int) status.size();
      byte[] bytes = new byte[size + 1];
      // A disk gives a short read only at the end. Elsewhere only a read of nothing is the end.
      return Kernel.read(opened, ByteBuffer.wrap(bytes), 0) == size
              && (status.isOnDisk() || Kernel.read(opened, ByteBuffer.allocate(1), size) == 0)
          ? Arrays.copyOf(bytes, size)
          : null;
    } catch (IOException e) {
      return null;
    }
  }

  /** A larger file gets the JDK's channel, which copies less. */
  static @Nullable SeekableByteChannel openForReading(Path location) {
    int opened = Kernel.open(Linux.AT_FDCWD, location, WARY);
    if (opened < 0) {
      return null;
    }
    try (Descriptor file = new Descriptor(opened)) {
      Kernel.Status status = file.status();
      if (status.kind() != EntryKind.FILE) {
        return null;
      }
      return status.size() <= LIMIT
          ? new SmallFileChannel(file.release())
          : OpenMode.READING.open(file.path());
    } catch (IOException e) {
      return null;
    }
  }

  /** Once a regular file is open it may have been changed, so from then on a failure is thrown. */
  static boolean write(Path location, byte[] bytes, Set<OpenOption> options) throws IOException {
    int flags = WARY;
    for (OpenOption option : options) {
      Integer flag = WRITE_FLAGS.get(option);
      if (flag == null) {
        return false;
      }
      flags |= flag;
    }
    int opened = bytes.length <= LIMIT ? Kernel.open(Linux.AT_FDCWD, location, flags) : -1;
    if (opened < 0) {
      return false;
    }
    try (Descriptor file = new Descriptor(opened)) {
      if (Kernel.kind(opened) != EntryKind.FILE) {
        return false;
      }
      for (int written = 0; written < bytes.length; ) {
        written += transferred(Kernel.write(opened, ByteBuffer.wrap(bytes).position(written)));
      }
      int closed = Kernel.close(file.release()); // a network mount reports a full disk only now
      transferred(closed == -Linux.EINTR ? 0 : closed);
      return true;
    }
  }

  /** Writes a file that was just created, and closes it. Returns false if any of that fails. */
  static boolean fill(int descriptor, NewFile file) {
    try (Descriptor opened = new Descriptor(descriptor)) {
      int size = file.content().remaining();
      return (size == 0 || Kernel.write(descriptor, file.content()) == size)
          && Kernel.setModified(descriptor, file.modified()) == 0
          && Kernel.close(opened.release()) == 0;
    }
  }

  /** Throws a plain exception, as the JDK does, since half a write must not be tried again. */
  private static int transferred(int result) throws IOException {
    if (result < 0) {
      throw new IOException(Syscall.describe(-result));
    }
    return result;
  }
}
