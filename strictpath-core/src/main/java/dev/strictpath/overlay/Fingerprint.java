package dev.strictpath.overlay;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.strictpath.internal.formats.Modes;
import dev.strictpath.internal.ops.Site;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.nio.file.attribute.PosixFileAttributes;
import java.util.Objects;
import java.util.zip.CRC32;
import java.util.zip.CRC32C;

/**
 * What a look at an entry showed, in one {@code long}. Two checksums tell an edit from none. They
 * would not stop a forger, who could only have their own edit overwritten.
 */
final class Fingerprint {
  /** There was no look. */
  static final long NONE = 0;

  static final long ABSENT = 4;

  /** Only the name was seen. */
  static final long LISTED = 8;

  /** What was seen is known to be out of date. Only a read makes up for it. */
  static final long STALE = 3;

  // The two lowest bits say what kind of look it was. Without them, it was a listing.
  private static final int TYPE = 3;
  private static final int MODE = 0777 << 2;
  private static final int ATTRIBUTES = 1;
  private static final int CONTENT = 2;
  private static final int ATTRIBUTES_AT_READ = 3;

  private final CRC32 first = new CRC32();
  private final CRC32C second = new CRC32C();

  static boolean isOfContent(long fingerprint) {
    return (fingerprint & TYPE) == CONTENT;
  }

  /** Tells whether the content was seen, even if only attributes were noted. */
  static boolean isOfRead(long fingerprint) {
    return (fingerprint & CONTENT) != 0;
  }

  /** Returns a fingerprint of attributes as one that was taken when the content was read. */
  static long atRead(long ofAttributes) {
    return ofAttributes | ATTRIBUTES_AT_READ;
  }

  static boolean saysItExists(long fingerprint) {
    return fingerprint != NONE && fingerprint != ABSENT && fingerprint != STALE;
  }

  /** Tells whether an entry was looked at by itself, and not just in a listing. */
  static boolean isOfEntry(long fingerprint) {
    return (fingerprint & TYPE) != 0;
  }

  static long ofContent(long checksum, int mode) {
    return (mix(checksum, 0) & ~(MODE | TYPE)) | ((mode << 2) & MODE) | CONTENT;
  }

  static long ofContent(long checksum, BasicFileAttributes file) {
    return ofContent(checksum, file.isRegularFile() ? mode(file) : 0);
  }

  /** Returns a fingerprint of content, for a file that has since got other permissions. */
  static long withModeOf(long ofContent, BasicFileAttributes file) {
    return file.isRegularFile() ? (ofContent & ~MODE) | (mode(file) << 2) : ofContent;
  }

  /** Returns what a listing shows of an entry, for the price of one system call. */
  static long ofListed(BasicFileAttributes entry) {
    long hash =
        mix(
            mix(entry.size(), Objects.hashCode(entry.fileKey())),
            entry.lastModifiedTime().hashCode());
    return entry.isDirectory() ? LISTED : (hash & ~TYPE) | LISTED;
  }

  /** A directory's times and identity are left out, since its entries are looked at one by one. */
  static long ofAttributes(Stamp stamp) {
    BasicFileAttributes entry = stamp.attributes;
    long hash = mix(0, mode(entry));
    if (!entry.isDirectory()) {
      hash = mix(hash + entry.size(), Objects.hashCode(entry.fileKey()));
      hash =
          mix(mix(hash, entry.lastModifiedTime().hashCode()), Objects.hashCode(stamp.changeTime));
    }
    return (hash & ~TYPE) | ATTRIBUTES;
  }

  /** Returns a key for a name, which is never zero. */
  static long ofName(Path name) {
    long hash = name.hashCode(); // which knows the bytes that are no text
    String text = name.toString();
    for (int i = 0; i < text.length(); i++) {
      hash = mix(hash, text.charAt(i));
    }
    return hash | 1;
  }

  static int mode(BasicFileAttributes entry) {
    return entry instanceof PosixFileAttributes posix ? Modes.of(posix.permissions()) : 0;
  }

  static long checksum(byte[] bytes) {
    Fingerprint sum = new Fingerprint();
    sum.add(bytes, bytes.length);
    return sum.value();
  }

  static long ofLink(Path text) {
    return ofContent(mix(checksum(text.toString().getBytes(UTF_8)), text.hashCode()), 0);
  }

  static long checksum(Site file) throws IOException {
    try (InputStream in = Base.read(file)) {
      return copy(in, OutputStream.nullOutputStream());
    }
  }

  /** Returns the checksum of what it has copied. */
  static long copy(InputStream in, OutputStream out) throws IOException {
    Fingerprint sum = new Fingerprint();
    byte[] buffer = new byte[2048];
    for (int length; (length = in.read(buffer)) >= 0; ) {
      sum.add(buffer, length);
      out.write(buffer, 0, length);
      if (length == 2048) {
        buffer = new byte[1 << 16]; // most files never need it
      }
    }
    return sum.value();
  }

  private static long mix(long hash, int part) {
    long mixed = (hash + part + 1) * 0x9E3779B97F4A7C15L;
    return mixed ^ (mixed >>> 29);
  }

  private void add(byte[] bytes, int length) {
    first.update(bytes, 0, length);
    second.update(bytes, 0, length);
  }

  private long value() {
    return (first.getValue() << 32) | second.getValue();
  }
}
