package dev.strictpath.internal.formats;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.text.Normalizer.Form.NFC;
import static java.text.Normalizer.normalize;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.zip.CRC32;
import org.jspecify.annotations.Nullable;

/**
 * Compares the two names that a zip has for each entry: one in the index, and one in the entry's
 * own header. No checksum covers a name, so only a difference shows that one is damaged. But some
 * writers use a different character set in each place. Names have one byte in each character.
 */
final class ZipNames {
  private static final int UNICODE_PATH = 0x7075;

  /** For the names in a legacy character set, the entry's own by the one in the index. */
  private final Map<String, String> legacy = new HashMap<>();

  private final HeapShare heap;

  ZipNames(HeapShare heap) {
    this.heap = heap;
  }

  /** Returns the UTF-8 copy of {@code stored} that these extra fields hold, or null. */
  static @Nullable String unicodeCopy(String stored, ByteBuffer extras) {
    ByteBuffer copy = ZipRecord.extra(extras, UNICODE_PATH);
    if (copy == null || copy.limit() <= 5) {
      return null;
    }
    CRC32 original = new CRC32();
    original.update(stored.getBytes(ISO_8859_1));
    // A tool that does not know the copy may have renamed the entry.
    return copy.getInt(1) == (int) original.getValue()
        ? ISO_8859_1.decode(copy.position(5)).toString()
        : null;
  }

  void check(ZipRecord record, String local, ByteBuffer localExtras) throws IOException {
    String indexed = record.storedName();
    String copy = unicodeCopy(indexed, record.extras());
    String localCopy = unicodeCopy(local, localExtras);
    boolean agree =
        (copy != null && localCopy != null)
            ? agree(copy, localCopy)
            : (agree(indexed, local)
                || (copy != null && agree(copy, local))
                || (localCopy != null && !isSlip(indexed, local) && agree(indexed, localCopy)));
    if (!agree || isRespelledTwice(indexed, local)) {
      throw new IOException("the index and the entry's own header give it different names");
    }
  }

  /** Two legacy spellings cannot be compared in full, but one name cannot stand for two. */
  private boolean isRespelledTwice(String indexed, String local) {
    if (utf8(indexed) != null) {
      return false;
    }
    heap.add(48 + 2 * HeapShare.sizeOf(local));
    return !legacy.computeIfAbsent(indexed, first -> local).equals(local);
  }

  private static boolean agree(String first, String second) {
    return first.equals(second)
        || (!isSlip(first, second) && isRespelling(tidy(first), tidy(second)));
  }

  private static boolean isRespelling(String first, String second) {
    String text = utf8(first);
    String otherText = utf8(second);
    if (text != null
        && otherText != null
        && NameDecoder.isAscii(first) == NameDecoder.isAscii(second)) {
      return normalize(text, NFC).equals(normalize(otherText, NFC));
    }
    // ASCII is the same in each character set, but a byte of it can also be half of a character.
    return hasAsciiOf(first, second) || hasAsciiOf(second, first);
  }

  /** Tells whether one byte differs, in a way that no change of character set explains. */
  private static boolean isSlip(String first, String second) {
    int at = Arrays.mismatch(first.toCharArray(), second.toCharArray());
    if (at < 0 || first.length() != second.length() || !first.endsWith(second.substring(at + 1))) {
      return false;
    }
    int low = Math.min(first.charAt(at), second.charAt(at));
    boolean explained = "_?/".indexOf(low) >= 0; // a stand-in for a character, or the other slash
    // Two code pages can have a letter one bit apart, as the two for Russian do.
    return (low < 0x80 && Integer.bitCount(first.charAt(at) ^ second.charAt(at)) == 1)
        || (!explained && (utf8(first) != null || utf8(second) != null));
  }

  /** Tells whether {@code name} has all the ASCII characters of {@code other}, in their order. */
  private static boolean hasAsciiOf(String name, String other) {
    int at = 0;
    for (int i = 0; i < other.length(); i++) {
      if (other.charAt(i) < 0x80 && (at = name.indexOf(other.charAt(i), at) + 1) == 0) {
        return false;
      }
    }
    return true;
  }

  /** Some writers differ in their slashes, or end one of the names with NULs. */
  private static String tidy(String name) {
    return Member.normal(name.replace('\\', '/').replace("\0", ""));
  }

  private static @Nullable String utf8(String name) {
    return NameDecoder.isAscii(name) ? name : NameDecoder.exactly(name.getBytes(ISO_8859_1), UTF_8);
  }
}
