package dev.strictpath.archive;

import dev.strictpath.PathRejectedException;
import dev.strictpath.PathRejectedException.Kind;
import dev.strictpath.internal.formats.ArchiveReader;
import dev.strictpath.internal.formats.HeapShare;
import dev.strictpath.internal.formats.Member;

/** Counts what an extraction really does against its limits, and reports its progress. */
final class Budget {
  private static final long SMALLEST_ARCHIVE = 512 * 1024;

  /** Names are kept for the report and for undoing, so long ones use up more of the entry limit. */
  private static final int CHARACTERS_PER_ENTRY = 256;

  private final ExtractOptions.Values limits;
  private final ArchiveReader source;
  private final HeapShare heap;
  private String entry = "";
  private long begun;
  private long entries;
  private long characters;
  private long bytes;

  Budget(ExtractOptions options, ArchiveReader source, HeapShare heap) {
    this.heap = heap;
    limits = options.values;
    this.source = source;
  }

  void begin(Member member) throws PathRejectedException {
    entry = member.name();
    begun++;
    // Of a file only the name is kept, and of any other entry the member and its time as well.
    heap.add(
        HeapShare.sizeOf(entry)
            + (member.type() == Member.Form.FILE ? 0 : 80 + HeapShare.sizeOf(member.link())));
    addEntry(entry.length() + member.link().length());
    report();
  }

  void addEntry(int nameLength) throws PathRejectedException {
    characters += nameLength;
    if (++entries > limits.maxEntries
        || (characters - (1 << 20)) / CHARACTERS_PER_ENTRY > limits.maxEntries) {
      throw passed(limits.maxEntries + " entries");
    }
    if (heap.isExceeded()) {
      throw new PathRejectedException(
          Kind.QUOTA,
          entry,
          "after " + entries + " entries, it needs more than the " + HeapShare.limit());
    }
  }

  void addBytes(long count) throws PathRejectedException {
    if (count > limits.maxBytes - bytes) {
      throw passed(limits.maxBytes + " bytes");
    }
    bytes += count;
    if (bytes > (double) limits.maxRatio * Math.max(source.size(), SMALLEST_ARCHIVE)) {
      throw passed(limits.maxRatio + " times the archive's size");
    }
    report();
  }

  long bytes() {
    return bytes;
  }

  void report() {
    limits.progress.accept(new ExtractProgress(entry, begun, bytes, source.fraction()));
  }

  private PathRejectedException passed(String limit) {
    return new PathRejectedException(Kind.QUOTA, entry, "it would pass the limit of " + limit);
  }
}
