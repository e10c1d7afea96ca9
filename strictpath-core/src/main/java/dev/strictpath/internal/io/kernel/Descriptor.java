package dev.strictpath.internal.io.kernel;

import dev.strictpath.internal.sys.Linux;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;

/**
 * A descriptor that has one owner. The kernel reuses a closed number for any other file, so use
 * after closing throws.
 */
public final class Descriptor implements Closeable {
  private int number;

  Descriptor(int number) {
    this.number = number;
  }

  /** Holds a file with {@code O_PATH}, which does not open it and so never blocks on a FIFO. */
  public static Descriptor open(int directory, Path path, int flags) throws IOException {
    return of(Kernel.open(directory, path, flags | Linux.O_PATH));
  }

  /** Owns what a call returned, or throws the JDK's exception for {@code -errno}. */
  public static Descriptor of(int result) throws IOException {
    return new Descriptor(Kernel.check(result));
  }

  /** Returns the number, which stays this descriptor's. */
  public int number() {
    if (number < 0) {
      throw new IllegalStateException("closed");
    }
    return number;
  }

  /** Hands the number over to a caller who will close it. */
  int release() {
    int released = number();
    number = -1;
    return released;
  }

  Kernel.Status status() throws IOException {
    return Kernel.status(number());
  }

  /** Returns the path by which the JDK reaches the very file that is held. */
  public Path path() {
    return Kernel.pathOf(number());
  }

  @Override
  public void close() {
    if (number >= 0) {
      Kernel.close(number);
      number = -1;
    }
  }
}
