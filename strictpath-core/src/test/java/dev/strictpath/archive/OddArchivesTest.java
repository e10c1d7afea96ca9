package dev.strictpath.archive;

import static dev.strictpath.testing.Checks.assertRefused;
import static dev.strictpath.testing.Checks.snapshot;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.strictpath.PathRejectedException.Kind;
import dev.strictpath.testing.Checks;
import dev.strictpath.testing.Host;
import dev.strictpath.testing.Packer;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Instant;
import java.time.LocalDateTime;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.zip.CRC32;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.apache.commons.compress.archivers.sevenz.SevenZArchiveEntry;
import org.apache.commons.compress.archivers.sevenz.SevenZOutputFile;
import org.apache.commons.compress.utils.SeekableInMemoryByteChannel;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Archives from other systems and older writers, put together byte by byte. */
class OddArchivesTest extends Destination {
  @Test
  void paxNamesThatAreNotUtf8StayTwoFiles() throws IOException {
    tar(pax("path=caf\u00e9") + file("x", "1") + pax("path=caf\u00e8") + file("x", "2"));
    assertThat(snapshot(out)).isEqualTo(Map.of("caf\u00e9", "1", "caf\u00e8", "2"));
  }

  @Test
  void namesThatReadAlikeStayApartAndKeepTheirHardLinks() throws IOException {
    tar(
        file("\u00c3\u00a9", "UTF-8")
            + file("\u00e9", "Latin-1")
            + file("%E9", "ASCII")
            + header("link", '1', 0644, 0, "\u00e9"));
    assertThat(snapshot(out))
        .isEqualTo(
            Map.of("\u00e9", "UTF-8", "%E9", "Latin-1", "%25E9", "ASCII", "link", "Latin-1"));
  }

  @ParameterizedTest
  @ValueSource(chars = {'1', '2', '3', '5', '6'})
  void theSizeOfAnEntryWithoutContentHidesNothing(char type) throws IOException {
    if (type == '2') {
      Checks.assumeLinks();
    }
    tar(file("first", "1") + header("odd", type, 0755, 1024, "first") + file("next", "kept"));
    assertThat(out.resolve("next")).hasContent("kept");
  }

  @ParameterizedTest
  @ValueSource(chars = {'Z', 'A', '8', 'z', ' '})
  void anEntryOfAnUnknownTypeIsAFile(char type) throws IOException {
    tar(header("odd", type, 0644, 1, "") + padded("?") + file("next", "1"));
    assertThat(snapshot(out)).isEqualTo(Map.of("odd", "?", "next", "1"));
  }

  /** A writer that does not clear its buffer leaves headers and content of the record before. */
  @ParameterizedTest
  @ValueSource(ints = {10, 20, 64, 126})
  void theRestOfTheLastRecordIsPadding(int blocks) throws IOException {
    StringBuilder archive = new StringBuilder();
    int files = blocks / 2;
    for (int i = 0; i < files; i++) {
      archive.append(file("f" + i, "content"));
    }
    archive.append("\0".repeat(1024)).append(archive, 1024, blocks * 512);
    assertThat(
            extract(archive.toString().getBytes(ISO_8859_1), ExtractOptions.defaults()).extracted())
        .hasSize(files);
  }

  @Test
  void paddingCanBeAnythingButAnotherArchive() throws IOException {
    String first = file("a", "1") + "\0".repeat(1024);
    String second = file("b", "2") + "\0".repeat(1024);
    for (String rest :
        List.of(
            first,
            second,
            second + "\0".repeat(6144),
            "junk",
            "\u001f\u008b" + "?".repeat(8190),
            "?".repeat(8193))) {
      assertThatThrownBy(() -> tar(first + rest)).hasMessageContaining("two archives were joined");
    }
    tar(first + "?".repeat(8192));
    assertThat(snapshot(out)).isEqualTo(Map.of("a", "1"));
  }

  /** The flags of a gzip header, and the fields that they announce. */
  @ParameterizedTest
  @CsvSource({"4, 0900 667265652074657874", "4, 0000", "28, 0100 00 6100 6200", "14, 0100 2b 6100"})
  void aGzipHeaderCanHaveEveryOptionalField(int flags, String fields) throws IOException {
    byte[] plain = Packer.pack("tgz", "f=content");
    ByteBuffer archive = ByteBuffer.allocate(1000).order(ByteOrder.LITTLE_ENDIAN);
    archive
        .put(plain, 0, 10)
        .put(3, (byte) flags)
        .put(HexFormat.of().parseHex(fields.replace(" ", "")));
    if ((flags & 2) != 0) {
      CRC32 checksum = new CRC32();
      checksum.update(archive.array(), 0, archive.position());
      archive.putShort((short) checksum.getValue());
    }
    extract(archive.put(plain, 10, plain.length - 10).array(), ExtractOptions.defaults());
    assertThat(snapshot(out)).isEqualTo(Map.of("f", "content"));
  }

  @Test
  void anExtendedHeaderWithoutItsEntryIsACut() {
    assertThatThrownBy(() -> tar(file("a", "1") + pax("path=second")))
        .hasMessageContaining("truncated");
  }

  @ParameterizedTest
  @CsvSource({"666, rwx", "644, rwx", "0, rwx", "555, r-x"})
  void theOwnerCanEnterEveryDirectory(String mode, String owner) throws IOException {
    Checks.assumePosix();
    extract("tar", "%04d p/; p/f=x".formatted(Integer.parseInt(mode)));
    assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(out.resolve("p"))))
        .startsWith(owner);
  }

  @ParameterizedTest
  @EnumSource(names = {"KERNEL", "DIRECTORY_HANDLE", "RECHECK"})
  void aTimeBefore1970IsKeptToTheSecond(Host level) throws IOException {
    byte[] archive = (pax("mtime=-86400.5") + file("old", "x")).getBytes(ISO_8859_1);
    Archives.extract(new ByteArrayInputStream(archive), level.boundary(out).root());
    assertThat(Files.getLastModifiedTime(out.resolve("old")).toInstant().getEpochSecond())
        .isEqualTo(-86401);
  }

  /** The extra field in hex, the year of the DOS time, and the time that they mean together. */
  @ParameterizedTest
  @CsvSource({
    "5558 0800 00000000 00ca9a3b, 2001, 2001-09-09T01:46:40Z", // macOS
    "5558 0800 00000000 00215d84, 2040, 2040-05-15T11:56:48Z",
    "5554 0500 01 00215d84, 2040, 2040-05-15T11:56:48Z",
    "5554 0500 01 80aefeff, 1980, 1969-12-31T00:00:00Z"
  })
  void aZipHasItsTimeInSeveralFields(String field, int year, Instant time) throws IOException {
    byte[] extra = HexFormat.of().parseHex(field.replace(" ", ""));
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ZipOutputStream zip = new ZipOutputStream(bytes)) {
      ZipEntry entry = new ZipEntry("f");
      entry.setTimeLocal(LocalDateTime.of(year, 6, 1, 0, 0));
      extra[0] = '~'; // so that the JDK passes the field on as it is
      entry.setExtra(extra);
      zip.putNextEntry(entry);
    }
    String disguised = new String(extra, ISO_8859_1);
    String archive = bytes.toString(ISO_8859_1).replace(disguised, "U" + disguised.substring(1));
    extract(archive.getBytes(ISO_8859_1), ExtractOptions.defaults());
    assertThat(Files.getLastModifiedTime(out.resolve("f")).toInstant()).isEqualTo(time);
  }

  @ParameterizedTest
  @CsvSource({
    "JIMFS_MAC, Makefile=1; makefile=2",
    "JIMFS_MAC, Makefile=1; makefile=>Makefile",
    "JIMFS_MAC, \u00e9=1; e\u0301=2",
    "JIMFS_WINDOWS, d/a=1; D/A=2"
  })
  void entriesThatTheDestinationCannotTellApartAreRefused(Host host, String entries)
      throws IOException {
    Path root = host.base(temp).resolve("root");
    byte[] archive = Packer.pack("tar", entries);
    ExtractOptions options = ExtractOptions.defaults().withOverwrite(true);
    assertThatThrownBy(
            () ->
                Archives.extract(
                    new ByteArrayInputStream(archive), host.boundary(root).root(), options))
        .isInstanceOf(FileAlreadyExistsException.class)
        .hasMessageContaining("earlier entry");
    assertThat(snapshot(root)).isEmpty();
  }

  @Test
  void whereTheyDifferTheyAreTwoFiles() throws IOException {
    Checks.assumePosix();
    extract("tar", "a=1; A=>a; a=2");
    assertThat(snapshot(out)).isEqualTo(Map.of("a", "2", "A", "1"));
  }

  @Test
  @EnabledOnOs(OS.LINUX)
  void whatWasMadeBelowANameThatIsNotTextIsUndone() throws IOException {
    Checks.runTools(temp, "mkdir -p root/out; cd root/out; mkdir $'\\377'; ln -s $'\\377' link");
    assertRefused(Kind.ESCAPE, () -> extract("tar", "link/d/f=1; ../beside/kept=2"));
    assertThat(out.resolve("link")).isEmptyDirectory();
    extract("tar", "link/d/f=1; link/d/f=2");
    assertThat(out.resolve("link/d/f")).hasContent("2");
  }

  @Test
  void anAbsoluteLinkPointsToTheWayToSkipIt() {
    assertThat(assertRefused(Kind.ESCAPE, () -> extract("tar", "bin/python->" + temp + "/python")))
        .hasMessageContaining("withUnsafeEntries(UnsafeEntries.SKIP)");
  }

  /** Headers that ask for a dictionary or a window of 1 GiB. */
  @ParameterizedTest
  @ValueSource(
      strings = {
        "fd377a585a000000ff12d941 0200210124000000", // xz
        "5d00000040ffffffffffffffff", // lzma
        "28b52ffd00a0" // zstd
      })
  void aDecoderCannotTakeMuchMemory(String hex) {
    String[] parts = hex.split(" ", -1);
    ByteBuffer archive = ByteBuffer.allocate(100).order(ByteOrder.LITTLE_ENDIAN);
    archive.put(HexFormat.of().parseHex(parts[0]));
    if (parts.length > 1) {
      CRC32 checksum = new CRC32();
      checksum.update(HexFormat.of().parseHex(parts[1]));
      archive.put(HexFormat.of().parseHex(parts[1])).putInt((int) checksum.getValue());
    }
    assertThat(assertRefused(Kind.QUOTA, () -> extract(archive.array(), ExtractOptions.defaults())))
        .hasMessageContaining("memory");
  }

  @Test
  void a7zIsConfinedAndLimitedAsTheOthersAre() throws IOException {
    byte[] leaving = sevenZip("../beside/kept");
    assertRefused(Kind.ESCAPE, () -> extract(leaving, ExtractOptions.defaults()));
    byte[] plain = sevenZip("d/f");
    assertRefused(Kind.QUOTA, () -> extract(plain, ExtractOptions.defaults().withMaxBytes(6)));
    extract(plain, ExtractOptions.defaults());
    assertThat(out.resolve("d/f")).hasContent("content");
  }

  /** Damage is an {@code IOException}, or does not touch the content. */
  @ParameterizedTest
  @ValueSource(strings = {"tgz", "tbz", "zip", "7z"})
  void aChangedByteNeverChangesContentInSilence(String format) throws IOException {
    byte[] whole = format.equals("7z") ? sevenZip("f") : Packer.pack(format, "f=content");
    Random random = new Random(1);
    int refused = 0;
    for (int at = 0; at < whole.length; at++) {
      byte[] changed = whole.clone();
      changed[at] ^= (byte) (1 + random.nextInt(255));
      Path into = temp.resolve("try" + at);
      try {
        ExtractReport report =
            Archives.extract(new ByteArrayInputStream(changed), Host.RECHECK.boundary(into).root());
        assertThat(report.extracted().size() + report.skipped().size()).as("at %d", at).isOne();
        assertThat(snapshot(into).values()).isSubsetOf("content", "dir", "-> content");
      } catch (IOException expected) {
        refused++;
      }
    }
    assertThat(refused).isGreaterThan(whole.length / 4);
  }

  private static byte[] sevenZip(String name) throws IOException {
    SeekableInMemoryByteChannel channel = new SeekableInMemoryByteChannel();
    try (SevenZOutputFile file = new SevenZOutputFile(channel)) {
      SevenZArchiveEntry entry = new SevenZArchiveEntry();
      entry.setName(name);
      file.putArchiveEntry(entry);
      file.write("content".getBytes(UTF_8));
      file.closeArchiveEntry();
      file.finish();
      byte[] bytes = new byte[(int) channel.size()];
      channel.position(0).read(ByteBuffer.wrap(bytes));
      return bytes;
    }
  }

  /** The blocks are text with one byte in each character. */
  private ExtractReport tar(String blocks) throws IOException {
    return extract((blocks + "\0".repeat(1024)).getBytes(ISO_8859_1), ExtractOptions.defaults());
  }

  private static String file(String name, String content) {
    return header(name, '0', 0644, content.length(), "") + padded(content);
  }

  private static String pax(String record) {
    String line = (record.length() + 4) + " " + record + "\n";
    return header("pax", 'x', 0644, line.length(), "") + padded(line);
  }

  private static String header(String name, char type, int mode, int size, String link) {
    String before =
        name
            + "\0".repeat(100 - name.length())
            + "%07o\0%07o\0%07o\0%011o\0%011o\0".formatted(mode, 0, 0, size, 1);
    String after = type + link;
    int checksum = (before + " ".repeat(8) + after).chars().sum();
    return padded(before + "%07o\0".formatted(checksum) + after);
  }

  private static String padded(String text) {
    return text + "\0".repeat(-text.length() & 511);
  }
}
