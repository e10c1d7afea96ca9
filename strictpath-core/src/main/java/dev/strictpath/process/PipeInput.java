package dev.strictpath.process;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.concurrent.locks.ReentrantLock;

/**
 * A child's output. When the child exits, what is left in the pipe moves to memory and the pipe is
 * closed, as with the JDK's process. A caller who never closes the stream then leaks no descriptor.
 */
final class PipeInput extends InputStream {
  private final ReentrantLock reading = new ReentrantLock();
  private final InputStream pipe;
  private volatile InputStream source;

  PipeInput(InputStream pipe) {
    this.pipe = pipe;
    source = pipe;
  }

  @Override
  public int read() throws IOException {
    byte[] one = new byte[1];
    return read(one, 0, 1) < 0 ? -1 : one[0] & 0xFF;
  }

  @Override
  public int read(byte[] target, int offset, int length) throws IOException {
    reading.lock();
    try {
      InputStream from = source;
      int count = Waiting.on(() -> from.read(target, offset, length));
      if (count < 0) {
        settle(true); // so that the descriptor is gone when a reader has seen the end
      }
      return count;
    } finally {
      reading.unlock();
    }
  }

  @Override
  public int available() throws IOException {
    reading.lock();
    try {
      return source.available();
    } finally {
      reading.unlock();
    }
  }

  @Override
  public void close() throws IOException {
    pipe.close();
  }

  /** Takes what is in the pipe now, since a descendant may keep it open for ever. */
  @SuppressWarnings("ReferenceEquality")
  void settle(boolean waits) {
    if (waits) {
      reading.lock();
    } else if (!reading.tryLock()) {
      return;
    }
    try (pipe) {
      if (source == pipe) {
        byte[] rest = new byte[pipe.available()];
        source = new ByteArrayInputStream(rest, 0, pipe.readNBytes(rest, 0, rest.length));
      }
    } catch (IOException e) {
      // The caller has closed it, and a read says so.
    } finally {
      reading.unlock();
    }
  }
}
