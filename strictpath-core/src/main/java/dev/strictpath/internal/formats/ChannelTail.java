package dev.strictpath.internal.formats;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.NonWritableChannelException;
import java.nio.channels.SeekableByteChannel;

/** The part of a file from some position on, as a file that can only be read. */
final class ChannelTail implements SeekableByteChannel {
  private final SeekableByteChannel file;
  private final long start;

  ChannelTail(SeekableByteChannel file, long start) throws IOException {
    this.file = file.position(start);
    this.start = start;
  }

  @Override
  public int read(ByteBuffer target) throws IOException {
    return file.read(target);
  }

  @Override
  public long position() throws IOException {
    return file.position() - start;
  }

  @Override
  public SeekableByteChannel position(long position) throws IOException {
    file.position(start + position);
    return this;
  }

  @Override
  public long size() throws IOException {
    return file.size() - start;
  }

  @Override
  public int write(ByteBuffer source) {
    throw new NonWritableChannelException();
  }

  @Override
  public SeekableByteChannel truncate(long size) {
    throw new NonWritableChannelException();
  }

  @Override
  public boolean isOpen() {
    return file.isOpen();
  }

  @Override
  public void close() throws IOException {
    file.close();
  }
}
