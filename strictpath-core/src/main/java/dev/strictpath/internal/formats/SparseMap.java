package dev.strictpath.internal.formats;

import dev.strictpath.PathRejectedException.Kind;
import dev.strictpath.internal.parse.Refusal;
import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;

/** Where the stored bytes of a sparse file belong. The rest of the file is zeros. */
final class SparseMap {
  private static final int MAX_FRAGMENTS = 1 << 20;
  private static final int GNU_FRAGMENT = 24;

  private final long size;

  /** The start and the end of each fragment in turn, which never go down. */
  private long[] edges = new long[8];

  private int count;
  private long stored;

  private SparseMap(long size) {
    this.size = size;
  }

  /** Reads GNU's own format: four fragments in the header, and 21 in each further block. */
  static SparseMap gnu(TarHeader header, TarInput in) throws IOException {
    SparseMap map = new SparseMap(header.number(483, 12));
    for (boolean more = map.addAll(header, 386, 4); more; ) {
      more = map.addAll(new TarHeader(in.readExtension(TarHeader.BLOCK)), 0, 21);
    }
    return map;
  }

  /** Reads the pax formats 0.0 and 0.1. */
  static SparseMap listed(long size, String numbers) throws IOException {
    SparseMap map = new SparseMap(size);
    for (int at = 0; at < numbers.length(); ) {
      int middle = numbers.indexOf(',', at);
      int end = numbers.indexOf(',', middle + 1);
      if (end < 0) {
        throw malformed();
      }
      map.add(
          PaxRecords.number(numbers.substring(at, middle)),
          PaxRecords.number(numbers.substring(middle + 1, end)));
      at = end + 1;
    }
    return map;
  }

  /** Reads the pax format 1.0, whose map fills the first blocks of the content. */
  static SparseMap leading(long size, TarInput in) throws IOException {
    SparseMap map = new SparseMap(size);
    Lines lines = new Lines(in);
    for (long left = lines.next(); left > 0; left--) {
      map.add(lines.next(), lines.next());
    }
    return map;
  }

  /** Returns the whole file, given its {@code length} stored bytes. */
  InputStream expand(InputStream data, long length) throws IOException {
    if (length != stored || size < 0) {
      throw malformed();
    }
    return new BlockInput() {
      private long position;
      private int next;

      @Override
      public int read(byte[] bytes, int offset, int room) throws IOException {
        while (next < count && edges[next] == position) {
          next++;
        }
        if (position == size) {
          return -1;
        }
        int step = (int) Math.min(room, (next < count ? edges[next] : size) - position);
        if (next % 2 == 0) {
          Arrays.fill(bytes, offset, offset + step, (byte) 0);
        } else {
          data.readNBytes(bytes, offset, step); // it throws at an early end
        }
        position += step;
        return step;
      }
    };
  }

  /** Returns whether another block follows. */
  private boolean addAll(TarHeader block, int start, int slots) throws IOException {
    int end = start + slots * GNU_FRAGMENT;
    for (int at = start; at < end && block.isSet(at + 12); at += GNU_FRAGMENT) {
      add(block.number(at, 12), block.number(at + 12, 12));
    }
    return block.isSet(end);
  }

  private void add(long offset, long length) throws IOException {
    if (offset < (count == 0 ? 0 : edges[count - 1]) || length < 0 || length > size - offset) {
      throw malformed();
    }
    if (count == 2 * MAX_FRAGMENTS) {
      throw new Refusal(Kind.QUOTA, "a sparse file has more than 1,048,576 fragments");
    }
    if (count == edges.length) {
      edges = Arrays.copyOf(edges, 2 * count);
    }
    edges[count++] = offset;
    edges[count++] = offset + length;
    stored += length;
  }

  private static IOException malformed() {
    return new IOException("the map of a sparse file does not match its content");
  }

  /** Numbers on lines of their own, read in whole blocks. */
  private static final class Lines {
    private final TarInput in;
    private byte[] block = {};
    private int at;

    Lines(TarInput in) {
      this.in = in;
    }

    long next() throws IOException {
      StringBuilder digits = new StringBuilder();
      while (digits.length() <= 20) {
        if (at == block.length) {
          block = in.readLeadingBlock();
          at = 0;
        }
        char next = (char) block[at++];
        if (next == '\n') {
          return PaxRecords.number(digits.toString());
        }
        digits.append(next);
      }
      throw malformed();
    }
  }
}
