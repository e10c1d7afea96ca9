package dev.strictpath.internal.formats;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.zip.CRC32;

/** An entry's content, which ends only if it has the size and the CRC that the index states. */
final class CheckedContent {
  private static final int MAX_LINK = 4096;

  private final String name;
  private final InputStream in;
  private final long size;
  private final long expected;
  private final CRC32 crc = new CRC32();
  private long length;

  /** An {@code expected} of -1 means that the index has no CRC. */
  CheckedContent(String name, InputStream in, long size, long expected) {
    this.name = name;
    this.in = in;
    this.size = size;
    this.expected = expected;
  }

  static CheckedContent none() {
    return new CheckedContent("", InputStream.nullInputStream(), 0, -1);
  }

  int read(byte[] buffer, int offset) throws IOException {
    int count = ArchiveReader.parse(name, () -> in.read(buffer, offset, buffer.length - offset));
    if (count > 0) {
      crc.update(buffer, offset, count);
      length += count;
    }
    if (length > size
        || (count < 0 && (length != size || (expected >= 0 && crc.getValue() != expected)))) {
      throw new MalformedArchive(
          name, "extract: the archive is damaged (the checksum or size is wrong)");
    }
    return count;
  }

  /** Returns the bytes read so far. */
  long length() {
    return length;
  }

  byte[] readLinkTarget() throws IOException {
    ByteArrayOutputStream target = new ByteArrayOutputStream();
    byte[] buffer = new byte[MAX_LINK];
    for (int count; (count = read(buffer, 0)) >= 0; ) {
      target.write(buffer, 0, count);
      if (target.size() > MAX_LINK) {
        throw new MalformedArchive(name, "extract: the link's target is too long");
      }
    }
    return target.toByteArray();
  }

  void close() throws IOException {
    in.close();
  }
}
