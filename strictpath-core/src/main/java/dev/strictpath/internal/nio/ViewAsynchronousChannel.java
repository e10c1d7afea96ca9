package dev.strictpath.internal.nio;

import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;
import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.strictpath.internal.ops.Interrupts;
import dev.strictpath.internal.policy.ForwardedLock;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.AsynchronousCloseException;
import java.nio.channels.AsynchronousFileChannel;
import java.nio.channels.ClosedChannelException;
import java.nio.channels.CompletionHandler;
import java.nio.channels.FileChannel;
import java.nio.channels.FileLock;
import java.nio.channels.NonReadableChannelException;
import java.nio.channels.NonWritableChannelException;
import java.nio.file.OpenOption;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import org.jspecify.annotations.Nullable;

/** A file channel whose calls run on an executor, which is what the JDK does on Unix as well. */
final class ViewAsynchronousChannel extends AsynchronousFileChannel {
  /** Its threads end when they have been idle for a minute. */
  private static final ExecutorService SHARED =
      Executors.newCachedThreadPool(
          work -> {
            Thread thread = new Thread(work, "strictpath-async");
            thread.setDaemon(true);
            return thread;
          });

  private final FileChannel file;
  private final boolean readable;
  private final boolean writable;
  private final ExecutorService executor;

  ViewAsynchronousChannel(
      FileChannel file, Set<OpenOption> options, @Nullable ExecutorService executor) {
    this.file = file;
    writable = options.contains(WRITE);
    readable = options.contains(READ) || !writable;
    this.executor = requireNonNullElse(executor, SHARED);
  }

  @Override
  public Future<Integer> read(ByteBuffer target, long position) {
    return executor.submit(reading(target, position));
  }

  @Override
  public <A> void read(
      ByteBuffer target,
      long position,
      A attachment,
      CompletionHandler<Integer, ? super A> handler) {
    start(reading(target, position), attachment, handler);
  }

  @Override
  public Future<Integer> write(ByteBuffer source, long position) {
    return executor.submit(writing(source, position));
  }

  @Override
  public <A> void write(
      ByteBuffer source,
      long position,
      A attachment,
      CompletionHandler<Integer, ? super A> handler) {
    start(writing(source, position), attachment, handler);
  }

  @Override
  public Future<FileLock> lock(long position, long size, boolean shared) {
    return executor.submit(locking(position, size, shared));
  }

  @Override
  public <A> void lock(
      long position,
      long size,
      boolean shared,
      A attachment,
      CompletionHandler<FileLock, ? super A> handler) {
    start(locking(position, size, shared), attachment, handler);
  }

  @Override
  public @Nullable FileLock tryLock(long position, long size, boolean shared) throws IOException {
    FileLock lock = file.tryLock(position, size, shared);
    return lock == null ? null : new ForwardedLock(this, lock);
  }

  @Override
  public long size() throws IOException {
    return Interrupts.deferred(file::size);
  }

  @Override
  public AsynchronousFileChannel truncate(long size) throws IOException {
    Interrupts.deferred(() -> file.truncate(size));
    return this;
  }

  @Override
  public void force(boolean metadata) throws IOException {
    Interrupts.deferred(
        () -> {
          file.force(metadata);
          return true;
        });
  }

  @Override
  public boolean isOpen() {
    return file.isOpen();
  }

  @Override
  public void close() throws IOException {
    file.close();
  }

  private Callable<Integer> reading(ByteBuffer target, long position) {
    check(position, true);
    if (target.isReadOnly()) {
      throw new IllegalArgumentException("Read-only buffer");
    }
    return queued(() -> file.read(target, position));
  }

  private Callable<Integer> writing(ByteBuffer source, long position) {
    check(position, false);
    requireNonNull(source);
    return queued(() -> file.write(source, position));
  }

  /** It tries at once, since an overlapping lock is to be thrown by the call itself. */
  private Callable<FileLock> locking(long position, long size, boolean shared) {
    check(position, shared);
    try {
      FileLock lock = tryLock(position, size, shared);
      return queued(
          () -> lock != null ? lock : new ForwardedLock(this, file.lock(position, size, shared)));
    } catch (IOException e) {
      return () -> {
        throw e;
      };
    }
  }

  /** A call that was made on an open channel is in progress, even while it waits for a thread. */
  private <V> Callable<V> queued(Callable<V> work) {
    boolean wasOpen = isOpen();
    return () -> {
      try {
        return work.call();
      } catch (ClosedChannelException e) {
        throw wasOpen && !(e instanceof AsynchronousCloseException)
            ? new AsynchronousCloseException()
            : e;
      }
    };
  }

  private void check(long position, boolean reads) {
    if (position < 0) {
      throw new IllegalArgumentException("Negative position");
    }
    if (reads ? !readable : !writable) {
      throw reads ? new NonReadableChannelException() : new NonWritableChannelException();
    }
  }

  private <V, A> void start(
      Callable<V> work, A attachment, CompletionHandler<V, ? super A> handler) {
    requireNonNull(handler);
    executor.execute(
        () -> {
          V result;
          try {
            result = work.call();
          } catch (Exception e) {
            handler.failed(e, attachment);
            return;
          }
          handler.completed(result, attachment);
        });
  }
}
