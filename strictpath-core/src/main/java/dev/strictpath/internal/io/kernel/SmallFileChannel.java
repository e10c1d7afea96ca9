package dev.strictpath.internal.io.kernel;

import dev.strictpath.internal.io.AutoCloser;
import java.io.IOException;
import java.lang.ref.Cleaner;
import java.lang.ref.Reference;
import java.nio.ByteBuffer;
import java.nio.channels.ClosedChannelException;
import java.nio.channels.NonWritableChannelException;
import java.nio.channels.SeekableByteChannel;
import java.util.concurrent.locks.ReentrantLock;

/**
 * Reads straight from a descriptor, which saves opening the file again through {@code /proc}. The
 * kernel reuses a closed number for any other file, so each use and the closing take turns.
 */
final class SmallFileChannel implements SeekableByteChannel {

  private final ReentrantLock lock = new ReentrantLock();
  private final int descriptor;
  private final Cleaner.Cleanable closing;
  private volatile boolean open = true;
  private long position;

  SmallFileChannel(int descriptor) {
    this.descriptor = descriptor;
    closing = AutoCloser.closeAfter(this, () -> Kernel.close(descriptor));
  }

  @Override
  public int read(ByteBuffer target) throws IOException {
    if (target.isReadOnly()) {
      throw new IllegalArgumentException("Read-only buffer");
    }
    enter();
    try {
      int wanted = Math.min(target.remaining(), KernelShortcuts.LIMIT);
      int count =
          Kernel.check(Kernel.read(descriptor, target.slice(target.position(), wanted), position));
      target.position(target.position() + count);
      position += count;
      return count == 0 && wanted > 0 ? -1 : count;
    } finally {
      leave();
    }
  }

  @Override
  public long size() throws IOException {
    enter();
    try {
      return Kernel.status(descriptor).size();
    } finally {
      leave();
    }
  }

  @Override
  public long position() throws IOException {
    enter();
    try {
      return position;
    } finally {
      leave();
    }
  }

  @Override
  public SeekableByteChannel position(long newPosition) throws IOException {
    enter();
    try {
      if (newPosition < 0) {
        throw new IllegalArgumentException("Negative position");
      }
      position = newPosition;
      return this;
    } finally {
      leave();
    }
  }

  @Override
  public int write(ByteBuffer source) throws IOException {
    requireOpen();
    throw new NonWritableChannelException();
  }

  @Override
  public SeekableByteChannel truncate(long size) throws IOException {
    requireOpen();
    throw size < 0
        ? new IllegalArgumentException("Negative size")
        : new NonWritableChannelException();
  }

  @Override
  public boolean isOpen() {
    return open;
  }

  @Override
  public void close() {
    lock.lock();
    try {
      open = false;
      closing.clean();
    } finally {
      leave();
    }
  }

  private void enter() throws ClosedChannelException {
    lock.lock();
    if (!open) {
      leave();
      throw new ClosedChannelException();
    }
  }

  @SuppressWarnings("ReachabilityFenceUsage") // this is what each finally block calls
  private void leave() {
    lock.unlock();
    Reference.reachabilityFence(this); // or the cleaner could close the descriptor during a call
  }

  private void requireOpen() throws ClosedChannelException {
    if (!open) {
      throw new ClosedChannelException();
    }
  }
}
