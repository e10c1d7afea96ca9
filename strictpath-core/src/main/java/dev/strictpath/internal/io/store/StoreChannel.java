package dev.strictpath.internal.io.store;

import dev.strictpath.internal.io.Syncable;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.MappedByteBuffer;
import java.nio.channels.ClosedChannelException;
import java.nio.channels.FileChannel;
import java.nio.channels.FileLock;
import java.nio.channels.ReadableByteChannel;
import java.nio.channels.SeekableByteChannel;
import java.nio.channels.WritableByteChannel;
import java.nio.file.FileSystemException;
import java.util.concurrent.locks.ReentrantLock;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A provider's channel with checked failures. What is written is stored when it is closed. */
final class StoreChannel extends FileChannel implements Syncable {
  private static final int CHUNK = 64 * 1024;

  private final SeekableByteChannel channel;
  private final ReentrantLock lock = new ReentrantLock();

  StoreChannel(SeekableByteChannel channel) {
    this.channel = channel;
  }

  @Override
  public int read(ByteBuffer into) throws IOException {
    return progress(into, send(() -> channel.read(into)));
  }

  @Override
  public int write(ByteBuffer from) throws IOException {
    return send(() -> channel.write(from));
  }

  @Override
  public int read(ByteBuffer into, long position) throws IOException {
    return progress(into, at(position, () -> channel.read(into)));
  }

  @Override
  public int write(ByteBuffer from, long position) throws IOException {
    return at(position, () -> channel.write(from));
  }

  @Override
  public long read(ByteBuffer[] into, int offset, int length) throws IOException {
    ByteBuffer first = firstWithRoom(into, offset, length);
    return first == null ? 0 : read(first);
  }

  @Override
  public long write(ByteBuffer[] from, int offset, int length) throws IOException {
    long written = 0;
    for (ByteBuffer next; (next = firstWithRoom(from, offset, length)) != null; ) {
      written += write(next);
    }
    return written;
  }

  @Override
  public long position() throws IOException {
    return send(channel::position);
  }

  @Override
  public FileChannel position(long position) throws IOException {
    if (position < 0) {
      throw new IllegalArgumentException("the position cannot be negative");
    }
    send(() -> seek(position));
    return this;
  }

  @Override
  public long size() throws IOException {
    return send(channel::size);
  }

  @Override
  public FileChannel truncate(long size) throws IOException {
    send(() -> size < channel.size() ? channel.truncate(size) : channel);
    return this;
  }

  @Override
  public long transferTo(long position, long count, WritableByteChannel target) throws IOException {
    ByteBuffer buffer = ByteBuffer.allocate(CHUNK);
    long done = 0;
    while (done < count
        && read(buffer.clear().limit((int) Math.min(CHUNK, count - done)), position + done) > 0) {
      done += target.write(buffer.flip());
    }
    return done;
  }

  @Override
  public long transferFrom(ReadableByteChannel source, long position, long count)
      throws IOException {
    ByteBuffer buffer = ByteBuffer.allocate(CHUNK);
    long done = 0;
    while (done < count
        && source.read(buffer.clear().limit((int) Math.min(CHUNK, count - done))) > 0) {
      for (buffer.flip(); buffer.hasRemaining(); ) {
        done += write(buffer, position + done);
      }
    }
    return done;
  }

  /** The library's own writes close the channel next, which stores it. */
  @Override
  public void force() {}

  @Override
  public void force(boolean metadata) throws IOException {
    throw Requests.cannot("flush a file before it is closed");
  }

  @Override
  public MappedByteBuffer map(MapMode mode, long position, long size) throws IOException {
    throw Requests.cannot("map a file");
  }

  @Override
  public FileLock lock(long position, long size, boolean shared) throws IOException {
    throw Requests.cannot("lock a file");
  }

  @Override
  public FileLock tryLock(long position, long size, boolean shared) throws IOException {
    throw Requests.cannot("lock a file");
  }

  @Override
  protected void implCloseChannel() throws IOException {
    Requests.send(
        () -> {
          channel.close();
          return true;
        });
  }

  private int at(long position, Requests.Request<Integer> transfer) throws IOException {
    return send(
        () -> {
          long before = channel.position();
          seek(position);
          try {
            return transfer.send();
          } finally {
            seek(before);
          }
        });
  }

  /** A provider that cannot seek can still be asked to stay where it is. */
  private SeekableByteChannel seek(long position) throws IOException {
    return position == channel.position() ? channel : channel.position(position);
  }

  private <T> T send(Requests.Request<T> request) throws IOException {
    lock.lock();
    try {
      if (!isOpen()) {
        throw new ClosedChannelException();
      }
      return Requests.send(request);
    } finally {
      lock.unlock();
    }
  }

  /** The AWS provider answers 0 for ever once an object is shorter than it was at first. */
  private static int progress(ByteBuffer into, int count) throws FileSystemException {
    if (count == 0 && into.hasRemaining()) {
      throw new FileSystemException(null, null, "the object was replaced while it was being read");
    }
    return count;
  }

  private static @Nullable ByteBuffer firstWithRoom(ByteBuffer[] buffers, int offset, int length) {
    return Stream.of(buffers)
        .skip(offset)
        .limit(length)
        .filter(ByteBuffer::hasRemaining)
        .findFirst()
        .orElse(null);
  }
}
