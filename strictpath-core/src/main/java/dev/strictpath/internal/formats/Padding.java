package dev.strictpath.internal.formats;

import dev.strictpath.PathRejectedException.Kind;
import dev.strictpath.internal.parse.Refusal;
import java.io.IOException;
import java.io.InputStream;

/** The zeros that may follow an archive. Anything else there would be lost, so it is an error. */
final class Padding {
  private static final int MAX = 64 << 20;

  private Padding() {}

  static boolean isZero(byte[] bytes, int length) {
    for (int i = 0; i < length; i++) {
      if (bytes[i] != 0) {
        return false;
      }
    }
    return true;
  }

  /** Reads to the end, and returns false at the first byte that is not zero. */
  static boolean fills(InputStream rest) throws IOException {
    byte[] buffer = new byte[8192];
    long total = 0;
    for (int count; (count = rest.read(buffer)) >= 0; ) {
      if (!isZero(buffer, count)) {
        return false;
      }
      total += count;
      requireModest(total);
    }
    return true;
  }

  static void requireModest(long zeros) throws Refusal {
    if (zeros > MAX) {
      throw new Refusal(Kind.QUOTA, "more than 64 MiB follow the end of the archive");
    }
  }

  static MalformedArchive dataFollows() {
    return new MalformedArchive(
        null,
        "extract: data follows the end of the archive; it is damaged, or two archives were joined");
  }
}
