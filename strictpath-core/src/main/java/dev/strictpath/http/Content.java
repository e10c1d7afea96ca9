package dev.strictpath.http;

import dev.strictpath.internal.engine.OpenFile;
import dev.strictpath.internal.engine.Operand;
import dev.strictpath.internal.ops.IoCallable;
import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;

/** One version of a file. */
interface Content extends Closeable {
  /** The most bytes of a file that is read at once. */
  int SMALL = 64 * 1024;

  static Content of(Operand path) throws IOException {
    Content content = OpenFile.<Content>read(path, SmallContent::new, OpenContent::new);
    return content instanceof OpenContent open ? open.readAhead() : content;
  }

  long size();

  /** Returns the second of the last change. */
  long modified();

  /** Gives {@code digest} what sets this version apart from every other. */
  void identify(MessageDigest digest) throws IOException;

  /** Fills {@code into} with the bytes from {@code position} on. */
  void read(long position, ByteBuffer into) throws IOException;

  /**
   * Fails if what was read is not of this version. In doubt, it has {@code readsTheSame} read it
   * again.
   */
  void requireUnchanged(IoCallable<Boolean> readsTheSame) throws IOException;

  /** Returns a strong entity tag. It is a hash, so that it says nothing of the host. */
  default String tag() throws IOException {
    try {
      MessageDigest digest = MessageDigest.getInstance("SHA-256");
      identify(digest);
      return '"' + HexFormat.of().formatHex(digest.digest(), 0, 16) + '"';
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException("every JDK has SHA-256", e);
    }
  }
}
