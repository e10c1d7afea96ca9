package dev.strictpath.internal.formats;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;

import dev.strictpath.PathRejectedException;
import dev.strictpath.testing.Packer;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.zip.CRC32;
import org.apache.commons.compress.archivers.sevenz.SevenZArchiveEntry;
import org.apache.commons.compress.archivers.sevenz.SevenZMethod;
import org.apache.commons.compress.archivers.sevenz.SevenZMethodConfiguration;
import org.apache.commons.compress.archivers.sevenz.SevenZOutputFile;
import org.apache.commons.compress.utils.SeekableInMemoryByteChannel;

/**
 * The Jazzer target for the tar, zip and 7z readers. Checksums would stop almost every random input
 * at the first header, so the first byte picks a sound archive, and each three bytes after it
 * change one of its bytes. The checksums of tar and 7z are then made right again. With any other
 * first byte, the input is the archive.
 */
public final class ArchiveFuzzer {
  private static final int MAX_ENTRIES = 1000;
  private static final int MAX_BYTES = 1 << 20;

  private static final String ENTRIES =
      "d/; d/f=some text; d/" + "long".repeat(30) + "\u00e9=x; l->d/f";
  private static final List<String> FORMATS = List.of("tar", "zip", "7z");
  private static final List<byte[]> SOUND = new ArrayList<>();

  private ArchiveFuzzer() {}

  public static void fuzzerInitialize() throws IOException {
    SOUND.add(Packer.pack("tar", ENTRIES));
    SOUND.add(Packer.pack("zip", ENTRIES));
    SeekableInMemoryByteChannel bytes = new SeekableInMemoryByteChannel();
    try (SevenZOutputFile out = new SevenZOutputFile(bytes)) {
      out.setContentMethods(List.of(new SevenZMethodConfiguration(SevenZMethod.LZMA2, 4096)));
      for (String name : List.of("a", "d/b")) {
        SevenZArchiveEntry entry = new SevenZArchiveEntry();
        entry.setName(name);
        out.putArchiveEntry(entry);
        out.write(new byte[40]);
        out.closeArchiveEntry();
      }
      out.finish();
      SOUND.add(Arrays.copyOf(bytes.array(), (int) bytes.size()));
    }
    for (byte[] archive : SOUND) {
      assertThat(read(archive)).isGreaterThan(1);
    }
  }

  public static void fuzzerTestOneInput(byte[] data) throws IOException {
    if (data.length == 0) {
      return;
    }
    int format = data[0] & 3;
    byte[] archive =
        format < FORMATS.size()
            ? SOUND.get(format).clone()
            : Arrays.copyOfRange(data, 1, data.length);
    for (int i = 1; format < FORMATS.size() && i + 2 < data.length; i += 3) {
      archive[(((data[i] & 0xFF) << 8) | (data[i + 1] & 0xFF)) % archive.length] = data[i + 2];
    }
    if (format == 0) {
      mendTar(archive);
    } else if (format == 2) {
      mendSevenZip(archive);
    }
    try {
      read(archive);
    } catch (MalformedArchive | PathRejectedException refused) {
      // Anything else that is thrown is a finding, and so is a hang or running out of memory.
      assertThat(refused.getReason()).isNotBlank();
    }
  }

  /** Returns how many members there are, reading no more than a limit on bytes would let pass. */
  private static int read(byte[] archive) throws IOException {
    int members = 0;
    long total = 0;
    byte[] buffer = new byte[8192];
    try (HeapShare heap = new HeapShare();
        ArchiveReader reader =
            Formats.open(
                new SeekableInMemoryByteChannel(archive),
                new ReadOptions(null, MAX_ENTRIES, MAX_BYTES, heap))) {
      while (total < MAX_BYTES && members < MAX_ENTRIES && reader.next() != null) {
        members++;
        for (int count; total < MAX_BYTES && (count = reader.read(buffer, 0)) >= 0; ) {
          total += count;
        }
      }
    }
    return members;
  }

  private static void mendTar(byte[] tar) {
    for (int at = 0; at + 512 <= tar.length; at += 512) {
      if (SOUND.get(0)[at + 257] == 'u') { // "ustar"
        Arrays.fill(tar, at + 148, at + 156, (byte) ' ');
        int sum = IntStream.range(at, at + 512).map(i -> tar[i] & 0xFF).sum();
        System.arraycopy("%06o\0".formatted(sum).getBytes(US_ASCII), 0, tar, at + 148, 7);
      }
    }
  }

  private static void mendSevenZip(byte[] archive) {
    ByteBuffer fields = ByteBuffer.wrap(archive).order(ByteOrder.LITTLE_ENDIAN);
    long start = 32 + fields.getLong(12);
    long length = fields.getLong(20);
    if (start >= 0 && length >= 0 && length <= archive.length - start) {
      fields.putInt(28, crc(archive, (int) start, (int) length));
    }
    fields.putInt(8, crc(archive, 12, 20));
  }

  private static int crc(byte[] bytes, int start, int length) {
    CRC32 crc = new CRC32();
    crc.update(bytes, start, length);
    return (int) crc.getValue();
  }
}
