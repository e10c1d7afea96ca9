package dev.strictpath.process;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.strictpath.internal.parse.RawNames;
import dev.strictpath.internal.sys.Syscall;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.Charset;

/** Values in the forms that the kernel takes and gives. */
final class Native {
  /** Without a locale the JDK says ASCII, and would pass on each other character as "?". */
  private static final Charset ENCODING =
      RawNames.ENCODING.equals(US_ASCII) ? UTF_8 : RawNames.ENCODING;

  private Native() {}

  /** Returns an argument or a variable as a program gets it, or refuses what it would not get. */
  static byte[] text(String text) {
    if (text.indexOf(0) >= 0) {
      throw new IllegalArgumentException("a program cannot be given text with a NUL");
    }
    byte[] bytes = text.getBytes(ENCODING);
    if (!new String(bytes, ENCODING).equals(text)) {
      throw new IllegalArgumentException(
          "a program cannot be given text that " + ENCODING + " cannot encode");
    }
    return bytes;
  }

  static byte[] join(byte[] first, byte[] second) {
    return ByteBuffer.wrap(new byte[first.length + second.length]).put(first).put(second).array();
  }

  static ByteBuffer struct(int size) {
    return ByteBuffer.allocate(size).order(ByteOrder.LITTLE_ENDIAN);
  }

  static byte[] words(long... words) {
    byte[] bytes = new byte[words.length * Long.BYTES];
    for (int i = 0; i < bytes.length; i++) {
      bytes[i] = (byte) (words[i / Long.BYTES] >> (i % Long.BYTES * Byte.SIZE));
    }
    return bytes;
  }

  /** Returns the result of {@code call}, unless it is {@code -errno}. */
  static int check(int result, String call) throws StartFailure {
    if (result < 0) {
      throw new StartFailure(call + " failed: " + Syscall.describe(-result));
    }
    return result;
  }
}
