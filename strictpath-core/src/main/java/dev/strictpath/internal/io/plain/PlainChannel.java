package dev.strictpath.internal.io.plain;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.MappedByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.channels.FileLock;
import java.nio.channels.ReadableByteChannel;
import java.nio.channels.WritableByteChannel;
import java.util.Objects;

/**
 * A file channel with no descriptor behind it, so that all but plain transfers are made of them.
 */
public abstract class PlainChannel extends FileChannel {
  private static final int CHUNK = 64 * 1024;

  /** Makes one. */
  protected PlainChannel() {}

  /** Returns the failure that says that this kind of storage cannot do {@code what}. */
  protected abstract IOException cannot(String what);

  @Override
  public final long read(ByteBuffer[] into, int offset, int length) throws IOException {
    Objects.checkFromIndexSize(offset, length, into.length);
    long done = 0;
    for (int i = offset; i < offset + length; i++) {
      int count = into[i].hasRemaining() ? read(into[i]) : 0;
      if (count < 0) {
        return done > 0 ? done : -1;
      }
      done += count;
      if (into[i].hasRemaining()) {
        break;
      }
    }
    return done;
  }

  @Override
  public final long write(ByteBuffer[] from, int offset, int length) throws IOException {
    Objects.checkFromIndexSize(offset, length, from.length);
    long done = 0;
    for (int i = offset; i < offset + length; i++) {
      while (from[i].hasRemaining()) {
        done += write(from[i]);
      }
    }
    return done;
  }

  @Override
  public final long transferTo(long position, long count, WritableByteChannel target)
      throws IOException {
    ByteBuffer buffer = buffer(position, count);
    long done = 0;
    while (done < count && read(limited(buffer, count - done), position + done) > 0) {
      done += target.write(buffer.flip());
      if (buffer.hasRemaining()) {
        break; // a target that does not block is full
      }
    }
    return done;
  }

  @Override
  public final long transferFrom(ReadableByteChannel source, long position, long count)
      throws IOException {
    ByteBuffer buffer = buffer(position, count);
    long done = 0;
    while (done < count && source.read(limited(buffer, count - done)) > 0) {
      for (buffer.flip(); buffer.hasRemaining(); ) {
        done += write(buffer, position + done);
      }
    }
    return done;
  }

  @Override
  public final MappedByteBuffer map(MapMode mode, long position, long size) throws IOException {
    throw cannot("map a file");
  }

  @Override
  public FileLock lock(long position, long size, boolean shared) throws IOException {
    throw cannot("lock a file");
  }

  @Override
  public FileLock tryLock(long position, long size, boolean shared) throws IOException {
    throw cannot("lock a file");
  }

  private static ByteBuffer buffer(long position, long count) {
    if (position < 0 || count < 0) {
      throw new IllegalArgumentException("the position and the count cannot be negative");
    }
    return ByteBuffer.allocate((int) Math.min(CHUNK, count));
  }

  private static ByteBuffer limited(ByteBuffer buffer, long left) {
    return buffer.clear().limit((int) Math.min(buffer.capacity(), left));
  }
}
