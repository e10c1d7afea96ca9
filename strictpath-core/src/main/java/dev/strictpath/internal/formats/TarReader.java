package dev.strictpath.internal.formats;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.util.Objects.requireNonNullElse;
import static java.util.concurrent.TimeUnit.SECONDS;

import dev.strictpath.PathRejectedException.Kind;
import dev.strictpath.internal.parse.Refusal;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.attribute.FileTime;
import java.util.Optional;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;

/**
 * Reads a tar as GNU tar does. The reader of Commons Compress loses entries without an error: it
 * takes GNU's times for part of a name, decodes different names to one, and skips over a hard
 * link's size.
 */
final class TarReader implements ArchiveReader {
  private static final int MAX_NAME = 1 << 20;

  /** Global records apply to every entry after them. */
  private static final int MAX_GLOBAL = 64 * 1024;

  private final InputStream plain;
  private final TarRecords blocks;
  private final TarInput in;
  private final CountingInput raw;
  private final long total;
  private final NameDecoder names;
  private final PaxRecords global = new PaxRecords();
  private long globalBytes;
  private InputStream content = InputStream.nullInputStream();
  private @Nullable String current;

  TarReader(InputStream plain, CountingInput raw, long total, ReadOptions options) {
    this.plain = plain;
    this.raw = raw;
    this.total = total;
    blocks = new TarRecords(plain);
    in = new TarInput(blocks);
    names = new NameDecoder(options.charset(), ISO_8859_1, options.heap());
  }

  @Override
  public @Nullable Member next() throws IOException {
    return ArchiveReader.parse(current == null ? null : "after " + current, this::advance)
        .orElse(null);
  }

  @Override
  public int read(byte[] buffer, int offset) throws IOException {
    return ArchiveReader.parse(current, () -> content.read(buffer, offset, buffer.length - offset));
  }

  @Override
  public long size() {
    return raw.count();
  }

  @Override
  public OptionalDouble fraction() {
    return total > 0
        ? OptionalDouble.of(Math.min(1, (double) raw.count() / total))
        : OptionalDouble.empty();
  }

  @Override
  public void close() throws IOException {
    plain.close();
  }

  private Optional<Member> advance() throws IOException {
    PaxRecords records = null;
    String name = null;
    String link = null;
    for (TarHeader header; (header = in.readHeader()) != null; ) {
      switch (header.type()) {
        case 'L' -> name = longText(header);
        case 'K' -> link = longText(header);
        case 'x', 'X' -> {
          records = records == null ? new PaxRecords(global) : records;
          records.add(in.readExtension(header.size()));
        }
        case 'g' -> {
          globalBytes += Math.min(header.size(), MAX_GLOBAL + 1);
          if (globalBytes > MAX_GLOBAL) {
            throw TarInput.tooLarge();
          }
          global.add(in.readExtension(header.size()));
        }
        default -> {
          return Optional.of(
              entry(
                  header,
                  requireNonNullElse(records, global),
                  name == null ? header.name() : name,
                  link == null ? header.link() : link));
        }
      }
    }
    if (records != null || name != null || link != null) {
      throw new EOFException(); // the entry that they describe is missing
    }
    if (!blocks.restIsPadding()) { // which also reaches the compressor's checksum
      throw current == null ? Formats.unrecognised() : Padding.dataFollows();
    }
    return Optional.empty();
  }

  private Member entry(TarHeader header, PaxRecords records, String storedName, String storedLink)
      throws IOException {
    String paxName =
        records.get(records.get("GNU.sparse.name") != null ? "GNU.sparse.name" : "path");
    String paxLink = records.get("linkpath");
    boolean unicode = !"BINARY".equals(records.get("hdrcharset"));
    String rawName = requireNonNullElse(paxName, storedName);
    String rawLink = requireNonNullElse(paxLink, storedLink);
    if (rawName.length() > MAX_NAME || rawLink.length() > MAX_NAME) {
      throw new Refusal(Kind.QUOTA, "an entry's name is larger than 1 MiB");
    }
    Member.Form form = form(header.type(), rawName);
    String name = names.entry(rawName, unicode && paxName != null, form);
    current = name;
    if (header.type() == 'M' || records.get("GNU.volume.filename") != null) {
      throw new MalformedArchive(
          name, "extract: it continues a file from another volume, which is not supported");
    }
    String link =
        switch (form) {
          case HARD_LINK -> names.earlierEntry(rawLink, unicode && paxLink != null);
          case SYMBOLIC_LINK -> names.decode(rawLink, unicode && paxLink != null);
          default -> "";
        };
    FileTime time = records.time();
    Member member =
        new Member(
            name,
            form,
            link,
            header.mode(),
            time != null ? time : FileTime.from(header.seconds(), SECONDS));
    content = content(header, records, form);
    return member;
  }

  private InputStream content(TarHeader header, PaxRecords records, Member.Form form)
      throws IOException {
    // A link, a directory or a device has no content, whatever size its header states.
    boolean empty =
        "123456".indexOf(header.type()) >= 0
            || (form == Member.Form.DIRECTORY && header.type() != 'D');
    long stored = empty ? 0 : records.number("size", header.size());
    SparseMap map = header.type() == 'S' ? SparseMap.gnu(header, in) : null;
    in.begin(stored);
    long whole = records.number("GNU.sparse.realsize", records.number("GNU.sparse.size", -1));
    if (map == null && whole >= 0 && form == Member.Form.FILE) {
      map =
          records.number("GNU.sparse.major", 0) > 0
              ? SparseMap.leading(whole, in)
              : SparseMap.listed(whole, records.sparseMap());
    }
    return map == null ? in : map.expand(in, in.left());
  }

  private String longText(TarHeader header) throws IOException {
    byte[] bytes = in.readExtension(header.size());
    return TarHeader.text(bytes, 0, bytes.length);
  }

  private static Member.Form form(char type, String name) {
    return switch (type) {
      case '1' -> Member.Form.HARD_LINK;
      case '2' -> Member.Form.SYMBOLIC_LINK;
      case '5', 'D' -> Member.Form.DIRECTORY; // D lists the entries too, for incremental backups
      case '3', '4', '6', 'V' -> Member.Form.SPECIAL; // V is the archive's label
      case '0', '7', '\0' -> name.endsWith("/") ? Member.Form.DIRECTORY : Member.Form.FILE;
      default -> Member.Form.FILE; // a sparse file, and as POSIX says, any unknown type
    };
  }
}
