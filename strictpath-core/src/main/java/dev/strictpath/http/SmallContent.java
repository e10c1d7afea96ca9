package dev.strictpath.http;

import dev.strictpath.internal.io.SmallFile;
import dev.strictpath.internal.ops.IoCallable;
import java.nio.ByteBuffer;
import java.security.MessageDigest;

/** A file that has been read whole, and is known by its bytes. */
record SmallContent(SmallFile file) implements Content {
  @Override
  public long size() {
    return file.bytes().length;
  }

  @Override
  public long modified() {
    return file.modified();
  }

  @Override
  public void identify(MessageDigest digest) {
    digest.update(file.bytes());
  }

  @Override
  public void read(long position, ByteBuffer into) {
    into.put(file.bytes(), (int) position, into.remaining());
  }

  @Override
  public void requireUnchanged(IoCallable<Boolean> readsTheSame) {}

  @Override
  public void close() {}
}
