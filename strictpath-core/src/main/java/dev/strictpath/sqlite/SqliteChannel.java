package dev.strictpath.sqlite;

import static java.nio.file.StandardOpenOption.APPEND;
import static java.nio.file.StandardOpenOption.DSYNC;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.SYNC;

import dev.strictpath.internal.io.AutoCloser;
import dev.strictpath.internal.io.IsDirectory;
import dev.strictpath.internal.io.OpenMode;
import dev.strictpath.internal.io.plain.PlainChannel;
import dev.strictpath.internal.ops.IoCallable;
import dev.strictpath.internal.ops.Open;
import dev.strictpath.internal.resolve.EntryKind;
import java.io.IOException;
import java.lang.ref.Cleaner;
import java.lang.ref.Reference;
import java.nio.ByteBuffer;
import java.nio.channels.ClosedChannelException;
import java.nio.channels.FileChannel;
import java.nio.channels.NonReadableChannelException;
import java.nio.channels.NonWritableChannelException;
import java.nio.file.LinkOption;
import java.nio.file.OpenOption;
import java.nio.file.StandardOpenOption;
import java.sql.SQLException;
import java.util.Set;
import java.util.concurrent.locks.ReentrantLock;
import org.jspecify.annotations.Nullable;

/** An open file. It buffers nothing, so a write that has returned is in the database. */
final class SqliteChannel extends PlainChannel {

  private interface Use<T> {
    T of(Session session, Inode file) throws IOException, SQLException;
  }

  private final SqliteTree tree;
  private final long inode;
  private final Set<OpenOption> options;
  private final Cleaner.@Nullable Cleanable hold;

  /** Guards the position. A writer takes the writers' lock first, as a quota around it does. */
  private final ReentrantLock lock = new ReentrantLock();

  private long position;

  /** If the inode is {@code held}, closing lets it go. */
  SqliteChannel(SqliteTree tree, long inode, OpenMode mode, boolean held) {
    this.tree = tree;
    this.inode = inode;
    options = mode.options();
    Leftovers leftovers = tree.database.leftovers;
    hold = held ? AutoCloser.closeAfter(this, () -> leftovers.release(inode)) : null;
  }

  static void check(OpenMode mode) throws IOException {
    for (OpenOption option : mode.options()) {
      if (!(option instanceof StandardOpenOption || option instanceof LinkOption)) {
        throw Failures.cannot("open a file with " + option);
      }
    }
  }

  /** Tells whether a channel could outlast the transaction in which its file was found. */
  static boolean needsHold(SqliteTree tree, OpenMode mode) {
    return mode.lasting() || !tree.database.transactions.isInOperation();
  }

  @Override
  public int read(ByteBuffer into) throws IOException {
    lock.lock();
    try {
      int count = read(into, position);
      position += Math.max(0, count);
      return count;
    } finally {
      lock.unlock();
    }
  }

  @Override
  public int read(ByteBuffer into, long at) throws IOException {
    requireOpen(at);
    if (Open.writes(options) && !options.contains(READ)) {
      throw new NonReadableChannelException();
    } else if (into.isReadOnly()) {
      throw new IllegalArgumentException("the buffer is read-only");
    }
    return use(
        false,
        (session, file) -> {
          if (file.kind() == EntryKind.DIRECTORY) {
            throw new IsDirectory();
          }
          return !into.hasRemaining()
              ? 0
              : at >= file.size() ? -1 : tree.database.chunks.read(session, file, at, into);
        });
  }

  @Override
  public int write(ByteBuffer from) throws IOException {
    return moving(
        () -> {
          int count = from.remaining();
          position = put(from, position);
          return count;
        });
  }

  @Override
  public int write(ByteBuffer from, long at) throws IOException {
    int count = from.remaining();
    put(from, at);
    return count;
  }

  @Override
  public long position() throws IOException {
    requireOpen(0);
    lock.lock();
    try {
      return options.contains(APPEND) ? size() : position;
    } finally {
      lock.unlock();
    }
  }

  @Override
  public FileChannel position(long at) throws IOException {
    requireOpen(at);
    lock.lock();
    try {
      position = at;
      return this;
    } finally {
      lock.unlock();
    }
  }

  @Override
  public long size() throws IOException {
    requireOpen(0);
    return use(false, (session, file) -> file.size());
  }

  @Override
  public FileChannel truncate(long size) throws IOException {
    requireWritable(size);
    return moving(
        () -> {
          change(
              (session, file) -> {
                if (size < file.size()) {
                  tree.database.chunks.truncate(session, file, size);
                }
                return size;
              });
          position = Math.min(position, size);
          return this;
        });
  }

  /** As opening with {@code TRUNCATE_EXISTING} does, it sets the time even of an empty file. */
  void empty() throws IOException {
    change(
        (session, file) -> {
          tree.database.chunks.truncate(session, file, 0);
          return 0L;
        });
  }

  @Override
  public void force(boolean metadata) throws IOException {
    requireOpen(0);
    tree.requireOpen();
    tree.database.flush();
  }

  @Override
  protected IOException cannot(String what) {
    return Failures.cannot(what);
  }

  @Override
  protected void implCloseChannel() {
    if (hold != null) {
      hold.clean();
    }
  }

  /** Returns the position after the bytes. */
  private long put(ByteBuffer from, long at) throws IOException {
    requireWritable(at);
    if (!from.hasRemaining()) {
      return at;
    }
    ByteBuffer bytes = from.duplicate(); // so that a write that is taken back has used none
    long end =
        change(
            (session, file) -> {
              long start = options.contains(APPEND) ? file.size() : at;
              long after = start + bytes.remaining();
              if (after < 0) {
                throw Failures.because("File too large");
              }
              tree.database.room.require(session, after - Math.min(start, file.size()));
              tree.database.chunks.write(session, file, start, bytes);
              return after;
            });
    from.position(bytes.position());
    return end;
  }

  private <T> T moving(IoCallable<T> write) throws IOException {
    ReentrantLock writers = tree.writersLock();
    writers.lock();
    try {
      lock.lock();
      try {
        return write.call();
      } finally {
        lock.unlock();
      }
    } finally {
      writers.unlock();
    }
  }

  private long change(Use<Long> change) throws IOException {
    long result = use(true, change);
    if (options.contains(SYNC) || options.contains(DSYNC)) {
      tree.database.flush();
    }
    return result;
  }

  private <T> T use(boolean writes, Use<T> use) throws IOException {
    Transactions.Step<T> step =
        session -> {
          Inode file = Inodes.get(session, inode);
          if (file == null) {
            throw Failures.because("another program has deleted the file while it was open");
          }
          return use.of(session, file);
        };
    try {
      return writes ? tree.write(step) : tree.read(step);
    } finally {
      Reference.reachabilityFence(this);
    }
  }

  private void requireWritable(long at) throws IOException {
    requireOpen(at);
    if (!Open.writes(options)) {
      throw new NonWritableChannelException();
    }
  }

  private void requireOpen(long at) throws IOException {
    if (at < 0) {
      throw new IllegalArgumentException("a position or size cannot be negative");
    } else if (!isOpen()) {
      throw new ClosedChannelException();
    }
  }
}
