package dev.strictpath.mount;

import dev.strictpath.internal.io.kernel.Descriptor;
import dev.strictpath.internal.sys.Linux;
import dev.strictpath.internal.sys.NativeData;
import dev.strictpath.internal.sys.Syscall;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import org.jspecify.annotations.Nullable;

/** One connection to the kernel. The layouts are those of {@code linux/fuse.h}. */
final class Device implements AutoCloseable {
  /** The most content in one request or reply. */
  static final int MAX_DATA = 128 * 1024;

  private static final int SIZE = MAX_DATA + 4096;
  private static final int HEADER = 16;
  private static final int NOTIFY_INVAL_INODE = 2;
  private static final int NOTIFY_INVAL_ENTRY = 3;
  private static final int F_SETFL = 4;
  private static final long POLLIN = 1L << 32;

  private final Descriptor fuse;
  private final Descriptor alarm;
  private final Descriptor bell;
  private final NativeData memory = new NativeData(2 * SIZE + 64);
  private final long in = memory.add(new byte[SIZE]);
  private final long out = memory.add(new byte[SIZE]);
  private final ByteBuffer request = memory.at(in, SIZE);
  private final ByteBuffer reply = memory.at(out, SIZE);
  private final long polled;
  private boolean closed;

  /** The descriptor outlasts their calls, or its number could go to another file under them. */
  private int senders;

  /** Takes over {@code fuse}, unless it throws. */
  Device(Descriptor fuse) throws IOException {
    this.fuse = fuse;
    ByteBuffer ends = struct(8);
    check(Syscall.FCNTL.call(fuse.number(), F_SETFL, Linux.O_NONBLOCK));
    check(Syscall.PIPE2.call(ends, Linux.O_CLOEXEC));
    alarm = Descriptor.of(ends.getInt(0));
    bell = Descriptor.of(ends.getInt(4));
    polled = memory.add(fuse.number() | POLLIN, alarm.number() | POLLIN);
  }

  /**
   * Waits for a request, which lasts until the next call. Returns null if there is none after all.
   *
   * @throws Errno {@code ENODEV} once the mount has gone
   */
  @Nullable Request next() throws IOException {
    check(Syscall.PPOLL.call(polled, 2, 0, 0, 0));
    int length = Syscall.READ.call(fuse.number(), in, SIZE);
    return length == -Errno.EAGAIN || length == -Linux.ENOENT
        ? null
        : new Request(request.clear().limit(check(length)));
  }

  /** Keeps {@link #next} from waiting, from now on. Any thread may call it. */
  synchronized void wake() {
    if (!closed) {
      Syscall.WRITE.call(bell.number(), new byte[1], 1);
    }
  }

  /** Returns the buffer for the body of the next reply. */
  ByteBuffer body() {
    return reply.clear().position(HEADER);
  }

  /** Sends the body or an error, and returns false if nobody is waiting for it any more. */
  boolean reply(long unique, int errno) {
    int length = errno == 0 ? reply.position() : HEADER;
    reply.clear().putInt(length).putInt(-errno).putLong(unique);
    return Syscall.WRITE.call(fuse.number(), out, length) == length;
  }

  /** As {@link #reply}, from any thread. */
  void replyLater(long unique, byte[] body) {
    send(0, unique, struct(body.length).put(body));
  }

  /** Has the kernel ask for a node's attributes again. */
  void invalidate(Node node) {
    send(NOTIFY_INVAL_INODE, 0, struct(24).putLong(node.id).putLong(-1).putLong(0));
  }

  /** Returns once a file's cached pages have been written and dropped. It is for the waiter. */
  void awaitWritten(Node node) {
    send(NOTIFY_INVAL_INODE, 0, struct(24).putLong(node.id).putLong(0).putLong(0));
  }

  /**
   * Returns once the kernel has let go of a directory's lock, which it takes to forget a name. The
   * thread that serves requests must not call this, since the lock's holder may be waiting for it.
   */
  void awaitUnlocked(Node directory) {
    byte[] noName = {'/', 0};
    send(NOTIFY_INVAL_ENTRY, 0, struct(18).putLong(directory.id).putInt(1).putInt(0).put(noName));
  }

  /** Fails every request that is waiting, and every later one. */
  @Override
  public synchronized void close() {
    closed = true;
    closeIfUnused();
    alarm.close();
    bell.close();
    memory.close();
  }

  private void send(int code, long unique, ByteBuffer body) {
    int length = HEADER + body.capacity();
    ByteBuffer message = struct(length).putInt(length).putInt(code).putLong(unique);
    synchronized (this) {
      if (closed) {
        return;
      }
      senders++;
    }
    try {
      Syscall.WRITE.call(fuse.number(), message.put(body.flip()).flip(), length);
    } finally {
      synchronized (this) {
        senders--;
        closeIfUnused();
      }
    }
  }

  private synchronized void closeIfUnused() {
    if (closed && senders == 0) {
      fuse.close();
    }
  }

  private static ByteBuffer struct(int size) {
    return ByteBuffer.allocate(size).order(ByteOrder.nativeOrder());
  }

  private static int check(int result) throws Errno {
    if (result < 0) {
      throw new Errno(-result);
    }
    return result;
  }
}
