package dev.strictpath.internal.formats;

import dev.strictpath.PathRejectedException.Kind;
import dev.strictpath.internal.parse.Refusal;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import org.jspecify.annotations.Nullable;

/**
 * A tar as blocks. As a stream it is the stored content of the current entry. It bounds the
 * extended headers, which no limit on entries or bytes counts.
 */
final class TarInput extends BlockInput {
  /** An incremental archive lists a whole directory in one extended header. */
  private static final int MAX_EXTENSION = 16 << 20;

  private static final int USUAL_EXTENSION = 16 * 1024;

  private final InputStream in;
  private final byte[] block = new byte[TarHeader.BLOCK];
  private long allowance = 64 << 20;
  private long left;
  private int padding;

  TarInput(InputStream in) {
    this.in = in;
  }

  /**
   * Returns the next header, which is good until the next call. Null is the end: a block of zeros,
   * or nothing where a header would start.
   */
  @Nullable TarHeader readHeader() throws IOException {
    in.skipNBytes(left);
    readFully(block, padding);
    expect(0);
    int count = in.readNBytes(block, 0, block.length);
    if (Padding.isZero(block, count)) {
      return null;
    }
    if (count < block.length) {
      throw new EOFException();
    }
    TarHeader header = new TarHeader(block);
    if (!header.isValid()) {
      throw new IOException("a header has a bad checksum");
    }
    return header;
  }

  /** Reads the content of an extended header. */
  byte[] readExtension(long size) throws IOException {
    if (size > MAX_EXTENSION) {
      throw new Refusal(Kind.QUOTA, "an entry's header is larger than 16 MiB");
    }
    spend(size + TarHeader.BLOCK);
    byte[] content = new byte[(int) size];
    readFully(content, content.length);
    padding = paddingOf(size);
    return content;
  }

  /** Reads a block of the entry's content that is in truth a header. */
  byte[] readLeadingBlock() throws IOException {
    spend(TarHeader.BLOCK);
    byte[] content = readNBytes(TarHeader.BLOCK);
    if (content.length < TarHeader.BLOCK) {
      throw new IOException("the map of a sparse file is longer than its entry");
    }
    return content;
  }

  /** Starts an entry with this many stored bytes. */
  void begin(long size) {
    allowance += USUAL_EXTENSION;
    expect(size);
  }

  long left() {
    return left;
  }

  @Override
  public int read(byte[] bytes, int offset, int length) throws IOException {
    if (left == 0) {
      return length == 0 ? 0 : -1;
    }
    int count = in.read(bytes, offset, (int) Math.min(length, left));
    if (count < 0) {
      throw new EOFException();
    }
    left -= count;
    return count;
  }

  static Refusal tooLarge() {
    return new Refusal(Kind.QUOTA, "its extended headers are too large");
  }

  private void expect(long size) {
    left = size;
    padding = paddingOf(size);
  }

  private void spend(long bytes) throws Refusal {
    allowance -= bytes;
    if (allowance < 0) {
      throw tooLarge();
    }
  }

  private void readFully(byte[] bytes, int length) throws IOException {
    if (in.readNBytes(bytes, 0, length) < length) {
      throw new EOFException();
    }
  }

  private static int paddingOf(long size) {
    return (int) (-size & (TarHeader.BLOCK - 1));
  }
}
