package dev.strictpath.internal.formats;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.strictpath.PathRejectedException;
import dev.strictpath.internal.ops.ChannelInput;
import dev.strictpath.internal.ops.Undo;
import dev.strictpath.internal.parse.Refusal;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.channels.SeekableByteChannel;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Recognises an archive by its first bytes. */
public final class Formats {
  /** Keeps a stream for a format whose index is at its end. */
  public interface Spooler {
    /** Returns a copy of all of {@code archive}, which stays open while the reader is in use. */
    SeekableByteChannel copy(InputStream archive) throws IOException;
  }

  private static final int ROOM_FOR_HEADERS = 16 << 20;
  private static final int BUFFER = 64 * 1024;

  /** Reaches the signature of a disc image, which comes after 32 KiB of anything. */
  private static final int HEAD = 33 * 1024;

  private record Signature(int offset, String magic, String format) {}

  private static final List<Signature> UNSUPPORTED =
      List.of(
          new Signature(0, "Rar!\u001a\u0007", "a rar archive"),
          new Signature(32769, "CD001", "an ISO disc image"),
          new Signature(32769, "BEA01", "a UDF disc image"),
          new Signature(0, "!<arch>\n", "an ar archive or a deb package"),
          new Signature(0, "\u00ed\u00ab\u00ee\u00db", "an rpm package"),
          new Signature(0, "07070", "a cpio archive"),
          new Signature(0, "\u00c7q", "a cpio archive"),
          new Signature(0, "MSCF\0", "a cab archive"),
          new Signature(0, "xar!", "a xar archive"),
          new Signature(0, "hsqs", "a squashfs image"),
          new Signature(0, "LZIP", "compressed with lzip"),
          new Signature(0, "\u0089LZO", "compressed with lzop"),
          new Signature(0, "\u0004\"M\u0018", "compressed with lz4"),
          new Signature(0, "\u001f\u009d", "compressed with compress (.Z)"));

  private Formats() {}

  /** Opens an archive in a file, which the caller closes. */
  public static ArchiveReader open(SeekableByteChannel file, ReadOptions options)
      throws IOException {
    CountingInput raw = new CountingInput(new ChannelInput(file));
    ArchiveReader tar = tar(new BufferedInputStream(raw, BUFFER), raw, file.size(), options);
    return tar != null ? tar : indexed(file, options);
  }

  /** Opens an archive in a stream, which is left open. */
  public static ArchiveReader open(InputStream archive, ReadOptions options, Spooler spooler)
      throws IOException {
    CountingInput raw = new CountingInput(archive);
    InputStream whole = new BufferedInputStream(raw, BUFFER);
    ArchiveReader tar = tar(whole, raw, -1, options);
    if (tar != null) {
      return tar;
    }
    long most = options.maxBytes();
    CountingInput limited = new CountingInput(whole);
    limited.allow(
        Math.max(most, most + ROOM_FOR_HEADERS),
        "it is larger than the limit of " + most + " bytes");
    try {
      return indexed(spooler.copy(limited), options);
    } catch (Refusal e) {
      throw new PathRejectedException(e.kind(), "the archive", "extract: " + e.getMessage());
    }
  }

  static MalformedArchive unrecognised() {
    return new MalformedArchive(
        null, "extract: it is not an archive: not a zip, tar or 7z, nor a compressed tar");
  }

  /** A zip is found from its end, so it may start with anything, such as a script that runs it. */
  private static ArchiveReader indexed(SeekableByteChannel file, ReadOptions options)
      throws IOException {
    long start = SevenZipHeader.find(new FileWindow(file));
    if (start < 0) {
      return new ZipReader(file, options);
    }
    Decoders.requireXz("7z");
    return new SevenZipReader(file, start, options);
  }

  /** Returns null, with {@code whole} still at its start, for what may be a zip or a 7z. */
  private static @Nullable ArchiveReader tar(
      InputStream whole, CountingInput raw, long size, ReadOptions options) throws IOException {
    byte[] head = peek(whole);
    if (isTar(head)) { // first, since a tar starts with any name, even "BZh"
      return new TarReader(whole, raw, size, options);
    }
    String text = new String(head, ISO_8859_1);
    Optional<Compression> compression = Compression.of(text);
    if (compression.isEmpty()) {
      refuseKnown(text);
      return null;
    }
    InputStream plain = new BufferedInputStream(new Decompressed(compression.get(), whole), BUFFER);
    try (Undo undo = new Undo(Path.of("decoder"), plain::close)) {
      if (!isTar(ArchiveReader.parse(null, () -> peek(plain)))) {
        throw new MalformedArchive(
            null,
            "extract: it is a single file compressed with "
                + compression.get().name().toLowerCase(Locale.ROOT)
                + ", not a tar archive");
      }
      undo.cancel();
      return new TarReader(plain, raw, size, options);
    }
  }

  private static void refuseKnown(String head) throws MalformedArchive {
    for (Signature known : UNSUPPORTED) {
      // A zip that stores a disc image can have its signature anywhere.
      if (head.startsWith(known.magic(), known.offset()) && !head.startsWith("PK\3\4")) {
        throw new MalformedArchive(
            null,
            "extract: it is "
                + known.format()
                + ", not an archive of a supported format (zip, tar or 7z)");
      }
    }
  }

  /** A tar without entries is all zeros. A disc image only starts so. */
  private static boolean isTar(byte[] head) {
    return new TarHeader(head).isValid()
        || (head.length >= TarHeader.BLOCK && Padding.isZero(head, head.length));
  }

  /** Reads on past the first block only if that is not a header, since a pipe may have to wait. */
  private static byte[] peek(InputStream in) throws IOException {
    in.mark(HEAD);
    byte[] head = in.readNBytes(TarHeader.BLOCK);
    in.reset();
    if (!new TarHeader(head).isValid()) {
      head = in.readNBytes(HEAD);
      in.reset();
    }
    return head;
  }
}
