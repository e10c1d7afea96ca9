package dev.strictpath.internal.formats;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.util.Objects.requireNonNull;

import dev.strictpath.internal.ops.Interrupts;
import dev.strictpath.internal.ops.IoCallable;
import java.io.IOException;
import java.io.InputStream;
import java.nio.channels.SeekableByteChannel;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.commons.compress.MemoryLimitException;
import org.apache.commons.compress.PasswordRequiredException;
import org.apache.commons.compress.archivers.sevenz.SevenZArchiveEntry;
import org.apache.commons.compress.archivers.sevenz.SevenZFile;
import org.jspecify.annotations.Nullable;

/** Reads a 7z through Commons Compress. */
final class SevenZipReader implements ArchiveReader {
  /** Says that the upper half of the Windows attributes is a Unix mode. */
  private static final int HAS_UNIX_MODE = 0x8000;

  /** The library's words for a method that it lacks, and for BCJ2, the one with several inputs. */
  private static final Pattern UNSUPPORTED =
      Pattern.compile("Unsupported compression method (\\[.{0,80}?])|Multi input");

  private static final Map<String, String> METHODS =
      Map.of(
          "[10]",
          "the ARM64 filter",
          "[11]",
          "the RISC-V filter",
          "[2, 3, 2]",
          "the Swap2 filter",
          "[2, 3, 4]",
          "the Swap4 filter",
          "[3, 4, 1]",
          "PPMd",
          "[4, -9, 17, 1]",
          "zstd",
          "[4, -9, 17, 2]",
          "Brotli",
          "[4, -9, 17, 4]",
          "LZ4");

  private final long size;
  private final @Nullable SevenZFile archive;
  private final NameDecoder targets;
  private CheckedContent content = CheckedContent.none();
  private double totalWork;
  private double work;

  SevenZipReader(SeekableByteChannel file, long start, ReadOptions options) throws IOException {
    targets = new NameDecoder(null, ISO_8859_1, options.heap());

    size = file.size();
    if (!ArchiveReader.parse(
        null, () -> SevenZipHeader.check(new FileWindow(file), start, options.heap()))) {
      archive = null;
      return;
    }
    SevenZFile.Builder builder =
        SevenZFile.builder()
            .setSeekableByteChannel(new ChannelTail(file, start))
            .setMaxMemoryLimitKiB(Decoders.memory());
    archive = ArchiveReader.parse(null, () -> readIndex(builder));
    for (SevenZArchiveEntry entry : archive.getEntries()) {
      totalWork += entry.getSize() + 1.0;
    }
  }

  @Override
  public @Nullable Member next() throws IOException {
    SevenZFile open = archive;
    if (open == null) {
      return null;
    }
    work += content.length();
    content = CheckedContent.none();
    SevenZArchiveEntry entry =
        ArchiveReader.parse(
                null, () -> explained(null, () -> Optional.ofNullable(open.getNextEntry())))
            .orElse(null);
    if (entry == null) {
      return null;
    }
    work++;
    if (entry.getName() == null) {
      throw new MalformedArchive(
          null, "extract: an entry has no name, as when 7z compresses a pipe");
    }
    int attributes = entry.getHasWindowsAttributes() ? entry.getWindowsAttributes() : 0;
    int mode = (attributes & HAS_UNIX_MODE) != 0 ? attributes >>> 16 : 0;
    String name = mode != 0 ? entry.getName() : entry.getName().replace('\\', '/');
    Member.Form form =
        entry.isAntiItem() ? Member.Form.SPECIAL : Member.Form.of(mode, entry.isDirectory());
    content =
        new CheckedContent(
            name,
            entry.hasStream() ? stream(name) : InputStream.nullInputStream(),
            entry.getSize(),
            entry.getHasCrc() ? entry.getCrcValue() : -1);
    return new Member(
        name,
        form,
        form == Member.Form.SYMBOLIC_LINK
            ? targets.decode(new String(content.readLinkTarget(), ISO_8859_1), true)
            : "",
        mode == 0 ? -1 : mode & 0777,
        entry.getHasLastModifiedDate() ? entry.getLastModifiedTime() : null);
  }

  @Override
  public int read(byte[] buffer, int offset) throws IOException {
    return content.read(buffer, offset);
  }

  @Override
  public long size() {
    return size;
  }

  @Override
  public OptionalDouble fraction() {
    return OptionalDouble.of(Math.min(1, (work + content.length()) / totalWork));
  }

  @Override
  public void close() throws IOException {

    if (archive != null) {
      archive.close();
    }
  }

  private static SevenZFile readIndex(SevenZFile.Builder builder) throws IOException {
    try {
      return explained(null, builder::get);
    } catch (MemoryLimitException | OutOfMemoryError e) {
      throw SevenZipHeader.tooLarge();
    }
  }

  private InputStream stream(String name) {
    return new BlockInput() {
      @Override
      public int read(byte[] bytes, int offset, int length) throws IOException {
        return explained(name, () -> requireNonNull(archive).read(bytes, offset, length));
      }
    };
  }

  /** Tells what the library does not support from damage. */
  private static <T> T explained(@Nullable String entry, IoCallable<T> step) throws IOException {
    try {
      return Interrupts.deferred(step);
    } catch (PasswordRequiredException e) {
      throw new MalformedArchive(entry, "extract: it is encrypted, which is not supported");
    } catch (IOException e) {
      Matcher unsupported = UNSUPPORTED.matcher(String.valueOf(e.getMessage()));
      if (unsupported.lookingAt()) {
        String method =
            unsupported.group(1) == null
                ? "the BCJ2 filter"
                : METHODS.getOrDefault(unsupported.group(1), "number " + unsupported.group(1));
        throw new MalformedArchive(
            entry,
            "extract: it is compressed by an unsupported method ("
                + method
                + ")"
                + (method.endsWith("filter") ? "; 7-Zip leaves filters out under -mf=off" : ""));
      }
      throw e;
    }
  }
}
