package dev.strictpath.internal.formats;

import dev.strictpath.PathRejectedException.Kind;
import dev.strictpath.internal.parse.Refusal;
import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;

/**
 * Checks where a 7z's index is and how large, before Commons Compress reads it. The index is itself
 * compressed, and the library would unpack up to 2 GiB of it into memory.
 */
final class SevenZipHeader {
  private static final int START = 32;
  private static final int PACKED = 0x17;
  private static final int PACK_INFO = 0x06;
  private static final int UNPACK_SIZES = 0x0c;

  private SevenZipHeader() {}

  /** Returns false for an archive without entries. */
  static boolean check(FileWindow file) throws IOException {
    ByteBuffer start = file.fields(0, START);
    long offset = start.getLong(12);
    long size = start.getLong(20);
    if (offset < 0 || size < 0 || size > file.size() - START - offset) {
      throw new EOFException();
    }
    long end = START + offset + size;
    if (!Padding.fills(file.slice(end, file.size() - end))) {
      throw Padding.dataFollows();
    }
    requireSmall(size);
    ByteBuffer index = file.fields(START + offset, (int) Math.min(size, 4096));
    if (size > 0 && index.get() == PACKED) {
      checkPacked(index);
    }
    return size > 0;
  }

  /** Takes only the layout that writers use: one packed stream, through a chain of coders. */
  private static void checkPacked(ByteBuffer index) throws IOException {
    expect(index, PACK_INFO);
    number(index); // the stream's position
    expect(index, 1, 0x09); // one stream, and its size
    number(index);
    if (index.get(index.position()) == 0x0a) { // its CRC
      expect(index, 0x0a, 1);
      index.getInt();
    }
    expect(index, 0, 0x07, 0x0b, 1, 0); // one folder, which is described here
    long coders = number(index);
    for (long i = 0; i < coders; i++) {
      int flags = index.get();
      if ((flags & ~0x2f) != 0) {
        throw unusual();
      }
      skip(index, flags & 0x0f); // the method
      skip(index, (flags & 0x20) != 0 ? number(index) : 0); // its properties
    }
    for (long i = 0; i < 2 * (coders - 1); i++) {
      number(index); // what joins the coders
    }
    expect(index, UNPACK_SIZES);
    for (long i = 0; i < coders; i++) {
      requireSmall(number(index));
    }
  }

  /** The library holds the index several times over. */
  private static void requireSmall(long size) throws Refusal {
    long limit = Decoders.memory() * 1024L / 2;
    if (size < 0 || size > limit) {
      throw new Refusal(
          Kind.QUOTA, "its index is larger than the limit of " + (limit >> 20) + " MiB");
    }
  }

  /** The leading ones of the first byte count the bytes that follow it. */
  private static long number(ByteBuffer index) {
    int first = Byte.toUnsignedInt(index.get());
    long value = 0;
    for (int i = 0; i < Long.BYTES; i++) {
      int mask = 0x80 >> i;
      if ((first & mask) == 0) {
        return value | ((long) (first & (mask - 1)) << (8 * i));
      }
      value |= Byte.toUnsignedLong(index.get()) << (8 * i);
    }
    return value;
  }

  private static void skip(ByteBuffer index, long count) throws IOException {
    if (count < 0 || count > index.remaining()) {
      throw unusual();
    }
    index.position(index.position() + (int) count);
  }

  private static void expect(ByteBuffer index, int... bytes) throws IOException {
    for (int expected : bytes) {
      if (index.get() != expected) {
        throw unusual();
      }
    }
  }

  private static IOException unusual() {
    return new IOException("its index is packed in an unknown way");
  }
}
