package dev.strictpath.internal.sys;

import static java.util.Objects.requireNonNull;

import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/** Every system call that this library makes itself, with its number on x86-64 and on arm64. */
public enum Syscall {
  /** {@code capget(2)}. */
  CAPGET(125, 90),
  /** {@code capset(2)}. */
  CAPSET(126, 91),
  /** {@code close(2)}. */
  CLOSE(3, 57),
  /** {@code close_range(2)}. */
  CLOSE_RANGE(436, 436),
  /** {@code fcntl(2)}. */
  FCNTL(72, 25),
  /** {@code fstat(2)}. */
  FSTAT(5, 80),
  /** {@code fstatat(2)}. */
  FSTATAT(262, 79),
  /** {@code fstatfs(2)}. */
  FSTATFS(138, 44),
  /** {@code ftruncate(2)}. */
  FTRUNCATE(77, 46),
  /** {@code gettid(2)}. */
  GETTID(186, 178),
  /** {@code kill(2)}. */
  KILL(62, 129),
  /** {@code landlock_add_rule(2)}. */
  LANDLOCK_ADD_RULE(445, 445),
  /** {@code landlock_create_ruleset(2)}. */
  LANDLOCK_CREATE_RULESET(444, 444),
  /** {@code landlock_restrict_self(2)}. */
  LANDLOCK_RESTRICT_SELF(446, 446),
  /** {@code openat(2)}. */
  OPENAT(257, 56),
  /** {@code openat2(2)}. */
  OPENAT2(437, 437),
  /** {@code pipe2(2)}. */
  PIPE2(293, 59),
  /** {@code ppoll(2)}. */
  PPOLL(271, 73),
  /** {@code prctl(2)}. */
  PRCTL(157, 167),
  /** {@code pread(2)}. */
  PREAD(17, 67),
  /** {@code prlimit(2)}. */
  PRLIMIT(302, 261),
  /** {@code read(2)}. */
  READ(0, 63),
  /** {@code readlinkat(2)}. */
  READLINKAT(267, 78),
  /** {@code recvmsg(2)}. */
  RECVMSG(47, 212),
  /** {@code seccomp(2)}. */
  SECCOMP(317, 277),
  /** {@code sigprocmask(2)}. */
  SIGPROCMASK(14, 135),
  /** {@code socketpair(2)}. */
  SOCKETPAIR(53, 199),
  /** {@code statx(2)}. */
  STATX(332, 291),
  /** {@code tgkill(2)}. */
  TGKILL(234, 131),
  /** {@code utimensat(2)}. */
  UTIMENSAT(280, 88),
  /** {@code wait4(2)}. */
  WAIT4(61, 260),
  /** {@code write(2)}. */
  WRITE(1, 64);

  private static volatile @Nullable Binding binding;

  private final int number;

  Syscall(int x86, int arm) {
    number = Linux.ARM ? arm : x86;
  }

  /** Loads the binding for this JDK, unless that has been done. It must come before any call. */
  public static synchronized void bind() throws Unavailable {
    String system = System.getProperty("os.name") + " on " + System.getProperty("os.arch");
    if (!system.equals("Linux on amd64") && !system.equals("Linux on aarch64")) {
      throw new Unavailable(
          "the system calls of " + system + " are not known", "run on Linux on x86-64 or arm64");
    }
    if (binding == null) {
      Binding loaded = Runtime.version().feature() >= 22 ? ForeignBinding.load() : JnaLoader.load();
      NativeBlock.prime(loaded);
      binding = loaded;
    }
  }

  /** Returns the C library's text for an error, in the user's language. */
  public static String describe(int errno) {
    return binding().describe(errno);
  }

  static Binding binding() {
    return requireNonNull(binding);
  }

  /**
   * Makes the call, again if a signal interrupts it, and returns its result or {@code -errno}.
   *
   * @param arguments up to six. A {@link Number} is passed as it is. A {@code byte[]} is passed as
   *     a pointer to a copy that ends in a NUL. What remains of a {@link ByteBuffer} is copied too,
   *     and it gets the copy back unless it is read-only.
   */
  public int call(Object... arguments) {
    Binding bound = binding();
    int size = NativeBlock.RESERVED;
    for (Object argument : arguments) {
      size += room(argument);
    }
    NativeBlock block = NativeBlock.take(size, bound);
    try {
      ByteBuffer memory = block.memory();
      long[] words = new long[1 + arguments.length];
      words[0] = number;
      for (int i = 0, at = NativeBlock.RESERVED; i < arguments.length; at += room(arguments[i++])) {
        words[i + 1] = block.address() + at;
        if (arguments[i] instanceof byte[] bytes) {
          memory.put(at, bytes).put(at + bytes.length, (byte) 0);
        } else if (arguments[i] instanceof ByteBuffer buffer) {
          memory.put(at, buffer, buffer.position(), buffer.remaining());
        } else {
          words[i + 1] = ((Number) arguments[i]).longValue();
        }
      }
      long result;
      do {
        result = bound.syscall(words, memory);
      } while (result == -Linux.EINTR && this != CLOSE); // a descriptor is gone even if that fails
      for (int i = 0, at = NativeBlock.RESERVED; i < arguments.length; at += room(arguments[i++])) {
        if (result >= 0 && arguments[i] instanceof ByteBuffer buffer && !buffer.isReadOnly()) {
          buffer.put(buffer.position(), memory, at, buffer.remaining());
        }
      }
      return Math.toIntExact(result);
    } finally {
      block.giveBack();
    }
  }

  /** Returns the bytes that an argument takes with its NUL, in whole words. */
  private static int room(Object argument) {
    return argument instanceof byte[] bytes
        ? (bytes.length + 8) & ~7
        : argument instanceof ByteBuffer buffer ? (buffer.remaining() + 8) & ~7 : 0;
  }
}
