package dev.strictpath.internal.formats;

import java.io.IOException;
import java.io.OutputStream;
import java.util.Arrays;

/** The lines of a file, as bytes. Each has its line feed, except that the last may lack it. */
final class Lines {
  final int count;
  private final byte[] bytes;

  /** Where each line starts, and then where the last ends. */
  private final int[] starts;

  Lines(byte[] bytes) {
    this.bytes = bytes;
    count = countIn(bytes);
    starts = new int[count + 1];
    for (int i = 0, line = 1; i < bytes.length; i++) {
      if (bytes[i] == '\n' || i == bytes.length - 1) {
        starts[line++] = i + 1;
      }
    }
  }

  static int countIn(byte[] bytes) {
    int count = 0;
    for (int i = 0; i < bytes.length; i++) {
      count += bytes[i] == '\n' || i == bytes.length - 1 ? 1 : 0;
    }
    return count;
  }

  int hash(int line) {
    int hash = 0;
    for (int i = starts[line]; i < starts[line + 1]; i++) {
      hash = hash * 0x01000193 + bytes[i];
    }
    return hash;
  }

  boolean matches(int line, Lines other, int otherLine) {
    return Arrays.equals(
        bytes,
        starts[line],
        starts[line + 1],
        other.bytes,
        other.starts[otherLine],
        other.starts[otherLine + 1]);
  }

  /** Returns whether the line had its line feed. */
  boolean write(int line, OutputStream out) throws IOException {
    out.write(bytes, starts[line], starts[line + 1] - starts[line]);
    return bytes[starts[line + 1] - 1] == '\n';
  }
}
