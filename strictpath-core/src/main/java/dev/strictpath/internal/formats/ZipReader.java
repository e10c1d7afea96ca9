package dev.strictpath.internal.formats;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.channels.SeekableByteChannel;
import java.nio.charset.Charset;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.zip.Inflater;
import java.util.zip.InflaterInputStream;
import org.apache.commons.compress.archivers.zip.ZipArchiveInputStream;
import org.apache.commons.compress.compressors.deflate64.Deflate64CompressorInputStream;
import org.jspecify.annotations.Nullable;

/**
 * Reads a zip by its central directory. The reader of Commons Compress cannot find a zip64 behind a
 * prefix or cap a decoder's memory, and on small files takes longer than writing them does.
 */
final class ZipReader implements ArchiveReader {
  private static final int LOCAL_SIGNATURE = 0x04034b50;
  private static final int LOCAL_HEADER = 30;

  private final FileWindow file;
  private final ZipIndex index;

  private final NameDecoder names;
  private final ZipNames twinNames;
  private final Decoders decoders = new Decoders();
  private final Inflater inflater;
  private CheckedContent content = CheckedContent.none();
  private long headerBytes;
  private double work;

  ZipReader(SeekableByteChannel channel, ReadOptions options) throws IOException {

    file = new FileWindow(channel);
    index =
        ArchiveReader.parse(
            null, () -> ZipIndex.open(new FileWindow(channel), options.maxEntries()));
    // The format says CP437, but the zip tools of Linux and macOS write UTF-8 without saying so.
    names = new NameDecoder(options.charset(), Charset.forName("IBM437"), options.heap());
    twinNames = new ZipNames(options.heap());
    inflater = new Inflater(true);
  }

  @Override
  public @Nullable Member next() throws IOException {
    work += content.length();
    content.close();
    content = CheckedContent.none();
    ZipRecord record =
        ArchiveReader.parse(null, () -> Optional.ofNullable(index.next())).orElse(null);
    if (record == null) {
      return null;
    }
    work++;
    return ArchiveReader.parse(names.decode(record.storedName(), false), () -> entry(record));
  }

  @Override
  public int read(byte[] buffer, int offset) throws IOException {
    return content.read(buffer, offset);
  }

  @Override
  public long size() {
    return file.size();
  }

  @Override
  public OptionalDouble fraction() {
    return OptionalDouble.of(Math.min(1, (work + content.length()) / index.work()));
  }

  @Override
  public void close() throws IOException {
    try {
      content.close();
    } finally {
      inflater.end();
    }
  }

  private Member entry(ZipRecord record) throws IOException {
    ByteBuffer local = file.fields(record.offset(), LOCAL_HEADER);
    if (local.getInt(0) != LOCAL_SIGNATURE) {
      throw new IOException("the entry is not where the index says");
    }
    long extrasAt = record.offset() + LOCAL_HEADER + local.getChar(26);
    String localName = file.text(record.offset() + LOCAL_HEADER, local.getChar(26));
    ByteBuffer extras = file.fields(extrasAt, local.getChar(28));
    headerBytes += localName.length() + extras.limit();
    if (headerBytes > 2 * file.size()) {
      throw new IOException("records of the index share their data");
    }
    twinNames.check(record, localName, extras);
    String unicode = record.unicodeName(extras);
    String stored = unicode != null ? unicode : record.storedName();
    int mode = record.unixMode();
    // A backslash can be half of a character, so it is only one once the name is decoded.
    String last = separated(names.decode(stored, unicode != null), record);
    Member.Form form = Member.Form.of(mode, last.endsWith("/") || record.isMarkedAsDirectory());
    String name = separated(names.entry(stored, unicode != null, form), record);
    content =
        new CheckedContent(
            name, decoded(record, name, extrasAt + extras.limit()), record.size(), record.crc());
    return new Member(
        name,
        form,
        form == Member.Form.SYMBOLIC_LINK
            ? names.decode(new String(content.readLinkTarget(), ISO_8859_1), false)
            : "",
        mode == 0 ? -1 : mode & 0777,
        ZipTimes.of(record, extras));
  }

  private static String separated(String name, ZipRecord record) {
    return record.isFromUnix() ? name : name.replace('\\', '/');
  }

  private InputStream decoded(ZipRecord record, String name, long position) throws IOException {
    if (record.isEncrypted()) {
      throw new MalformedArchive(name, "extract: it is encrypted, which is not supported");
    }
    InputStream stored = file.slice(position, record.storedSize());
    return switch (record.storedSize() == 0 ? 0 : record.method()) {
      case 0 -> stored;
      case 8 -> {
        inflater.reset();
        yield new InflaterInputStream(
            stored, inflater, (int) Math.min(record.storedSize(), 32 * 1024));
      }
      case 1, 6 -> { // shrunk and imploded, whose decoders are reached only this way
        ZipArchiveInputStream one =
            new ZipArchiveInputStream(
                file.slice(record.offset(), position - record.offset() + record.storedSize()));
        one.getNextEntry();
        yield one;
      }
      case 9 -> new Deflate64CompressorInputStream(new BufferedInputStream(stored));
      case 12 -> Compression.BZIP2.open(new BufferedInputStream(stored), decoders);
      case 14 ->
          decoders.zipLzma(
              new BufferedInputStream(stored), record.hasLzmaMarker() ? -1 : record.size());
      case 20, 93 -> Decoders.zstd(stored);
      case 95 -> decoders.xz(new BufferedInputStream(stored));
      default ->
          throw new MalformedArchive(
              name,
              "extract: it is compressed by an unsupported method ("
                  + (record.method() == 98 ? "PPMd" : record.method())
                  + ")");
    };
  }
}
