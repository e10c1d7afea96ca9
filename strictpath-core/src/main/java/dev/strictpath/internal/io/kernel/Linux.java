package dev.strictpath.internal.io.kernel;

import static java.util.Objects.requireNonNull;

import dev.strictpath.PathRejectedException.Kind;
import dev.strictpath.internal.parse.RawNames;
import dev.strictpath.internal.parse.Refusal;
import dev.strictpath.internal.resolve.EntryKind;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.NoSuchFileException;
import java.nio.file.NotDirectoryException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Every system call that this library makes itself. A failed call returns {@code -errno}. The
 * constants are from the kernel's headers for x86-64 and arm64, both little-endian.
 */
final class Linux {
  static final boolean ARM = "aarch64".equals(System.getProperty("os.arch"));

  static final int AT_FDCWD = -100;
  static final int O_WRONLY = 0x1;
  static final int O_CREAT = 0x40;
  static final int O_NOCTTY = 0x100;
  static final int O_TRUNC = 0x200;
  static final int O_APPEND = 0x400;
  static final int O_NONBLOCK = 0x800;
  static final int O_DIRECTORY = ARM ? 0x4000 : 0x10000;
  static final int O_NOFOLLOW = ARM ? 0x8000 : 0x20000;
  static final int O_PATH = 0x200000;
  static final int PATH_MAX = 4096;

  static final int EPERM = 1;
  static final int ENOENT = 2;
  static final int EINTR = 4;
  static final int EIO = 5;
  static final int ENOMEM = 12;
  static final int EACCES = 13;
  static final int ENOTDIR = 20;
  static final int ENFILE = 23;
  static final int EMFILE = 24;
  static final int ENAMETOOLONG = 36;
  static final int ENOSYS = 38;
  static final int ELOOP = 40;
  static final int ESTALE = 116;

  private static final int O_EXCL = 0x80;
  private static final int O_CLOEXEC = 0x80000;
  private static final int RESOLVE_NO_SYMLINKS = 0x04;
  private static final int AT_SYMLINK_NOFOLLOW = 0x100;
  private static final int AT_EMPTY_PATH = 0x1000;
  private static final int AT_STATX_FORCE_SYNC = 0x2000;
  private static final int STATX_TYPE = 0x1;
  private static final long UTIME_OMIT = (1 << 30) - 2;
  private static final int STAT_SIZE = 144;
  private static final int STATFS_SIZE = 120;
  private static final int STATX_SIZE = 256;

  static final long SYS_CLOSE = ARM ? 57 : 3;
  private static final long SYS_FSTAT = ARM ? 80 : 5;
  private static final long SYS_FSTATAT = ARM ? 79 : 262;
  private static final long SYS_FSTATFS = ARM ? 44 : 138;
  private static final long SYS_OPENAT = ARM ? 56 : 257;
  private static final long SYS_OPENAT2 = 437;
  private static final long SYS_PREAD = ARM ? 67 : 17;
  private static final long SYS_READLINKAT = ARM ? 78 : 267;
  private static final long SYS_STATX = ARM ? 291 : 332;
  private static final long SYS_UTIMENSAT = ARM ? 88 : 280;
  private static final long SYS_WRITE = ARM ? 64 : 1;

  /** Both are settled by {@link KernelProbe}, before there is a tree to make a call. */
  private static volatile @Nullable Binding binding;

  private static volatile boolean hasOpenat2;

  /** What {@code stat} said. Device and inode together identify a file while it exists. */
  record Status(EntryKind kind, long size, long device, long inode) {
    boolean isSameFile(Status other) {
      return device == other.device && inode == other.inode;
    }

    /** Network, FUSE and other mounts without a block device have the major number 0. */
    boolean isOnDisk() {
      return (device & 0xFFF00) != 0;
    }
  }

  private Linux() {}

  /** Loads the binding for this JDK, unless that has been done. */
  static void bind() throws Obstacle {
    if (binding == null) {
      binding = Runtime.version().feature() >= 22 ? ForeignBinding.load() : JnaLoader.load();
    }
  }

  static void useOpenat2(boolean works) {
    hasOpenat2 = works;
  }

  static boolean hasOpenat2() {
    return hasOpenat2;
  }

  /**
   * Opens a path that has no {@code ..}, or is just that. Any link on it gives {@code ELOOP},
   * except that {@code O_PATH | O_NOFOLLOW} opens a last one itself.
   */
  static int open(int directory, Path path, int flags) {
    byte[] bytes = RawNames.bytes(path);
    int result = hasOpenat2 ? openat2(directory, bytes, flags) : -ENOSYS;
    // A seccomp filter can arrive after the probe, or hold for only some threads.
    return result == -ENOSYS || result == -EPERM ? OpenWalk.open(directory, bytes, flags) : result;
  }

  /** Creates a file where nothing has the name and no link is on the way. It needs openat2. */
  static int create(Path path, int mode) {
    return hasOpenat2
        ? openat2(AT_FDCWD, RawNames.bytes(path), O_WRONLY | O_CREAT | O_EXCL, mode & 0777)
        : -ENOSYS;
  }

  static int openat2(int directory, byte[] path, int flags) {
    return openat2(directory, path, flags, mode(flags));
  }

  private static int openat2(int directory, byte[] path, int flags, int mode) {
    byte[] how = new byte[24]; // struct open_how
    fields(how).putLong(flags | O_CLOEXEC).putLong(mode).putLong(RESOLVE_NO_SYMLINKS);
    return call(SYS_OPENAT2, directory, terminated(path), how, how.length);
  }

  /** Opens one name, and never follows it. */
  static int openName(int directory, byte[] name, int flags) {
    return call(
        SYS_OPENAT, directory, terminated(name), flags | O_NOFOLLOW | O_CLOEXEC, mode(flags));
  }

  static Status status(int descriptor) throws IOException {
    byte[] stat = new byte[STAT_SIZE];
    return parse(call(SYS_FSTAT, descriptor, stat, 0, 0), stat);
  }

  /**
   * Asks for the type alone where there is {@code statx}. Once a file's times have been read, Linux
   * 6.13 and later take longer over its next write.
   */
  static EntryKind kind(int descriptor) throws IOException {
    byte[] statx = new byte[STATX_SIZE];
    return binding().call(SYS_STATX, descriptor, new byte[1], AT_EMPTY_PATH, STATX_TYPE, statx) == 0
        ? kindOf(fields(statx).getShort(28))
        : status(descriptor).kind();
  }

  /** Looks at one name, and does not follow it. */
  static Status status(int directory, Path name) throws IOException {
    byte[] stat = new byte[STAT_SIZE];
    byte[] bytes = terminated(RawNames.bytes(name));
    return parse(call(SYS_FSTATAT, directory, bytes, stat, AT_SYMLINK_NOFOLLOW), stat);
  }

  /** Returns the number of the type of a descriptor's file system, or 0 if it cannot be told. */
  static int mountType(int descriptor) {
    byte[] statfs = new byte[STATFS_SIZE];
    return call(SYS_FSTATFS, descriptor, statfs, 0, 0) == 0 ? fields(statfs).getInt(0) : 0;
  }

  /** Reads the link {@code name}; for an empty name, the link that the descriptor holds. */
  static int readLink(int directory, Path name, byte[] target) {
    return call(SYS_READLINKAT, directory, terminated(RawNames.bytes(name)), target, target.length);
  }

  static int read(int descriptor, byte[] buffer, int count, long position) {
    return call(SYS_PREAD, descriptor, buffer, Math.min(count, buffer.length), position);
  }

  /** Writes some of the bytes from {@code offset} on. */
  static int write(int descriptor, byte[] bytes, int offset) {
    byte[] rest = Arrays.copyOfRange(bytes, offset, bytes.length); // a binding writes arrays back
    return call(SYS_WRITE, descriptor, rest, rest.length, 0);
  }

  /** Sets the modification time of an open file, and leaves its access time. */
  static int setModified(int descriptor, Instant time) {
    return call(SYS_UTIMENSAT, descriptor, new byte[0], times(null, time), 0);
  }

  /** Sets the times of one name that are not null, and neither follows nor opens it. */
  static int setTimes(
      int directory, Path name, @Nullable Instant accessed, @Nullable Instant modified) {
    byte[] bytes = terminated(RawNames.bytes(name));
    return call(SYS_UTIMENSAT, directory, bytes, times(accessed, modified), AT_SYMLINK_NOFOLLOW);
  }

  static int close(int descriptor) {
    return binding().close(descriptor);
  }

  /** Asks the server about a name. If its handle is stale, the kernel looks the name up again. */
  static void revalidate(int directory, Path name) {
    int flags = AT_SYMLINK_NOFOLLOW | AT_STATX_FORCE_SYNC;
    byte[] bytes = terminated(RawNames.bytes(name));
    binding().call(SYS_STATX, directory, bytes, flags, STATX_TYPE, new byte[STATX_SIZE]);
  }

  static boolean isStale(FileSystemException e) {
    return describe(ESTALE).equals(e.getReason());
  }

  static String describe(int errno) {
    return binding().describe(errno);
  }

  /** Returns the path by which the JDK reaches the very file that a descriptor holds. */
  static Path pathOf(int descriptor) {
    return Path.of("/proc/self/fd/" + descriptor);
  }

  /** Returns a result that is not an error, and throws the JDK's exception for one that is. */
  static int check(int result) throws IOException {
    if (result >= 0) {
      return result;
    }
    throw switch (-result) {
      case ENOENT -> new NoSuchFileException(null);
      case EACCES -> new AccessDeniedException(null);
      case ENOTDIR -> new NotDirectoryException(null);
      case ELOOP -> Refusal.linkAppeared();
      case ENAMETOOLONG ->
          new Refusal(Kind.TOO_LONG, "a name or the path is longer than the host allows");
      default -> new FileSystemException(null, null, describe(-result));
    };
  }

  private static Status parse(int result, byte[] bytes) throws IOException {
    if (result == -ENOENT) {
      return new Status(EntryKind.MISSING, 0, 0, 0);
    }
    check(result);
    ByteBuffer stat = fields(bytes); // struct stat
    return new Status(
        kindOf(stat.getInt(ARM ? 16 : 24)), stat.getLong(48), stat.getLong(0), stat.getLong(8));
  }

  private static EntryKind kindOf(int mode) {
    return switch (mode & 0xF000) { // S_IFMT
      case 0x8000 -> EntryKind.FILE;
      case 0x4000 -> EntryKind.DIRECTORY;
      case 0xA000 -> EntryKind.LINK;
      default -> EntryKind.SPECIAL;
    };
  }

  private static byte[] times(@Nullable Instant accessed, @Nullable Instant modified) {
    byte[] bytes = new byte[32]; // two of struct timespec
    ByteBuffer times = fields(bytes);
    for (Instant time : Arrays.asList(accessed, modified)) {
      times.putLong(time == null ? 0 : time.getEpochSecond());
      times.putLong(time == null ? UTIME_OMIT : time.getNano());
    }
    return bytes;
  }

  private static ByteBuffer fields(byte[] struct) {
    return ByteBuffer.wrap(struct).order(ByteOrder.LITTLE_ENDIAN);
  }

  private static int call(long number, int first, byte[] second, long third, long fourth) {
    long result;
    do {
      result = binding().call(number, first, second, third, fourth);
    } while (result == -EINTR);
    return (int) result;
  }

  private static int call(long number, int first, byte[] second, byte[] third, long fourth) {
    long result;
    do {
      result = binding().call(number, first, second, third, fourth);
    } while (result == -EINTR);
    return (int) result;
  }

  private static Binding binding() {
    return requireNonNull(binding);
  }

  /** A new file has the permissions that the umask leaves, as with the JDK. */
  private static int mode(int flags) {
    return (flags & O_CREAT) != 0 ? 0666 : 0;
  }

  private static byte[] terminated(byte[] path) {
    return Arrays.copyOf(path, path.length + 1);
  }
}
