package dev.strictpath.internal.formats;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;

/**
 * Turns the stored names of one archive into text, so that two different files never get one name.
 * A stored name is passed as a string with one byte in each character.
 */
final class NameDecoder {
  private final @Nullable Charset chosen;
  private final Charset legacy;
  private final HeapShare heap;

  /** For each stored name that could collide, the name that it was given. */
  private final Map<String, String> given = new HashMap<>();

  private final Set<String> taken = new HashSet<>();

  /** {@code legacy} is the format's own character set, which has a character for every byte. */
  NameDecoder(@Nullable Charset chosen, Charset legacy, HeapShare heap) {
    this.chosen = chosen;
    this.heap = heap;
    this.legacy = legacy;
  }

  /** Returns an entry's name. If another file has that, the last name is percent-encoded. */
  String entry(String stored, boolean unicode, Member.Form form) {
    String text = decode(stored, unicode);
    // Directories that read alike are merged, which loses nothing.
    if (form == Member.Form.DIRECTORY || (isAscii(stored) && stored.indexOf('%') < 0)) {
      return text;
    }
    String key = Member.normal(stored);
    String known = given.get(key);
    if (known != null) {
      return known;
    }
    String directory = text.substring(0, text.lastIndexOf('/') + 1);
    String encoded = encode(stored.substring(stored.lastIndexOf('/') + 1));
    for (int count = 1; !taken.add(Member.normal(text)); count++) {
      // The size makes a number that is free, where counting up would take ever longer.
      text = directory + encoded + (count == 1 ? "" : "%" + (taken.size() + count));
    }
    given.put(key, text);
    heap.add(2 * (48 + HeapShare.sizeOf(key)));
    return text;
  }

  /** Returns the name of the entry that a hard link is to. */
  String earlierEntry(String stored, boolean unicode) {
    String known = given.get(Member.normal(stored));
    return known != null ? known : decode(stored, unicode);
  }

  /** Decodes name by name, so that a directory reads the same whatever follows it. */
  String decode(String stored, boolean unicode) {
    if (isAscii(stored) && (chosen == null || unicode)) {
      return stored;
    }
    StringJoiner text = new StringJoiner("/");
    for (String name : stored.split("/", -1)) {
      byte[] bytes = name.getBytes(ISO_8859_1);
      String decoded = unicode ? exactly(bytes, UTF_8) : null;
      if (decoded == null && chosen != null) {
        decoded = exactly(bytes, chosen);
      }
      if (decoded == null) {
        decoded = exactly(bytes, UTF_8); // other text is hardly ever valid UTF-8 by chance
      }
      text.add(decoded != null ? decoded : new String(bytes, legacy));
    }
    return text.toString();
  }

  /** Returns null if the bytes are not valid in this character set. */
  static @Nullable String exactly(byte[] bytes, Charset charset) {
    try {
      return charset.newDecoder().decode(ByteBuffer.wrap(bytes)).toString();
    } catch (CharacterCodingException e) {
      return null;
    }
  }

  private static String encode(String name) {
    StringBuilder text = new StringBuilder();
    for (int i = 0; i < name.length(); i++) {
      char c = name.charAt(i);
      text.append(c < 0x80 && c != '%' ? String.valueOf(c) : "%%%02X".formatted((int) c));
    }
    return text.toString();
  }

  static boolean isAscii(String stored) {
    for (int i = 0; i < stored.length(); i++) {
      if (stored.charAt(i) >= 0x80) {
        return false;
      }
    }
    return true;
  }
}
