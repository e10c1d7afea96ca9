package dev.strictpath.internal.formats;

import dev.strictpath.PathRejectedException.Kind;
import dev.strictpath.internal.parse.Refusal;
import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/**
 * A zip's central directory. It is checked whole before the first entry is handed out, and then
 * read again one record at a time, so it is never in memory.
 */
final class ZipIndex {
  private static final int END_RECORD = 22;
  private static final int LOCATOR = 20;
  private static final int END_RECORD_64 = 56;
  private static final int LONGEST_TAIL = END_RECORD + 0xFFFF; // with its comment

  private final FileWindow file;

  /** The length of what was put before the zip without its offsets being adjusted. */
  private final long prefix;

  private long position;
  private long left;
  private double work;

  private ZipIndex(FileWindow file, long prefix, long position) {
    this.file = file;
    this.prefix = prefix;
    this.position = position;
  }

  static ZipIndex open(FileWindow file, long maxEntries) throws IOException {
    long start = Math.max(0, file.size() - LONGEST_TAIL);
    String tail = file.text(start, LONGEST_TAIL);
    // A comment can hold the signature too, so the last one need not be the end record.
    for (int at = tail.length() - END_RECORD; (at = tail.lastIndexOf("PK\5\6", at)) >= 0; at--) {
      ZipIndex index = endingAt(file, start + at, maxEntries);
      if (index != null) {
        return index;
      }
    }
    throw startsAsZip(file) ? damaged() : Formats.unrecognised();
  }

  /** Tells whether the end of a zip may be anywhere after {@code position}. */
  static boolean mayEndAfter(FileWindow file, long position) throws IOException {
    return file.text(Math.max(position, file.size() - LONGEST_TAIL), LONGEST_TAIL)
        .contains("PK\5\6");
  }

  /** Returns the next record, or null after the last. */
  @Nullable ZipRecord next() throws IOException {
    if (left == 0) {
      return null;
    }
    ZipRecord record = ZipRecord.read(file, position, prefix);
    position += record.length();
    left--;
    return record;
  }

  /** Returns the stated bytes of all entries, and one more for each. */
  double work() {
    return work;
  }

  /** Returns null if no index leads up to {@code end}. */
  private static @Nullable ZipIndex endingAt(FileWindow file, long end, long maxEntries)
      throws IOException {
    ByteBuffer record = file.fields(end, END_RECORD);
    long disk = Short.toUnsignedLong(record.getShort(4));
    long count = Short.toUnsignedLong(record.getShort(10));
    long size = Integer.toUnsignedLong(record.getInt(12));
    long offset = Integer.toUnsignedLong(record.getInt(16));
    long indexEnd = end;
    if (file.text(end - LOCATOR, 4).equals("PK\6\7")) {
      // The locator's own offset is wrong behind a prefix, so the usual place is tried first.
      indexEnd = end - LOCATOR - END_RECORD_64;
      if (!file.text(indexEnd, 4).equals("PK\6\6")) {
        indexEnd = file.fields(end - LOCATOR, LOCATOR).getLong(8);
      }
      if (indexEnd > end - END_RECORD_64 || !file.text(indexEnd, 4).equals("PK\6\6")) {
        return null;
      }
      ByteBuffer wide = file.fields(indexEnd, END_RECORD_64);
      disk = wide.getInt(16);
      count = wide.getLong(32);
      size = wide.getLong(40);
      offset = wide.getLong(48);
    }
    if (size < 0 || offset < 0 || size > indexEnd || offset > indexEnd) {
      return null;
    }
    long prefix = Math.max(0, indexEnd - size - offset);
    if ((size != 0 || count != 0) && !file.text(prefix + offset, 4).equals("PK\1\2")) {
      return null;
    }
    if (disk != 0 && size != 0) {
      throw new MalformedArchive(
          null, "extract: it is one part of a split zip, which is not supported");
    }
    // What is left of a truncated zip can end in a jar that was stored in it.
    if ((prefix > 0 && startsAsZip(file)) || (size == 0 && offset + prefix > 0 && prefix == 0)) {
      throw damaged();
    }
    ZipIndex index = new ZipIndex(file, prefix, prefix + offset);
    index.survey(count, indexEnd, maxEntries);
    requireNothingAfter(file, end + END_RECORD + Short.toUnsignedInt(record.getShort(20)));
    return index;
  }

  private void survey(long stated, long end, long maxEntries) throws IOException {
    double stored = 0;
    long at = position;
    try {
      while (at < end && file.fields(at, 4).getInt() == ZipRecord.SIGNATURE) {
        ZipRecord record = ZipRecord.read(file, at, prefix);
        at += record.length();
        stored += record.storedSize();
        work += record.size() + 1.0;
        if (left++ > maxEntries) {
          throw new Refusal(Kind.QUOTA, "its index passes the limit of " + maxEntries + " entries");
        }
      }
    } catch (EOFException e) {
      throw damaged();
    }
    boolean whole = at == end || file.text(at, 4).equals("PK\5\5"); // or a signature follows
    // Some writers let the count wrap. Entries that share their data are a bomb.
    if (!whole || (short) stated != (short) left || stored > file.size()) {
      throw damaged();
    }
  }

  /** A download may gain a line break, and a signed Windows program ends with its certificate. */
  private static void requireNothingAfter(FileWindow file, long end) throws IOException {
    String rest = file.text(end, LONGEST_TAIL);
    boolean program = file.text(0, 2).equals("MZ") && !rest.contains("PK\3\4");
    if (!program && rest.chars().anyMatch(c -> c > ' ')) {
      throw Padding.dataFollows();
    }
  }

  static boolean startsAsZip(FileWindow file) throws IOException {
    return file.text(0, 3).matches("PK[\\x00-\\x07]?");
  }

  private static MalformedArchive damaged() {
    return new MalformedArchive(null, "extract: the archive is truncated, or its index is damaged");
  }
}
