package dev.strictpath.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.strictpath.PathRejectedException.Kind;
import dev.strictpath.internal.engine.OpenFile;
import dev.strictpath.internal.engine.OpenFile.Version;
import dev.strictpath.internal.engine.Operand;
import dev.strictpath.internal.parse.Refusal;
import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.SeekableByteChannel;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Arrays;
import java.util.HexFormat;
import org.jspecify.annotations.Nullable;

/**
 * One version of a file. A small one is read at once, and is known by its bytes. A large one stays
 * open, and is known by which file it is and when it last changed.
 */
final class Content implements Closeable {
  /** The most bytes of a small file. */
  static final int SMALL = 64 * 1024;

  private final Operand path;
  private final OpenFile file;
  private final byte @Nullable [] bytes;

  /** Takes over {@code file}, which was opened at {@code path}. */
  Content(Operand path, OpenFile file) throws IOException {
    this.path = path;
    this.file = file;
    bytes = file.version().size() <= SMALL ? readIfSmall() : null;
    if (bytes != null) {
      close();
    }
  }

  private byte @Nullable [] readIfSmall() throws IOException {
    ByteBuffer all = ByteBuffer.allocate((int) file.version().size() + 1);
    if (fill(all, 0)) { // it has grown since
      all = ByteBuffer.allocate(SMALL + 1);
      if (fill(all, 0)) {
        return null;
      }
    }
    byte[] read = new byte[all.flip().remaining()];
    all.get(read);
    return read;
  }

  long size() {
    return bytes != null ? bytes.length : file.version().size();
  }

  /** Returns the second of the last change. */
  long modified() {
    return file.version().modified().toInstant().getEpochSecond();
  }

  /** Returns a strong entity tag. It is a hash, so that it says nothing of the host. */
  String tag() throws IOException {
    MessageDigest digest = sha256();
    Version version = file.version();
    if (bytes != null) {
      digest.update(bytes);
    } else if (path.scope().root().platform().isZip()) {
      // An entry has no identity, and a reproducible build gives all entries one time.
      ByteBuffer chunk = ByteBuffer.allocate(SMALL);
      for (long at = 0; at < size(); at += SMALL) {
        fill(chunk.clear(), at);
        digest.update(chunk.flip());
      }
    } else {
      digest.update(
          Arrays.asList(path.location(), size(), version.modified(), version.key(), version.stamp())
              .toString()
              .getBytes(UTF_8));
    }
    return '"' + HexFormat.of().formatHex(digest.digest(), 0, 16) + '"';
  }

  /** Fills {@code into} with the bytes from {@code position} on. */
  void read(long position, ByteBuffer into) throws IOException {
    if (bytes != null) {
      into.put(bytes, (int) position, into.remaining());
    } else if (!fill(into, position)) {
      throw changed();
    }
  }

  /**
   * Tells whether what was read may not be of this version, and throws if the file was certainly
   * rewritten. One that has grown may only have been appended to.
   */
  boolean isInDoubt() throws IOException {
    if (bytes != null) {
      return false;
    }
    Version then = file.version();
    Version now = file.now();
    if (now == null || then.key() == null) {
      return now == null || !now.matches(then);
    }
    if (!then.key().equals(now.key())) {
      return false; // another file has the name, which leaves the open one as it is
    }
    if (now.size() <= then.size() && !now.modified().equals(then.modified())) {
      throw changed();
    }
    return !now.matches(then);
  }

  IOException changed() {
    return file.explain(
        new Refusal(
            Kind.CHANGED,
            "the file was rewritten while it was being sent; replace it with writeAtomically"));
  }

  @Override
  public void close() throws IOException {
    file.channel().close();
  }

  /** Returns false if the file ends first. */
  private boolean fill(ByteBuffer into, long position) throws IOException {
    SeekableByteChannel channel = file.channel();
    try {
      if (channel.position() != position) {
        channel.position(position);
      }
      while (into.hasRemaining()) {
        if (channel.read(into) < 0) {
          return false;
        }
      }
      return true;
    } catch (IOException e) {
      throw file.explain(e);
    }
  }

  private static MessageDigest sha256() {
    try {
      return MessageDigest.getInstance("SHA-256");
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException("every JDK has SHA-256", e);
    }
  }
}
