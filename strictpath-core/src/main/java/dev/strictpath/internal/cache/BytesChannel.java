package dev.strictpath.internal.cache;

import dev.strictpath.internal.io.Unchanging;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.ClosedChannelException;
import java.nio.channels.NonWritableChannelException;
import java.nio.channels.SeekableByteChannel;

/** Reads content that others share, and that nobody changes. */
final class BytesChannel implements SeekableByteChannel, Unchanging {
  private final ByteBuffer content;
  private long position;
  private volatile boolean open = true;

  BytesChannel(ByteBuffer content) {
    this.content = content;
  }

  @Override
  public synchronized int read(ByteBuffer into) throws IOException {
    long left = size() - position;
    if (left <= 0) {
      return into.hasRemaining() ? -1 : 0;
    }
    int count = (int) Math.min(left, into.remaining());
    into.put(content.slice((int) position, count));
    position += count;
    return count;
  }

  @Override
  public synchronized long position() throws IOException {
    requireOpen();
    return position;
  }

  @Override
  public synchronized SeekableByteChannel position(long at) throws IOException {
    requireOpen();
    if (at < 0) {
      throw new IllegalArgumentException("the position cannot be negative");
    }
    position = at;
    return this;
  }

  @Override
  public long size() throws IOException {
    requireOpen();
    return content.limit();
  }

  @Override
  public int write(ByteBuffer from) throws IOException {
    requireOpen();
    throw new NonWritableChannelException();
  }

  @Override
  public SeekableByteChannel truncate(long size) throws IOException {
    requireOpen();
    throw new NonWritableChannelException();
  }

  @Override
  public boolean isOpen() {
    return open;
  }

  @Override
  public void close() {
    open = false;
  }

  private void requireOpen() throws ClosedChannelException {
    if (!open) {
      throw new ClosedChannelException();
    }
  }
}
