package dev.strictpath.internal.policy;

import java.io.IOException;
import java.nio.channels.AsynchronousFileChannel;
import java.nio.channels.FileChannel;
import java.nio.channels.FileLock;

/** A lock that names a wrapper as its channel, so that it gives no way around that wrapper. */
public final class ForwardedLock extends FileLock {
  private final FileLock lock;

  /** Presents {@code lock} as acquired by {@code wrapper}. */
  public ForwardedLock(FileChannel wrapper, FileLock lock) {
    super(wrapper, lock.position(), lock.size(), lock.isShared());
    this.lock = lock;
  }

  /** Presents {@code lock} as acquired by {@code wrapper}. */
  public ForwardedLock(AsynchronousFileChannel wrapper, FileLock lock) {
    super(wrapper, lock.position(), lock.size(), lock.isShared());
    this.lock = lock;
  }

  @Override
  public boolean isValid() {
    return lock.isValid();
  }

  @Override
  public void release() throws IOException {
    lock.release();
  }
}
