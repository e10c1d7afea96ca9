package dev.strictpath.process;

import dev.strictpath.internal.io.kernel.Descriptor;
import dev.strictpath.internal.sys.Linux;
import dev.strictpath.internal.sys.Syscall;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** The descriptors that one start opens. All are closed when it ends, however it ends. */
final class Descriptors implements AutoCloseable {
  /** The child's own are 0 to 4. A source among them could be replaced before it is copied. */
  private static final int LOWEST = 5;

  private static final int F_DUPFD_CLOEXEC = 1030;
  private static final int AF_UNIX = 1;
  private static final int SOCK_STREAM = 1;

  /** The two ends of a pipe, of which the first is read, or of a pair of sockets. */
  record Pair(Descriptor first, Descriptor second) {}

  private final List<Descriptor> all = new ArrayList<>();

  /** Takes over what a call returned, or throws for {@code -errno}. */
  Descriptor add(int result) throws IOException {
    return raised(own(Descriptor.of(result)));
  }

  /** Holds what is at a canonical location, without opening it. It refuses a link on the way. */
  Descriptor hold(Path location, int flags) throws IOException {
    return raised(own(Descriptor.open(Linux.AT_FDCWD, location, flags)));
  }

  Descriptor copy(int descriptor) throws IOException {
    return add(Native.check(Syscall.FCNTL.call(descriptor, F_DUPFD_CLOEXEC, LOWEST), "fcntl"));
  }

  Pair pipe() throws IOException {
    ByteBuffer ends = Native.struct(8);
    Native.check(Syscall.PIPE2.call(ends, Linux.O_CLOEXEC), "pipe2");
    return pair(ends);
  }

  Pair sockets() throws IOException {
    ByteBuffer ends = Native.struct(8);
    Native.check(
        Syscall.SOCKETPAIR.call(AF_UNIX, SOCK_STREAM | Linux.O_CLOEXEC, 0, ends), "socketpair");
    return pair(ends);
  }

  @Override
  public void close() {
    all.forEach(Descriptor::close);
  }

  private Pair pair(ByteBuffer ends) throws IOException {
    Descriptor first = own(Descriptor.of(ends.getInt(0)));
    Descriptor second = own(Descriptor.of(ends.getInt(4)));
    return new Pair(raised(first), raised(second));
  }

  private Descriptor own(Descriptor descriptor) {
    all.add(descriptor);
    return descriptor;
  }

  private Descriptor raised(Descriptor descriptor) throws IOException {
    if (descriptor.number() >= LOWEST) {
      return descriptor;
    }
    try (descriptor) {
      return copy(descriptor.number());
    }
  }
}
