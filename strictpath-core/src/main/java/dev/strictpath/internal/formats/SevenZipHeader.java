package dev.strictpath.internal.formats;

import dev.strictpath.PathRejectedException.Kind;
import dev.strictpath.internal.parse.Refusal;
import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.zip.CRC32;

/**
 * Checks where a 7z's index is and how large, before Commons Compress reads it. The index is itself
 * compressed, and the library would unpack up to 2 GiB of it into memory.
 */
final class SevenZipHeader {
  private static final String SIGNATURE = "7z\u00bc\u00af'\u001c";
  private static final int LARGEST_PROGRAM = 8 << 20;
  private static final int STEP = 64 * 1024;
  private static final int START = 32;
  private static final int PACKED = 0x17;
  private static final int PACK_INFO = 0x06;
  private static final int UNPACK_SIZES = 0x0c;

  private SevenZipHeader() {}

  /**
   * Returns where the 7z in this file starts, or -1 if it is none. A self-extracting 7z follows a
   * program, which may hold the signature as well, though not with the right checksum.
   */
  static long find(FileWindow file) throws IOException {
    if (file.text(0, SIGNATURE.length()).equals(SIGNATURE)) {
      return 0;
    }
    long searched = ZipIndex.startsAsZip(file) ? 0 : Math.min(file.size(), LARGEST_PROGRAM);
    for (long from = 0; from < searched; from += STEP) {
      String text = file.text(from, STEP + START);
      for (int at = 0;
          (at = text.indexOf(SIGNATURE, at)) >= 0 && at + START <= text.length();
          at++) {
        ByteBuffer start = file.fields(from + at, START);
        CRC32 crc = new CRC32();
        crc.update(start.slice(12, START - 12));
        if (start.getInt(8) == (int) crc.getValue()) {
          // A zip behind a program may store a 7z, and then it ends later.
          long end = from + at + START + start.getLong(12) + start.getLong(20);
          return ZipIndex.mayEndAfter(file, end > file.size() ? 0 : end) ? -1 : from + at;
        }
      }
    }
    return -1;
  }

  /** Returns false for an archive without entries. */
  static boolean check(FileWindow file, long from, HeapShare heap) throws IOException {
    ByteBuffer start = file.fields(from, START);
    long offset = start.getLong(12);
    long size = start.getLong(20);
    if (offset < 0 || size < 0 || size > file.size() - from - START - offset) {
      throw new EOFException();
    }
    long end = from + START + offset + size;
    if (!isCertificate(file, end) && !Padding.fills(file.slice(end, file.size() - end))) {
      throw Padding.dataFollows();
    }
    reserve(size, heap);
    ByteBuffer index = file.fields(end - size, (int) Math.min(size, 4096));
    if (size > 0 && index.get() == PACKED) {
      checkPacked(index, heap);
    }
    return size > 0;
  }

  /** Returns the refusal of an index that does not fit in memory. */
  static Refusal tooLarge() {
    return new Refusal(Kind.QUOTA, "its index is too large for the " + HeapShare.limit());
  }

  /** A signed Windows program ends with its certificate. */
  private static boolean isCertificate(FileWindow file, long start) throws IOException {
    return file.text(0, 2).equals("MZ")
        && file.size() - start <= STEP
        && !file.text(start, STEP).contains(SIGNATURE);
  }

  /** Takes only the layout that writers use: one packed stream, through a chain of coders. */
  private static void checkPacked(ByteBuffer index, HeapShare heap) throws IOException {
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
      reserve(number(index), heap);
    }
  }

  /** The library makes objects of the index that take about four times its size. */
  private static void reserve(long size, HeapShare heap) throws Refusal {
    if (size < 0 || size > Integer.MAX_VALUE) {
      throw tooLarge();
    }
    heap.add(4 * size);
    if (heap.isExceeded()) {
      throw tooLarge();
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
