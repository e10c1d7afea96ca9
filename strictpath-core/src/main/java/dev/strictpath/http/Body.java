package dev.strictpath.http;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Objects;
import java.util.zip.CRC32C;
import java.util.zip.Checksum;
import org.jspecify.annotations.Nullable;

/**
 * The bytes of a response. The last of them are handed out only once all are known to be of one
 * version, so a client never takes a mixture for a whole response.
 */
final class Body extends InputStream {
  private static final int BUFFER = 64 * 1024;

  /**
   * A stretch of a body.
   *
   * @param text its bytes, or null if they are the file's
   * @param range which of those bytes
   */
  record Part(@Nullable ByteBuffer text, ByteRange range) {
    static Part of(String ascii) {
      return new Part(US_ASCII.encode(ascii), new ByteRange(0, ascii.length()));
    }
  }

  private final Content content;
  private final List<Part> parts;
  private final long length;
  private final Pass sent;
  private @Nullable IOException failure;

  /**
   * Reads the first bytes at once, so that a file that cannot be read fails before a header is
   * sent.
   */
  Body(Content content, List<Part> parts) throws IOException {
    this.content = content;
    this.parts = parts;
    length = lengthOf(parts);
    sent = new Pass();
    advance();
  }

  static long lengthOf(List<Part> parts) {
    long sum = 0;
    for (Part part : parts) {
      sum += part.range.length();
    }
    return sum;
  }

  @Override
  public int read() throws IOException {
    return hasMore() ? sent.chunk.get() & 0xFF : -1;
  }

  @Override
  public int read(byte[] into, int offset, int most) throws IOException {
    Objects.checkFromIndexSize(offset, most, into.length);
    if (most == 0) {
      return 0;
    }
    if (!hasMore()) {
      return -1;
    }
    int count = Math.min(most, sent.chunk.remaining());
    sent.chunk.get(into, offset, count);
    return count;
  }

  @Override
  @SuppressWarnings("ByteBufferBackingArray") // it is allocated here
  public long transferTo(OutputStream out) throws IOException {
    long count = 0;
    while (hasMore()) {
      ByteBuffer chunk = sent.chunk;
      out.write(chunk.array(), chunk.position(), chunk.remaining());
      count += chunk.remaining();
      chunk.position(chunk.limit());
    }
    return count;
  }

  @Override
  public void close() throws IOException {
    content.close();
  }

  private boolean hasMore() throws IOException {
    if (failure != null) {
      throw failure;
    }
    if (!sent.chunk.hasRemaining() && sent.left > 0) {
      try {
        advance();
      } catch (IOException e) {
        failure = e; // or a caller that reads on would get what was held back
        throw e;
      }
    }
    return sent.chunk.hasRemaining();
  }

  private void advance() throws IOException {
    sent.next();
    if (sent.left == 0) {
      if (length > 0) {
        content.requireUnchanged(this::readsTheSame);
      }
      content.close();
    }
  }

  private boolean readsTheSame() throws IOException {
    Pass again = new Pass();
    while (again.left > 0) {
      again.next();
    }
    return again.sum.getValue() == sent.sum.getValue();
  }

  /** One reading of all the parts. */
  private final class Pass {
    final ByteBuffer chunk = ByteBuffer.allocate((int) Math.min(length, BUFFER));
    final Checksum sum = new CRC32C();
    long left = length;
    private int index;
    private long done;

    /** The last chunk is never short, since a server's error page could then take its place. */
    void next() throws IOException {
      int size = left <= BUFFER ? (int) left : BUFFER / 2;
      chunk.clear();
      while (chunk.position() < size) {
        Part part = parts.get(index);
        int count = (int) Math.min(size - chunk.position(), part.range.length() - done);
        chunk.limit(chunk.position() + count);
        if (part.text != null) {
          chunk.put(part.text.slice((int) done, count));
        } else {
          content.read(part.range.start() + done, chunk);
        }
        done += count;
        if (done == part.range.length()) {
          index++;
          done = 0;
        }
      }
      sum.update(chunk.flip());
      chunk.rewind();
      left -= size;
    }
  }
}
