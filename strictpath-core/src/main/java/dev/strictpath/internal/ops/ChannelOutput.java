package dev.strictpath.internal.ops;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.channels.SeekableByteChannel;
import java.util.Objects;

/** Writes a channel as a stream; the counterpart of {@link ChannelInput}. */
public final class ChannelOutput extends OutputStream {
  private final SeekableByteChannel channel;

  /** Makes a stream that owns {@code channel}. */
  public ChannelOutput(SeekableByteChannel channel) {
    this.channel = channel;
  }

  @Override
  public void write(int b) throws IOException {
    write(new byte[] {(byte) b}, 0, 1);
  }

  @Override
  public void write(byte[] bytes, int offset, int length) throws IOException {
    Objects.checkFromIndexSize(offset, length, bytes.length);
    for (int done = 0; done < length; ) {
      ByteBuffer buffer =
          ByteBuffer.wrap(bytes, offset + done, Math.min(length - done, ChannelInput.CHUNK));
      done += Interrupts.deferred(() -> channel.write(buffer));
    }
  }

  @Override
  public void close() throws IOException {
    Interrupts.close(channel);
  }
}
