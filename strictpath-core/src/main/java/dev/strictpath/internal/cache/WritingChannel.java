package dev.strictpath.internal.cache;

import dev.strictpath.internal.io.AutoCloser;
import dev.strictpath.internal.io.Syncable;
import dev.strictpath.internal.io.plain.PlainChannel;
import dev.strictpath.internal.ops.IoCallable;
import dev.strictpath.internal.ops.Undo;
import java.io.IOException;
import java.lang.ref.Cleaner;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.channels.FileLock;
import java.nio.channels.SeekableByteChannel;
import java.nio.file.FileSystemException;
import java.nio.file.Path;

/** A file that is open for writing, and so is changing until it has been closed. */
final class WritingChannel extends PlainChannel implements Syncable {
  private final SeekableByteChannel channel;
  private final Cleaner.Cleanable change;

  private WritingChannel(SeekableByteChannel channel, ReadCache.Change change) {
    this.channel = channel;
    this.change = AutoCloser.closeAfter(this, change);
  }

  static SeekableByteChannel open(
      ReadCache cache, Path location, IoCallable<SeekableByteChannel> opener) throws IOException {
    ReadCache.Change change = cache.writing(location);
    try (Undo end = new Undo(location, change::close)) {
      SeekableByteChannel opened = new WritingChannel(opener.call(), change);
      cache.forgetAbove(location); // a server shows a new file at once
      end.cancel();
      return opened;
    }
  }

  @Override
  public int read(ByteBuffer into) throws IOException {
    return channel.read(into);
  }

  @Override
  public int read(ByteBuffer into, long position) throws IOException {
    return file("read at a position").read(into, position);
  }

  @Override
  public int write(ByteBuffer from) throws IOException {
    return channel.write(from);
  }

  @Override
  public int write(ByteBuffer from, long position) throws IOException {
    return file("write at a position").write(from, position);
  }

  @Override
  public long position() throws IOException {
    return channel.position();
  }

  @Override
  public FileChannel position(long position) throws IOException {
    channel.position(position);
    return this;
  }

  @Override
  public long size() throws IOException {
    return channel.size();
  }

  @Override
  public FileChannel truncate(long size) throws IOException {
    channel.truncate(size);
    return this;
  }

  @Override
  public void force() throws IOException {
    Syncable.force(channel);
  }

  @Override
  public void force(boolean metadata) throws IOException {
    file("flush a file").force(metadata);
  }

  @Override
  public FileLock lock(long position, long size, boolean shared) throws IOException {
    return file("lock a file").lock(position, size, shared);
  }

  @Override
  public FileLock tryLock(long position, long size, boolean shared) throws IOException {
    return file("lock a file").tryLock(position, size, shared);
  }

  @Override
  protected IOException cannot(String what) {
    return new FileSystemException(null, null, "this file system cannot " + what);
  }

  @Override
  protected void implCloseChannel() throws IOException {
    try {
      channel.close();
    } finally {
      change.clean();
    }
  }

  private FileChannel file(String purpose) throws IOException {
    if (channel instanceof FileChannel file) {
      return file;
    }
    throw cannot(purpose);
  }
}
