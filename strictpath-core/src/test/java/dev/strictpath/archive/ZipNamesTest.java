package dev.strictpath.archive;

import static dev.strictpath.testing.Checks.snapshot;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.Charset;
import java.util.List;
import java.util.Map;
import java.util.zip.CRC32;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A zip has each name twice. Here the names are text with one byte in each character. */
class ZipNamesTest extends Destination {
  private record Entry(
      String indexed, String local, String unicode, int attributes, String content) {
    Entry(String indexed, String local) {
      this(indexed, local, "", 0x20, "x");
    }
  }

  @ParameterizedTest
  @CsvSource({
    "v1.txt, UTF-8",
    "d/\u00e41.txt, UTF-8",
    "d/\u00e41.txt, IBM437",
    "\u8868a, Shift_JIS"
  })
  void anyWrongBitInEitherNameIsDamage(String text, String charset) {
    String name = new String(text.getBytes(Charset.forName(charset)), ISO_8859_1);
    for (int bit = 0; bit < 8 * name.length(); bit++) {
      if (!charset.equals("UTF-8") && name.charAt(bit / 8) >= 0x80 && bit % 8 != 7) {
        continue; // another code page could have that byte
      }
      char[] changed = name.toCharArray();
      changed[bit / 8] ^= (char) (1 << bit % 8);
      assertDamaged(new Entry(new String(changed), name));
      assertDamaged(new Entry(name, new String(changed)));
    }
  }

  @Test
  void otherDifferencesAreDamageToo() {
    assertDamaged(new Entry("a.exe", "a.txt"));
    assertDamaged(new Entry("\u0082a.exe", "\u00e9a.txt"));
    assertDamaged(new Entry("\u0081", "\u0081"), new Entry("\u0081", "\u0082"));
  }

  /**
   * The name, its character set in the index and in the header, and whether it has a UTF-8 copy.
   */
  @ParameterizedTest
  @CsvSource({
    "caf\u00e9.txt, IBM437, windows-1252, false",
    "caf\u00e9.txt, UTF-8, IBM437, false",
    "caf\u00e9.txt, IBM437, UTF-8, false",
    "caf\u00e9.txt, UTF-8, US-ASCII, false",
    "caf\u00e9.txt, IBM437, US-ASCII, false",
    "\u8868\u793a.txt, UTF-8, Shift_JIS, false",
    "1 \u0430.txt, IBM866, windows-1251, true",
    "1 \u00b1.txt, IBM437, windows-1252, false",
    "\u0442\u0435\u0441\u0442.txt, IBM866, windows-1251, true",
    "\u4e16\u754c.txt, US-ASCII, UTF-8, true"
  })
  void aNameCanBeSpeltInTwoWays(String name, String indexed, String local, boolean copy)
      throws IOException {
    unzip(
        new Entry(
            spelt(name, indexed), spelt(name, local), copy ? spelt(name, "UTF-8") : "", 0, "x"));
    assertThat(snapshot(out)).isEqualTo(Map.of(name, "x"));
  }

  @Test
  void theSlashesCanDiffer() throws IOException {
    unzip(new Entry("d/f", "d\\f"));
    assertThat(out.resolve("d/f")).hasContent("x");
  }

  @Test
  void theDosAttributeMarksADirectoryUnlessItHasContent() throws IOException {
    unzip(
        new Entry("d", "d", "", 0x10, ""),
        new Entry("d/a", "d/a"),
        new Entry("f", "f", "", 0x10, "kept"));
    assertThat(snapshot(out)).isEqualTo(Map.of("d", "dir", "d/a", "x", "f", "kept"));
  }

  private void assertDamaged(Entry... entries) {
    assertThatThrownBy(() -> unzip(entries), "%s", List.of(entries))
        .isInstanceOf(InvalidArchiveException.class)
        .hasMessageContaining("different names");
    assertThat(out).doesNotExist();
  }

  private static String spelt(String name, String charset) {
    return new String(name.getBytes(Charset.forName(charset)), ISO_8859_1);
  }

  private void unzip(Entry... entries) throws IOException {
    StringBuilder body = new StringBuilder();
    StringBuilder index = new StringBuilder();
    for (Entry entry : entries) {
      String size = number(entry.content.length(), 4);
      String shared = number(20, 2) + number(0, 8) + crc(entry.content) + size + size;
      String extra =
          entry.unicode.isEmpty()
              ? ""
              : "up"
                  + number(5 + entry.unicode.length(), 2)
                  + "\1"
                  + crc(entry.indexed)
                  + entry.unicode;
      index.append(
          "PK\1\2"
              + number(20, 2)
              + shared
              + number(entry.indexed.length(), 2)
              + number(extra.length(), 8)
              + number(entry.attributes, 4)
              + number(body.length(), 4)
              + entry.indexed
              + extra);
      body.append(
          "PK\3\4" + shared + number(entry.local.length(), 4) + entry.local + entry.content);
    }
    String end =
        "PK\5\6"
            + number(0, 4)
            + number(entries.length, 2).repeat(2)
            + number(index.length(), 4)
            + number(body.length(), 6);
    extract(
        body.append(index).append(end).toString().getBytes(ISO_8859_1), ExtractOptions.defaults());
  }

  private static String crc(String bytes) {
    CRC32 crc = new CRC32();
    crc.update(bytes.getBytes(ISO_8859_1));
    return number(crc.getValue(), 4);
  }

  private static String number(long value, int length) {
    return new String(
        ByteBuffer.allocate(8).order(ByteOrder.LITTLE_ENDIAN).putLong(value).array(),
        0,
        length,
        ISO_8859_1);
  }
}
