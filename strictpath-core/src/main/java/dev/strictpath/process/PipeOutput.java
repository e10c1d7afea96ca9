package dev.strictpath.process;

import java.io.IOException;
import java.io.OutputStream;

/** A child's input. */
final class PipeOutput extends OutputStream {
  private final OutputStream pipe;

  PipeOutput(OutputStream pipe) {
    this.pipe = pipe;
  }

  @Override
  public void write(int b) throws IOException {
    write(new byte[] {(byte) b}, 0, 1);
  }

  @Override
  public void write(byte[] source, int offset, int length) throws IOException {
    Waiting.on(
        () -> {
          pipe.write(source, offset, length);
          return length;
        });
  }

  @Override
  public void close() throws IOException {
    pipe.close();
  }
}
