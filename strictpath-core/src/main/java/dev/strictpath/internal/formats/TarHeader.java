package dev.strictpath.internal.formats;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.math.BigInteger;
import java.util.Arrays;

/** The fields of one header block, in the v7, ustar and GNU layouts. */
final class TarHeader {
  static final int BLOCK = 512;

  private static final int CHECKSUM = 148;

  private final byte[] block;

  TarHeader(byte[] block) {
    this.block = block;
  }

  /** Tells whether the checksum is right. Some old writers summed the bytes as signed. */
  boolean isValid() {
    if (block.length < BLOCK) {
      return false;
    }
    int signed = 0;
    int unsigned = 0;
    for (int i = 0; i < BLOCK; i++) {
      byte value = i >= CHECKSUM && i < CHECKSUM + 8 ? (byte) ' ' : block[i];
      signed += value;
      unsigned += value & 0xFF;
    }
    try {
      long stated = number(CHECKSUM, 8);
      return stated == unsigned || stated == signed;
    } catch (IOException notANumber) {
      return false;
    }
  }

  /** Returns the name's bytes. Only ustar has a prefix: GNU keeps times in that place. */
  String name() {
    String prefix = text(257, 6).equals("ustar") ? text(345, 155) : "";
    return prefix.isEmpty() ? text(0, 100) : prefix + "/" + text(0, 100);
  }

  String link() {
    return text(157, 100);
  }

  char type() {
    return (char) (block[156] & 0xFF);
  }

  int mode() throws IOException {
    return (int) number(100, 8) & 0777;
  }

  long size() throws IOException {
    long size = number(124, 12);
    if (size < 0) {
      throw new IOException("a header has a negative size");
    }
    return size;
  }

  long seconds() throws IOException {
    return number(136, 12);
  }

  boolean isSet(int offset) {
    return block[offset] != 0;
  }

  /** Reads octal digits, or the two's complement that GNU marks with the first bit. */
  long number(int offset, int length) throws IOException {
    int end = offset + length;
    if (block[offset] < 0) {
      byte[] bytes = Arrays.copyOfRange(block, offset, end);
      bytes[0] = (byte) ((byte) (bytes[0] << 1) >> 1);
      BigInteger value = new BigInteger(bytes);
      if (value.bitLength() >= Long.SIZE) {
        throw new IOException("a header has a number that is too large");
      }
      return value.longValue();
    }
    int at = offset;
    while (at < end && block[at] == ' ') {
      at++;
    }
    long value = 0;
    for (; at < end && block[at] != 0 && block[at] != ' '; at++) {
      if (block[at] < '0' || block[at] > '7') {
        throw new IOException("a header has a field that is not a number");
      }
      value = value * 8 + block[at] - '0';
    }
    return value;
  }

  private String text(int offset, int length) {
    return text(block, offset, length);
  }

  /** Returns the bytes before the first NUL, one in each character. */
  static String text(byte[] bytes, int offset, int length) {
    int end = offset;
    while (end < offset + length && bytes[end] != 0) {
      end++;
    }
    return new String(bytes, offset, end - offset, ISO_8859_1);
  }
}
