package dev.strictpath.internal.policy;

import dev.strictpath.internal.ops.IoCallable;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.MappedByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.channels.FileLock;
import java.nio.channels.ReadableByteChannel;
import java.nio.channels.WritableByteChannel;
import java.util.Arrays;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A {@link MeteredChannel} with locks and mapping. Whatever can lengthen the file or move its
 * position goes through the meter, and nothing hands out the channel behind it.
 */
final class MeteredFileChannel extends FileChannel {
  private static final int TRANSFER = 64 * 1024;

  private final MeteredChannel meter;
  private final FileChannel file;

  MeteredFileChannel(MeteredChannel meter, FileChannel file) {
    this.meter = meter;
    this.file = file;
  }

  @Override
  public int write(ByteBuffer source) throws IOException {
    return closingWithFile(() -> meter.write(source));
  }

  @Override
  public int write(ByteBuffer source, long position) throws IOException {
    requireNotNegative(position);
    return closingWithFile(
        () -> meter.write(source, () -> position, bytes -> file.write(bytes, position)));
  }

  @Override
  public long write(ByteBuffer[] sources, int offset, int length) throws IOException {
    Objects.checkFromIndexSize(offset, length, sources.length);
    ByteBuffer[] given = Arrays.copyOfRange(sources, offset, offset + length);
    ByteBuffer[] bytes = Stream.of(given).map(ByteBuffer::duplicate).toArray(ByteBuffer[]::new);
    long total = Stream.of(bytes).mapToLong(ByteBuffer::remaining).sum();
    long count =
        closingWithFile(
            () -> meter.growing(() -> meter.end(file.position(), total), () -> file.write(bytes)));
    for (int i = 0; i < given.length; i++) {
      given[i].position(bytes[i].position());
    }
    return count;
  }

  /** Reads first and claims after, since {@code count} is only an upper bound. */
  @Override
  public long transferFrom(ReadableByteChannel source, long position, long count)
      throws IOException {
    requireNotNegative(Math.min(position, count));
    if (position > size() && Runtime.version().feature() < 21) {
      return 0; // as that JDK's own channel does
    }
    // A file can be its own source, and would then never end.
    long most =
        source instanceof FileChannel from
            ? Math.max(0, Math.min(count, from.size() - from.position()))
            : count;
    ByteBuffer buffer = ByteBuffer.allocate((int) Math.min(most, TRANSFER));
    long done = 0;
    while (done < most
        && source.read(buffer.clear().limit((int) Math.min(most - done, TRANSFER))) > 0) {
      for (buffer.flip(); buffer.hasRemaining(); ) {
        done += write(buffer, position + done);
      }
    }
    return done;
  }

  /** Mapping past the end lengthens a writable file in every mode, so it is paid for first. */
  @Override
  public MappedByteBuffer map(MapMode mode, long position, long size) throws IOException {
    requireNotNegative(Math.min(position, size));
    return closingWithFile(
        () ->
            meter.growing(
                () -> MeteredChannel.sum(position, size), () -> file.map(mode, position, size)));
  }

  @Override
  public FileChannel truncate(long size) throws IOException {
    closingWithFile(() -> meter.truncate(size));
    return this;
  }

  @Override
  public FileChannel position(long position) throws IOException {
    closingWithFile(() -> meter.position(position));
    return this;
  }

  @Override
  public int read(ByteBuffer target) throws IOException {
    return closingWithFile(() -> meter.read(target));
  }

  @Override
  public long read(ByteBuffer[] targets, int offset, int length) throws IOException {
    return closingWithFile(() -> meter.betweenWrites(() -> file.read(targets, offset, length)));
  }

  @Override
  public int read(ByteBuffer target, long position) throws IOException {
    return closingWithFile(() -> file.read(target, position));
  }

  @Override
  public long transferTo(long position, long count, WritableByteChannel target) throws IOException {
    return closingWithFile(() -> file.transferTo(position, count, target));
  }

  @Override
  public long position() throws IOException {
    return closingWithFile(file::position);
  }

  @Override
  public long size() throws IOException {
    return closingWithFile(file::size);
  }

  @Override
  public void force(boolean metadata) throws IOException {
    closingWithFile(
        () -> {
          file.force(metadata);
          return true;
        });
  }

  @Override
  public FileLock lock(long position, long size, boolean shared) throws IOException {
    return new ForwardedLock(this, closingWithFile(() -> file.lock(position, size, shared)));
  }

  @Override
  public @Nullable FileLock tryLock(long position, long size, boolean shared) throws IOException {
    FileLock lock = file.tryLock(position, size, shared);
    return lock == null ? null : new ForwardedLock(this, lock);
  }

  @Override
  protected void implCloseChannel() throws IOException {
    meter.close();
  }

  /** An interrupt closes the file, and this channel must then be closed too. */
  private <T> T closingWithFile(IoCallable<T> step) throws IOException {
    try {
      return step.call();
    } finally {
      if (!file.isOpen()) {
        close();
      }
    }
  }

  private static void requireNotNegative(long number) {
    if (number < 0) {
      throw new IllegalArgumentException("a position or size cannot be negative");
    }
  }
}
