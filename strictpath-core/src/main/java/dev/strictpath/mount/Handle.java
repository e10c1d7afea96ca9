package dev.strictpath.mount;

import static java.nio.file.StandardOpenOption.APPEND;
import static java.nio.file.StandardOpenOption.READ;

import dev.strictpath.internal.engine.Contents;
import dev.strictpath.internal.engine.Operand;
import dev.strictpath.internal.io.Syncable;
import dev.strictpath.internal.ops.Open;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.channels.SeekableByteChannel;
import java.nio.file.OpenOption;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** A file that a program has open. While its node has a {@link Spool}, that has the content. */
final class Handle {
  final long id;
  final Node node;

  /** How many opens it serves: more than one once a deleted file is opened through /proc. */
  int users = 1;

  /** Whether a draft holds the file's time fixed, which it does until the next open. */
  boolean timeIsSet;

  private final Set<OpenOption> options;
  private @Nullable SeekableByteChannel channel;

  /** Only such a channel appends safely beside other writers, and in Java it does nothing else. */
  private @Nullable SeekableByteChannel appender;

  private @Nullable IOException failure;

  /** {@code options} are those that would open it again. It has no channel if it is spooled. */
  Handle(long id, Node node, Set<OpenOption> options, @Nullable SeekableByteChannel channel) {
    this.id = id;
    this.node = node;
    this.options = options;
    this.channel = channel;
  }

  boolean writes() {
    return Open.writes(options);
  }

  /** Prepares for appending. Where that fails, an append is a write at the present end. */
  void openAppender(Operand file) throws IOException {
    appender = Contents.open(file, Set.of(APPEND), false);
  }

  boolean allows(Set<OpenOption> wanted) {
    return options.containsAll(wanted);
  }

  boolean isSpooled() {
    return node.spool != null;
  }

  long size() throws IOException {
    return channel().size();
  }

  /** Fills {@code target}, for the kernel takes less as the end of the file. */
  void read(ByteBuffer target, long position) throws IOException {
    SeekableByteChannel from = channel();
    long start = position - target.position();
    if (from instanceof FileChannel file) {
      while (target.hasRemaining() && file.read(target, start + target.position()) >= 0) {}
    } else {
      from.position(position);
      while (target.hasRemaining() && from.read(target) >= 0) {}
    }
  }

  void write(ByteBuffer source, long position) throws IOException {
    SeekableByteChannel to = changing();
    long start = position - source.position();
    while (source.hasRemaining()) {
      if (to instanceof FileChannel file) {
        file.write(source, start + source.position());
      } else {
        to.position(start + source.position()).write(source);
      }
    }
  }

  void append(ByteBuffer source) throws IOException {
    while (appender != null && source.hasRemaining()) {
      appender.write(source);
    }
    if (source.hasRemaining()) {
      write(source, size());
    }
  }

  /** Java lengthens a file only by writing to it, which is also what a quota counts. */
  void resize(long size) throws IOException {
    if (size > size()) {
      write(ByteBuffer.allocate(1), size - 1);
    } else {
      changing().truncate(size);
    }
  }

  void force() throws IOException {
    if (!isSpooled()) {
      Syncable.force(channel());
    }
  }

  /** Opens the file again by its name, or throws and stays as it was. */
  void reopen(Operand file) throws IOException {
    if (!isSpooled()) {
      SeekableByteChannel old = channel;
      channel = open(file, options);
      failure = null;
      if (old != null) {
        old.close();
      }
    }
  }

  /** Has reads fail from now on, instead of showing what the file no longer holds. */
  void fail(IOException e) {
    failure = e;
  }

  @SuppressWarnings("try")
  void close() throws IOException {
    try (SeekableByteChannel unused = channel;
        SeekableByteChannel unusedToo = appender) {
      failure = new Errno(Errno.EBADF);
    }
  }

  static SeekableByteChannel open(Operand file, Set<OpenOption> options) throws IOException {
    return options.equals(Set.of(READ))
        ? Contents.openForReading(file)
        : Contents.open(file, options, false);
  }

  private SeekableByteChannel changing() throws IOException {
    if (node.spool != null) {
      node.spool.changed = true;
    }
    return channel();
  }

  private SeekableByteChannel channel() throws IOException {
    if (node.spool != null) {
      return node.spool.content;
    } else if (failure != null || channel == null) {
      throw failure != null ? failure : new Errno(Errno.EBADF);
    }
    return channel;
  }
}
