package dev.strictpath.mount;

import java.nio.ByteBuffer;

/** One request of the kernel: {@code struct fuse_in_header}, and what follows it. */
final class Request {
  private static final int HEADER = 40;

  final int opcode;
  final long unique;
  final long node;
  final int user;
  final int group;

  private final ByteBuffer bytes;

  Request(ByteBuffer bytes) {
    this.bytes = bytes.position(HEADER);
    opcode = bytes.getInt(4);
    unique = bytes.getLong(8);
    node = bytes.getLong(16);
    user = bytes.getInt(24);
    group = bytes.getInt(28);
  }

  int intAt(int offset) {
    return bytes.getInt(HEADER + offset);
  }

  long longAt(int offset) {
    return bytes.getLong(HEADER + offset);
  }

  /** Returns the bytes from {@code offset} up to a NUL. */
  byte[] textAt(int offset) {
    bytes.position(HEADER + offset);
    return nextText();
  }

  /** Returns the text that follows the last one. */
  byte[] nextText() {
    int end = bytes.position();
    while (bytes.get(end) != 0) {
      end++;
    }
    byte[] text = new byte[end - bytes.position()];
    bytes.get(text).get();
    return text;
  }

  /** Returns all from {@code offset} on. */
  ByteBuffer dataAt(int offset) {
    return bytes.position(HEADER + offset);
  }
}
