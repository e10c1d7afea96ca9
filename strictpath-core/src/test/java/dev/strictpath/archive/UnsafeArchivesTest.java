package dev.strictpath.archive;

import static dev.strictpath.testing.Checks.assertRefused;
import static dev.strictpath.testing.Checks.link;
import static dev.strictpath.testing.Checks.put;
import static dev.strictpath.testing.Checks.snapshot;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.strictpath.PathRejectedException;
import dev.strictpath.PathRejectedException.Kind;
import dev.strictpath.Policy;
import dev.strictpath.Usage;
import dev.strictpath.testing.Checks;
import dev.strictpath.testing.Packer;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.attribute.PosixFilePermission;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.apache.commons.compress.archivers.tar.TarArchiveEntry;
import org.apache.commons.compress.archivers.tar.TarConstants;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class UnsafeArchivesTest extends Destination {
  /** Each row has the entries, the one at fault, and what skipping leaves. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      a=1; ../beside/kept=x                 | ../beside/kept    | {a=1}
      a/../../beside/new=x                  | a/../../beside/new | {}
      l->missing/../f                       | l                 | {}
      f=1; l->f/../../beside                | l                 | {f=1}
      ../beside/dir/                        | ../beside/dir/    | {}
      l->../beside; l/new=x                 | l                 | {l=dir, l/new=x}
      l->{BESIDE}                           | l                 | {}
      l->d/..; d->.                         | l                 | {d=-> .}
      d->.; l->d/..; l/beside/kept=x        | l                 | {d=-> ., l=dir, l/beside=dir, l/beside/kept=x}
      d/; d/up->..; d/up/l->..              | d/up/l            | {d=dir, d/up=-> ..}
      h=>../beside/kept; h=x                | h                 | {h=x}
      d/; d/l->../f; h=>d/l                 | h                 | {d=dir, d/l=-> ../f}
      """)
  void nothingLeadsOut(String entries, String culprit, String left) throws IOException {
    if (left.contains("->")) {
      Checks.assumeLinks();
    }
    for (String format : entries.contains("=>") ? List.of("tar") : List.of("tar", "zip")) {

      byte[] archive = Packer.pack(format, entries.replace("{BESIDE}", temp + "/root/beside"));
      assertThat(assertRefused(Kind.ESCAPE, () -> extract(archive, ExtractOptions.defaults())))
          .hasMessageStartingWith(culprit + ": extract: ");
      assertThat(out).doesNotExist();
      ExtractReport report =
          extract(
              archive,
              ExtractOptions.defaults().withUnsafeEntries(ExtractOptions.UnsafeEntries.SKIP));
      assertThat(report.skipped()).extracting(ExtractReport.Skipped::entry).contains(culprit);
      assertThat(snapshot(out)).hasToString(left);
      boundary.join("out").deleteRecursively();
    }
  }

  @Test
  void aLinkTooDeepToResolveIsNotTrusted() {
    Checks.assumeLinks();
    String deep = ("d".repeat(250) + "/").repeat(10);
    assertRefused(Kind.TOO_LONG, () -> extract("tar", deep + "; a->" + deep + "; l->a/" + deep));
  }

  @Test
  void backslashesFromWindowsDoNotClimb() {
    assertRefused(
        Kind.ESCAPE,
        () -> extract(windowsZip("..\\beside\\new", new byte[0]), ExtractOptions.defaults()));
  }

  @Test
  void aZipIsNeverTakenForPartOfItself() throws IOException {
    byte[] three = Packer.pack("zip", "a=1; b=2; c=3");
    byte[] outer = windowsZip("inner.jar", Arrays.copyOf(windowsZip("x", new byte[1]), 2000));
    three[new String(three, ISO_8859_1).lastIndexOf("PK\1\2")] ^= 1;
    for (byte[] damaged : List.of(three, Arrays.copyOf(outer, 1000))) {
      assertThatThrownBy(() -> extract(damaged, ExtractOptions.defaults()))
          .hasMessageContaining("its index is damaged");
    }
  }

  @Test
  void overwritingNeedsNoNameButTheFilesOwn() throws IOException {
    put(out.resolve("a"), "old");
    boundary = boundary.restrict(Policy.builder().allow("out/a").build());
    extract(Packer.pack("tar", "a=new"), ExtractOptions.defaults().withOverwrite(true));
    assertThat(snapshot(out)).hasToString("{a=new}");
  }

  private static byte[] windowsZip(String name, byte[] content) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ZipOutputStream zip = new ZipOutputStream(bytes)) {
      zip.setLevel(0);
      zip.putNextEntry(new ZipEntry(name));
      zip.write(content);
    }
    return bytes.toByteArray();
  }

  @Test
  void whatIsAlreadyThereIsNoWayOut() throws IOException {
    link(out.resolve("dir"), "../beside");
    link(out.resolve("file"), "../beside/kept");
    put(out.resolve("mine"), "mine");
    ExtractOptions overwrite = ExtractOptions.defaults().withOverwrite(true);
    assertRefused(Kind.ESCAPE, () -> extract(Packer.pack("tar", "dir/new=x"), overwrite));
    assertRefused(Kind.DENIED, () -> extract("tar", "h=>mine"));
    assertRefused(Kind.ESCAPE, () -> extract("tar", "l->here/file; here->."));
    extract(Packer.pack("tar", "file=x; 700 dir/; dir/kept=y"), overwrite);
    assertThat(snapshot(out)).hasToString("{dir=dir, dir/kept=y, file=x, mine=mine}");
  }

  @ParameterizedTest
  @ValueSource(strings = {"tar", "zip"})
  void devicesAndSetuidBitsAreNeverCreated(String format) throws IOException {
    Checks.assumePosix();
    ExtractReport report = extract(format, "null!; 6755 run=x; /abs=y");
    assertThat(report.skipped()).extracting(ExtractReport.Skipped::entry).containsExactly("null");
    assertThat(report.extracted()).containsExactly("run", "/abs");
    assertThat(snapshot(out)).hasToString("{abs=y, run=x}");
    assertThat((int) Files.getAttribute(out.resolve("run"), "unix:mode") & 07100).isEqualTo(0100);
  }

  @Test
  void aFailureLeavesWhatWasThereAndNothingElse() throws IOException {
    put(out.resolve("d/old"), "old");
    Map<String, String> before = snapshot(out);
    assertThatThrownBy(() -> extract("tar", "n/a=1; d/b=2; d/old=new"))
        .isInstanceOf(FileAlreadyExistsException.class)
        .hasMessage("d/old: extract: it already exists");
    ExtractOptions overwrite = ExtractOptions.defaults().withOverwrite(true);
    assertRefused(
        Kind.ESCAPE,
        () ->
            extract(
                Packer.pack("tar", "d/old=new; d/old=newer; 555 r/; r/f=1; ../x=1"), overwrite));
    assertThatThrownBy(() -> extract(Packer.pack("tar", "d=file"), overwrite))
        .hasMessageContaining("a directory has that name");
    assertThatThrownBy(
            () ->
                extract(
                    Packer.pack("zip", "d/old=new"),
                    overwrite.withProgress(now -> assertThat(now.bytes()).isZero())))
        .isInstanceOf(AssertionError.class);
    assertThat(snapshot(out)).isEqualTo(before);
  }

  @ParameterizedTest
  @ValueSource(strings = {"tar", "tgz", "tbz", "zip"})
  void truncationAndDamageAreErrors(String format) throws IOException {
    byte[] whole = Packer.pack(format, "first=" + "1".repeat(512) + "; second=content");
    for (int length :
        format.equals("tar")
            ? List.of(0, 100, 700, 1023, 1100, 1540, 2047)
            : List.of(3, 20, whole.length / 2, whole.length - 1)) {
      assertThatThrownBy(
              () -> extract(Arrays.copyOf(whole, length), ExtractOptions.defaults()),
              "cut at %d",
              length)
          .isInstanceOf(InvalidArchiveException.class);
    }
    String text = new String(whole, ISO_8859_1);
    whole[
            format.equals("zip")
                ? text.indexOf("content")
                : format.equals("tar")
                    ? text.indexOf("second")
                    : whole.length - (format.equals("tgz") ? 6 : 2)] ^=
        0x10;
    assertThatThrownBy(() -> extract(whole, ExtractOptions.defaults()))
        .isInstanceOf(InvalidArchiveException.class)
        .hasMessageContaining("damaged");
    assertThat(out).doesNotExist();
  }

  @ParameterizedTest
  @ValueSource(strings = {"tgz", "zip"})
  void limitsCountWhatReallyHappens(String format) throws IOException {
    ExtractOptions options = ExtractOptions.defaults();
    byte[] small = Packer.pack(format, "a/b/c=12345; d=67890");
    assertThat(assertRefused(Kind.QUOTA, () -> extract(small, options.withMaxBytes(9))))
        .hasMessage("d: extract: it would pass the limit of 9 bytes");
    assertRefused(Kind.QUOTA, () -> extract(small, options.withMaxEntries(3)));
    assertThat(out).doesNotExist();
    assertThat(extract(small, options.withMaxBytes(10).withMaxEntries(4)).bytes()).isEqualTo(10);
  }

  @Test
  void bombsAreStoppedBeforeTheyAreLoaded() throws IOException {
    ExtractOptions options = ExtractOptions.defaults();
    assertThat(
            assertRefused(
                Kind.QUOTA,
                () ->
                    extract(
                        Packer.pack("tgz", "z=" + "0".repeat(6 << 20)), options.withMaxRatio(10))))
        .hasMessageContaining("10 times");
    byte[] global = new byte[200 * 1024];
    TarArchiveEntry first = new TarArchiveEntry("g", TarConstants.LF_PAX_GLOBAL_EXTENDED_HEADER);
    byte[] record = ("102400 key=" + "v".repeat(102_388) + "\n").getBytes(UTF_8);
    first.setSize(record.length);
    first.writeEntryHeader(global);
    System.arraycopy(record, 0, global, 512, record.length);
    System.arraycopy(Packer.pack("tar", "a="), 0, global, 512 + record.length, 512);
    assertThat(assertRefused(Kind.QUOTA, () -> extract(global, options)))
        .hasMessageContaining("headers are too large");
    byte[] longName = new byte[2 << 20];
    TarArchiveEntry header = new TarArchiveEntry("././@LongLink", TarConstants.LF_GNUTYPE_LONGNAME);
    header.setSize(1L << 30);
    header.writeEntryHeader(longName);
    assertThat(assertRefused(Kind.QUOTA, () -> extract(longName, options)))
        .hasMessageContaining("header is larger");
    assertThat(
            assertRefused(
                Kind.QUOTA,
                () ->
                    extract(
                        Packer.pack("zip", "a=; ".repeat(50) + "a="), options.withMaxEntries(10))))
        .hasMessageContaining("its index");
  }

  @Test
  void theDestinationsPolicyApplies() throws IOException {
    boundary =
        boundary.restrict(
            Policy.builder()
                .deny("**/.git/**")
                .denyPermissionChanges()
                .maxTotalSize(10)
                .maxOperations(4, Duration.ofDays(1))
                .build());
    assertRefused(Kind.DENIED, () -> extract("tar", "a=1; .git/hook=1"));
    assertRefused(Kind.DENIED, () -> extract("tar", "l->.git/config"));
    assertRefused(Kind.QUOTA, () -> extract("tar", "a=1234; b=>a"));
    extract("tar", "755 a=123; b=>a");
    assertThat(boundary.usage()).contains(new Usage(10, 5));
    if (!Checks.WINDOWS) {
      assertThat(Files.getPosixFilePermissions(out.resolve("a")))
          .doesNotContain(PosixFilePermission.OWNER_EXECUTE);
    }
    assertRefused(Kind.RATE_LIMIT, () -> extract("tar", "c="));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"..\\bob\\diary=x", "..\\bob/diary=x", "a\\../", "..\\l->f", "f=x; ..\\h=>f"})
  void noNameIsMadeThatAJoinWouldReadAsClimbing(String entries) throws IOException {
    Checks.assumePosix();
    Checks.assertRefused(PathRejectedException.Kind.INVALID_NAME, () -> extract("tar", entries));
    assertThat(out).doesNotExist();
    ExtractOptions skipping =
        ExtractOptions.defaults().withUnsafeEntries(ExtractOptions.UnsafeEntries.SKIP);
    assertThat(extract(Packer.pack("tar", entries), skipping).skipped()).hasSize(1);
  }

  @Test
  void aDirectoryWhoseNameEndsInADotIsTakenBackToo() {
    Checks.assertRefused(
        PathRejectedException.Kind.ESCAPE, () -> extract("tar", "d/./; e/x/../; ../f=x"));
    assertThat(out).doesNotExist();
  }
}
