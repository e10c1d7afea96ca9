package dev.strictpath.internal.formats;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;

/**
 * The bytes of a tar, which is written in whole records of many blocks. Some writers do not clear
 * the rest of the last record. That padding has to be told from a second archive, or from the rest
 * of a damaged one, which would be lost.
 */
final class TarRecords extends BlockInput {
  private static final int USUAL_RECORD = 20 * TarHeader.BLOCK;
  private static final int LARGEST_RECORD = 256 * TarHeader.BLOCK;

  private final InputStream in;

  /** The latest bytes, each at its position modulo the length. */
  private final byte[] recent = new byte[LARGEST_RECORD];

  private long position;

  TarRecords(InputStream in) {
    this.in = in;
  }

  @Override
  public int read(byte[] bytes, int offset, int length) throws IOException {
    int count = in.read(bytes, offset, length);
    for (int done = 0, step; done < count; done += step, position += step) {
      step = Math.min(count - done, recent.length - slot(position));
      System.arraycopy(bytes, offset + done, recent, slot(position), step);
    }
    return count;
  }

  /** Reads all that follows the first block of zeros, and tells whether it is only padding. */
  boolean restIsPadding() throws IOException {
    byte[] rest = in.readNBytes(LARGEST_RECORD);
    int start = 0;
    int end = rest.length;
    while (start < end && rest[start] == 0) {
      start++;
    }
    while (start < end && rest[end - 1] == 0) {
      end--;
    }
    return (start == end || fillsUsualRecord(rest, start, end) || repeatsRecord(rest, start, end))
        && Padding.fills(in);
  }

  /** After both blocks of zeros, anything will do that is not another archive. */
  private boolean fillsUsualRecord(byte[] rest, int start, int end) {
    for (int at = 0; at < end; at += TarHeader.BLOCK) {
      if (new TarHeader(Arrays.copyOfRange(rest, at, at + TarHeader.BLOCK)).isValid()) {
        return false;
      }
    }
    String head = new String(rest, start, rest.length - start, ISO_8859_1);
    return start >= TarHeader.BLOCK
        && Compression.of(head).isEmpty()
        && !head.startsWith("PK\3\4")
        && end <= room(USUAL_RECORD)
        && rest.length >= room(USUAL_RECORD);
  }

  /** What is left of the record before, whatever its size, can hold headers. */
  private boolean repeatsRecord(byte[] rest, int start, int end) {
    long largest = Math.min(position, LARGEST_RECORD);
    for (int size = TarHeader.BLOCK; size <= largest; size += TarHeader.BLOCK) {
      if (end <= room(size) && rest.length >= room(size)) {
        int at = start;
        while (at < end && rest[at] == recent[slot(position + at - size)]) {
          at++;
        }
        if (at == end) {
          return true;
        }
      }
    }
    return false;
  }

  /** Returns the bytes that are left in the current record, if records have this size. */
  private int room(int size) {
    return Math.floorMod(-position, size);
  }

  private static int slot(long position) {
    return (int) (position % LARGEST_RECORD);
  }
}
