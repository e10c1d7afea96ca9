package dev.strictpath.internal.ops;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.channels.SeekableByteChannel;
import java.nio.file.Files;
import java.util.Arrays;
import java.util.Objects;

/**
 * Reads a channel as a stream. Unlike the JDK's adapter it holds no monitor, and like {@link
 * Files#newInputStream} it works on a thread whose interrupt flag is set.
 */
public final class ChannelInput extends InputStream {
  /** The JDK copies each transfer through a native buffer of its size, and keeps that buffer. */
  static final int CHUNK = 128 * 1024;

  static final int MAX_ARRAY = Integer.MAX_VALUE - 8;

  private final SeekableByteChannel channel;

  /** Makes a stream that owns {@code channel}. */
  public ChannelInput(SeekableByteChannel channel) {
    this.channel = channel;
  }

  @Override
  public int read() throws IOException {
    byte[] one = new byte[1];
    return read(one, 0, 1) < 0 ? -1 : one[0] & 0xFF;
  }

  @Override
  public int read(byte[] bytes, int offset, int length) throws IOException {
    Objects.checkFromIndexSize(offset, length, bytes.length);
    ByteBuffer buffer = ByteBuffer.wrap(bytes, offset, Math.min(length, CHUNK));
    return length == 0 ? 0 : Interrupts.deferred(() -> channel.read(buffer));
  }

  @Override
  public byte[] readAllBytes() throws IOException {
    return readAbout((int) Math.min(remaining(), MAX_ARRAY));
  }

  /** Reads to the end. {@code size} is only a hint, since the file may have changed. */
  byte[] readAbout(int size) throws IOException {
    byte[] bytes = new byte[size];
    int count = readNBytes(bytes, 0, size);
    int next = count < size ? -1 : read();
    if (next < 0) {
      return count < size ? Arrays.copyOf(bytes, count) : bytes;
    }
    ByteArrayOutputStream grown = new ByteArrayOutputStream();
    grown.write(bytes);
    grown.write(next);
    transferTo(grown);
    return grown.toByteArray();
  }

  @Override
  public long skip(long count) throws IOException {
    // As with the JDK's stream, a negative count goes back.
    long skipped =
        count < 0
            ? Math.max(count, -Interrupts.deferred(channel::position))
            : Math.min(count, remaining());
    Interrupts.deferred(() -> channel.position(channel.position() + skipped));
    return skipped;
  }

  @Override
  public int available() throws IOException {
    return (int) Math.min(remaining(), Integer.MAX_VALUE);
  }

  @Override
  public void close() throws IOException {
    Interrupts.close(channel);
  }

  private long remaining() throws IOException {
    return Interrupts.deferred(() -> Math.max(0, channel.size() - channel.position()));
  }
}
