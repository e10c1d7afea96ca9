package dev.strictpath.internal.formats;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.strictpath.internal.ops.Interrupts;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.SeekableByteChannel;

/** Reads a file at any position, through a buffer of its own. It never closes the file. */
final class FileWindow {
  private final SeekableByteChannel file;
  private final long size;
  private final ByteBuffer window = ByteBuffer.allocate(32 * 1024).limit(0);
  private long start;

  FileWindow(SeekableByteChannel file) throws IOException {
    this.file = file;
    size = file.size();
  }

  long size() {
    return size;
  }

  /** Returns exactly these bytes, to be read as little-endian numbers. */
  ByteBuffer fields(long position, int length) throws IOException {
    byte[] bytes = new byte[length];
    for (int done = 0; done < length; ) {
      done += read(position + done, bytes, done, length - done);
    }
    return ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
  }

  /** Returns as many of these bytes as the file has, one in each character. */
  String text(long position, int length) throws IOException {
    int present = position < 0 ? 0 : (int) Math.max(0, Math.min(length, size - position));
    return new String(fields(position, present).array(), ISO_8859_1);
  }

  /** Returns a stream of exactly these bytes. */
  InputStream slice(long position, long length) {
    return new BlockInput() {
      private long done;

      @Override
      public int read(byte[] bytes, int offset, int room) throws IOException {
        if (done >= length) {
          return -1;
        }
        int count =
            FileWindow.this.read(
                position + done, bytes, offset, (int) Math.min(room, length - done));
        done += count;
        return count;
      }
    };
  }

  private int read(long position, byte[] bytes, int offset, int length) throws IOException {
    if (position < 0 || position >= size) {
      throw new EOFException();
    }
    if (position < start || position >= start + window.limit()) {
      start = position;
      Interrupts.deferred(() -> file.position(position).read(window.clear()));
      if (window.flip().limit() == 0) {
        throw new EOFException();
      }
    }
    int at = (int) (position - start);
    int count = Math.min(length, window.limit() - at);
    System.arraycopy(window.array(), at, bytes, offset, count);
    return count;
  }
}
