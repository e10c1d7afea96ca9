package dev.strictpath.internal.io.store;

import dev.strictpath.internal.io.Syncable;
import dev.strictpath.internal.io.plain.PlainChannel;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.ClosedChannelException;
import java.nio.channels.FileChannel;
import java.nio.channels.SeekableByteChannel;
import java.nio.file.FileSystemException;
import java.util.concurrent.locks.ReentrantLock;

/** A provider's channel with checked failures. What is written is stored when it is closed. */
final class StoreChannel extends PlainChannel implements Syncable {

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

  /** The library's own writes close the channel next, which stores it. */
  @Override
  public void force() {}

  @Override
  public void force(boolean metadata) throws IOException {
    throw Requests.cannot("flush a file before it is closed");
  }

  @Override
  protected IOException cannot(String what) {
    return Requests.cannot(what);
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
}
