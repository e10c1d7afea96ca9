package dev.strictpath.internal.policy;

import static java.nio.file.StandardOpenOption.APPEND;

import dev.strictpath.internal.io.AutoCloser;
import dev.strictpath.internal.io.OpenMode;
import dev.strictpath.internal.io.Syncable;
import dev.strictpath.internal.ops.Interrupts;
import dev.strictpath.internal.ops.IoCallable;
import dev.strictpath.internal.parse.Refusal;
import dev.strictpath.internal.policy.Ledger.Claim;
import java.io.Closeable;
import java.io.IOException;
import java.lang.ref.Cleaner;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.channels.SeekableByteChannel;
import java.util.concurrent.atomic.AtomicBoolean;

/** Claims each byte of a file's length before it is written, including a gap left by seeking. */
final class MeteredChannel implements SeekableByteChannel, Syncable {
  interface Writer {
    int write(ByteBuffer bytes) throws IOException;
  }

  private final SeekableByteChannel channel;
  private final Ledger ledger;
  private final Limits limits;
  private final Claim claim;
  private final OpenMode mode;
  private final Closing closing;
  private final Cleaner.Cleanable watched;

  private MeteredChannel(
      SeekableByteChannel channel, MeteredDirectory parent, Claim claim, OpenMode mode) {
    this.mode = mode;
    this.channel = channel;
    this.claim = claim;
    ledger = parent.ledger();
    limits = parent.limits();
    closing = new Closing(channel, ledger, claim, new AtomicBoolean());
    watched =
        AutoCloser.closeAfter(this, closing); // or a dropped channel would hold its room for ever
  }

  /**
   * Sets the claim to {@code size} and opens the file, or does neither. The caller holds the lock.
   */
  static SeekableByteChannel open(
      MeteredDirectory parent,
      Claim claim,
      long size,
      OpenMode mode,
      IoCallable<SeekableByteChannel> opener)
      throws IOException {
    long before = claim.size;
    parent.ledger().resize(claim, size, parent.limits());
    try {
      MeteredChannel opened = new MeteredChannel(opener.call(), parent, claim, mode);
      claim.channels++;
      return mode.fileChannel()
          ? new MeteredFileChannel(opened, (FileChannel) opened.channel)
          : opened;
    } catch (IOException | RuntimeException e) {
      parent.ledger().correct(claim, before);
      throw e;
    }
  }

  static long sum(long length, long more) {
    return length + more < 0 ? Long.MAX_VALUE : length + more;
  }

  @Override
  public int write(ByteBuffer source) throws IOException {
    return write(source, channel::position, channel::write);
  }

  /** Has {@code writer} write {@code source}, which it will put at {@code position}. */
  int write(ByteBuffer source, IoCallable<Long> position, Writer writer) throws IOException {
    ByteBuffer bytes = source.duplicate(); // another thread could move the caller's limit
    int count = growing(() -> end(position.call(), bytes.remaining()), () -> writer.write(bytes));
    source.position(bytes.position());
    return count;
  }

  /**
   * Returns how long the file must be for {@code count} bytes to be written at {@code position}.
   */
  long end(long position, long count) throws IOException {
    // Providers differ in what the position of an appending channel is, and in whether it counts.
    long start = mode.options().contains(APPEND) ? Math.max(channel.size(), position) : position;
    return count > 0 ? sum(start, count) : 0;
  }

  /** Runs a step that moves the position, which must not happen between a claim and its bytes. */
  <T> T betweenWrites(IoCallable<T> step) throws IOException {
    return ledger.locked(step);
  }

  /**
   * Claims {@code length} for the file, and then runs {@code step}, which may make it that long.
   */
  <T> T growing(IoCallable<Long> length, IoCallable<T> step) throws IOException {
    try {
      return ledger.locked(
          () -> {
            long before = claim.size;
            ledger.resize(claim, Math.max(before, length.call()), limits);
            try {
              return step.call();
            } catch (IOException | RuntimeException e) {
              if (channel.isOpen()) {
                ledger.correct(claim, Math.max(before, channel.size()));
              }
              throw e;
            }
          });
    } catch (Refusal e) {
      throw mode.report().apply(e);
    }
  }

  @Override
  public SeekableByteChannel position(long position) throws IOException {
    betweenWrites(() -> channel.position(position));
    return this;
  }

  @Override
  public int read(ByteBuffer target) throws IOException {
    return betweenWrites(() -> channel.read(target));
  }

  @Override
  public SeekableByteChannel truncate(long size) throws IOException {
    ledger.update(
        () -> {
          channel.truncate(size);
          ledger.correct(claim, channel.size());
        });
    return this;
  }

  @Override
  public void close() throws IOException {
    try {
      closing.close();
    } finally {
      watched.clean();
    }
  }

  @Override
  public void force() throws IOException {
    Syncable.force(channel);
  }

  @Override
  public long position() throws IOException {
    return channel.position();
  }

  @Override
  public long size() throws IOException {
    return channel.size();
  }

  @Override
  public boolean isOpen() {
    return channel.isOpen();
  }

  /** Closes the file, and gives back what its claim no longer needs. */
  private record Closing(
      SeekableByteChannel channel, Ledger ledger, Claim claim, AtomicBoolean done)
      implements Closeable {
    @Override
    public void close() throws IOException {
      if (!done.getAndSet(true)) {
        ledger.update(
            () -> {
              try (channel) {
                release();
              }
            });
      }
    }

    private void release() throws IOException {
      if (--claim.channels == 0) {
        ledger.open.values().remove(claim);
        if (claim.deleted) {
          ledger.release(claim);
        } else if (channel.isOpen()) { // after an interrupt it cannot say, and the claim stands
          ledger.correct(claim, Interrupts.deferred(channel::size));
        }
      }
    }
  }
}
