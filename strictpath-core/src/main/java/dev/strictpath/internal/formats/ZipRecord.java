package dev.strictpath.internal.formats;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import org.jspecify.annotations.Nullable;

/** One record of a zip's central directory, as section 4.3.12 of the APPNOTE lays it out. */
final class ZipRecord {
  static final int SIGNATURE = 0x02014b50;

  private static final int FIXED = 46;
  private static final long IN_ZIP64 = 0xFFFFFFFFL;
  private static final int ZIP64 = 0x0001;

  private static final int UNIX = 3;

  private final ByteBuffer fixed;
  private final byte[] name;
  private final ByteBuffer extras;
  private final long size;
  private final long storedSize;
  private final long offset;

  private ZipRecord(ByteBuffer fixed, byte[] name, ByteBuffer extras, long prefix)
      throws IOException {
    this.fixed = fixed;
    this.name = name;
    this.extras = extras;
    ByteBuffer wide = extra(extras, ZIP64);
    size = widened(fixed.getInt(24), wide);
    storedSize = widened(fixed.getInt(20), wide);
    offset = prefix + widened(fixed.getInt(42), wide);
  }

  static ZipRecord read(FileWindow file, long position, long prefix) throws IOException {
    ByteBuffer fixed = file.fields(position, FIXED);
    byte[] name = file.fields(position + FIXED, fixed.getChar(28)).array();
    return new ZipRecord(
        fixed, name, file.fields(position + FIXED + name.length, fixed.getChar(30)), prefix);
  }

  /** Returns the content of one of the extra fields, or null. */
  static @Nullable ByteBuffer extra(ByteBuffer extras, int id) {
    for (int at = 0; at + 4 <= extras.limit(); at += 4 + extras.getChar(at + 2)) {
      int length = extras.getChar(at + 2);
      if (extras.getChar(at) == id && at + 4 + length <= extras.limit()) {
        return extras.slice(at + 4, length).order(ByteOrder.LITTLE_ENDIAN);
      }
    }
    return null;
  }

  /** Returns the bytes that this record takes in the index. */
  int length() {
    return FIXED + name.length + extras.limit() + fixed.getChar(32);
  }

  /** Returns the name's bytes, one in each character. */
  String storedName() {
    return new String(name, ISO_8859_1);
  }

  /** Returns the name's bytes if the archive says that they are UTF-8, or has such a copy. */
  @Nullable String unicodeName(ByteBuffer localExtras) {
    if ((fixed.getChar(8) & 0x800) != 0) {
      return storedName();
    }
    String copy = ZipNames.unicodeCopy(storedName(), extras);
    return copy != null ? copy : ZipNames.unicodeCopy(storedName(), localExtras);
  }

  /**
   * Tells whether the DOS attributes say so, and neither content nor a Unix mode says otherwise.
   */
  boolean isMarkedAsDirectory() {
    return (fixed.get(38) & 0x10) != 0 && size == 0 && (unixMode() & 0170000) == 0;
  }

  boolean isFromUnix() {
    return fixed.get(5) == UNIX;
  }

  /** Returns the type and the permissions, or 0. */
  int unixMode() {
    return isFromUnix() ? fixed.getChar(40) : 0;
  }

  boolean isEncrypted() {
    return (fixed.getChar(8) & 1) != 0;
  }

  boolean hasLzmaMarker() {
    return (fixed.getChar(8) & 2) != 0;
  }

  int method() {
    return fixed.getChar(10);
  }

  int dosTime() {
    return fixed.getInt(12);
  }

  long crc() {
    return Integer.toUnsignedLong(fixed.getInt(16));
  }

  ByteBuffer extras() {
    return extras;
  }

  long size() {
    return size;
  }

  long storedSize() {
    return storedSize;
  }

  /** Returns where the entry's own header is in the file. */
  long offset() {
    return offset;
  }

  private static long widened(int field, @Nullable ByteBuffer wide) throws IOException {
    long value = Integer.toUnsignedLong(field);
    if (value == IN_ZIP64 && wide != null && wide.remaining() >= Long.BYTES) {
      value = wide.getLong();
    }
    if (value < 0) {
      throw new IOException("a record of the index has a negative number");
    }
    return value;
  }
}
