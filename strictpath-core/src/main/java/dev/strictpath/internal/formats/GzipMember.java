package dev.strictpath.internal.formats;

import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.util.zip.CRC32;
import java.util.zip.DataFormatException;
import java.util.zip.Deflater;
import java.util.zip.Inflater;

/**
 * Reads one gzip member (RFC 1952), and no byte after it. The JDK's reader hides what follows a
 * member, and that of Commons Compress refuses an extra field that is free text, as Helm writes.
 */
final class GzipMember extends BlockInput {
  private static final int HEADER_CRC = 2;
  private static final int EXTRA = 4;
  private static final int NAME = 8;
  private static final int COMMENT = 16;
  private static final int RESERVED = 0xE0;

  private final InputStream in;
  private final CRC32 crc = new CRC32();
  private final byte[] buffer = new byte[8192];
  private final Inflater inflater;
  private int filled;
  private boolean ended;

  /** {@code in} must support marks. */
  GzipMember(InputStream in) throws IOException {
    this.in = in;
    readHeader();
    crc.reset();
    inflater = new Inflater(true);
  }

  @Override
  public int read(byte[] bytes, int offset, int length) throws IOException {
    while (length > 0 && !ended) {
      int count = inflate(bytes, offset, length);
      if (count > 0) {
        crc.update(bytes, offset, count);
        return count;
      } else if (inflater.finished()) {
        readTrailer();
      } else if (inflater.needsInput()) {
        fill();
      }
    }
    return ended ? -1 : 0;
  }

  @Override
  public void close() {
    inflater.end();
  }

  private void readHeader() throws IOException {
    number(2); // the signature
    long method = number(1);
    long flags = number(1);
    if (method != Deflater.DEFLATED || (flags & RESERVED) != 0) {
      throw new IOException("the gzip header has an unknown method or flag");
    }
    number(6); // the time, the level and the system
    for (long left = (flags & EXTRA) != 0 ? number(2) : 0; left > 0; left--) {
      number(1);
    }
    for (int texts = Long.bitCount(flags & (NAME | COMMENT)); texts > 0; ) {
      texts -= number(1) == 0 ? 1 : 0;
    }
    long expected = crc.getValue() & 0xFFFF;
    if ((flags & HEADER_CRC) != 0 && number(2) != expected) {
      throw new IOException("the gzip header has a bad checksum");
    }
  }

  private void readTrailer() throws IOException {
    in.reset();
    in.skipNBytes(filled - inflater.getRemaining());
    long expected = crc.getValue();
    if (number(4) != expected || number(4) != (inflater.getBytesWritten() & 0xFFFFFFFFL)) {
      throw new IOException("the gzip checksum or size is wrong");
    }
    ended = true;
  }

  private int inflate(byte[] bytes, int offset, int length) throws IOException {
    try {
      return inflater.inflate(bytes, offset, length);
    } catch (DataFormatException e) {
      throw new IOException(e.getMessage(), e);
    }
  }

  private void fill() throws IOException {
    in.mark(buffer.length);
    filled = in.read(buffer);
    if (filled < 0) {
      throw new EOFException();
    }
    inflater.setInput(buffer, 0, filled);
  }

  /** Reads a little-endian number, and adds its bytes to the checksum. */
  private long number(int bytes) throws IOException {
    long value = 0;
    for (int i = 0; i < bytes; i++) {
      int next = in.read();
      if (next < 0) {
        throw new EOFException();
      }
      crc.update(next);
      value |= (long) next << (8 * i);
    }
    return value;
  }
}
