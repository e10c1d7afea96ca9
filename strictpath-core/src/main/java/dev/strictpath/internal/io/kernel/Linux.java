package dev.strictpath.internal.io.kernel;

import dev.strictpath.PathRejectedException.Kind;
import dev.strictpath.internal.parse.RawNames;
import dev.strictpath.internal.parse.Refusal;
import dev.strictpath.internal.resolve.EntryKind;
import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.NoSuchFileException;
import java.nio.file.NotDirectoryException;
import java.nio.file.Path;
import java.util.Arrays;

/**
 * The whole native surface: {@code openat2}, {@code statx}, {@code pread}, {@code lseek}, {@code
 * close} and {@code strerror}. Every open refuses links. A failed call returns {@code -errno}.
 *
 * <p>Arguments are Java arrays, so there is no native memory to own or to keep per thread. The
 * constants are from the kernel's headers for x86-64 and arm64, both little-endian.
 */
final class Linux {
  private static final boolean ARM = "aarch64".equals(System.getProperty("os.arch"));

  static final int AT_FDCWD = -100;
  static final int O_NOCTTY = 0x100;
  static final int O_NONBLOCK = 0x800;
  static final int O_DIRECTORY = ARM ? 0x4000 : 0x10000;
  static final int O_NOFOLLOW = ARM ? 0x8000 : 0x20000;
  static final int O_PATH = 0x200000;
  static final int ENOENT = 2;
  static final int ELOOP = 40;

  private static final int EINTR = 4;
  private static final int EIO = 5;
  private static final int EACCES = 13;
  private static final int ENOTDIR = 20;
  private static final int ENAMETOOLONG = 36;
  private static final int ESTALE = 116;
  private static final int SEEK_END = 2;
  private static final int O_CLOEXEC = 0x80000;
  private static final int RESOLVE_NO_SYMLINKS = 0x04;
  private static final int AT_SYMLINK_NOFOLLOW = 0x100;
  private static final int AT_EMPTY_PATH = 0x1000;
  private static final int AT_STATX_FORCE_SYNC = 0x2000;
  private static final int STATX_TYPE_INO_SIZE = 0x301;
  private static final long SYS_OPENAT2 = 437;
  private static final long SYS_STATX = ARM ? 291 : 332;

  /** The path that makes {@link #status} speak of the descriptor itself. */
  private static final byte[] ITSELF = {0};

  static {
    Jna.register(Linux.class);
  }

  /** What {@code statx} said. Device and inode together identify a file while it exists. */
  record Status(EntryKind kind, long size, long device, long inode) {
    boolean isSameFile(Status other) {
      return device == other.device && inode == other.inode;
    }
  }

  private Linux() {}

  static int open(int directory, Path path, int flags) {
    byte[] bytes = terminated(path);
    long[] how = {flags | O_CLOEXEC, 0, RESOLVE_NO_SYMLINKS}; // struct open_how
    long result;
    do {
      result = orErrno(syscall(SYS_OPENAT2, directory, bytes, how, (long) how.length * Long.BYTES));
    } while (result == -EINTR);
    return (int) result;
  }

  static Status status(int descriptor) throws IOException {
    return status(descriptor, ITSELF);
  }

  static Status status(int directory, Path name) throws IOException {
    return status(directory, terminated(name));
  }

  private static Status status(int directory, byte[] name) throws IOException {
    long[] statx = new long[32]; // struct statx
    long result;
    do {
      result =
          orErrno(
              syscall(
                  SYS_STATX,
                  directory,
                  name,
                  AT_EMPTY_PATH | AT_SYMLINK_NOFOLLOW,
                  STATX_TYPE_INO_SIZE,
                  statx));
    } while (result == -EINTR);
    if (result == -ENOENT) {
      return new Status(EntryKind.MISSING, 0, 0, 0);
    }
    check((int) result);
    EntryKind kind = switch ((int) (statx[3] >>> 32) & 0xF000) { // stx_mode & S_IFMT
          case 0x8000 -> EntryKind.FILE;
          case 0x4000 -> EntryKind.DIRECTORY;
          case 0xA000 -> EntryKind.LINK;
          default -> EntryKind.SPECIAL;
        };
    return new Status(kind, statx[5], statx[17], statx[4]);
  }

  static int read(int descriptor, byte[] buffer, int count, long position) {
    long result;
    do {
      result = orErrno(pread(descriptor, buffer, Math.min(count, buffer.length), position));
    } while (result == -EINTR);
    return (int) result;
  }

  /** Returns the length of a file that is open for reading, for less than {@code statx} costs. */
  static long size(int descriptor) throws IOException {
    long end = lseek(descriptor, 0, SEEK_END);
    return end >= 0 ? end : status(descriptor).size();
  }

  /** Asks the server about a name. If its handle is stale, the kernel looks the name up again. */
  static void revalidate(int directory, Path name) {
    int flags = AT_SYMLINK_NOFOLLOW | AT_STATX_FORCE_SYNC;
    syscall(SYS_STATX, directory, terminated(name), flags, STATX_TYPE_INO_SIZE, new long[32]);
  }

  static boolean isStale(FileSystemException e) {
    return strerror(ESTALE).equals(e.getReason());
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
      default -> new FileSystemException(null, null, strerror(-result));
    };
  }

  private static long orErrno(long result) {
    if (result >= 0) {
      return result;
    }
    int errno = Jna.lastError();
    return errno > 0 ? -errno : -EIO; // never 0, which is a descriptor
  }

  private static byte[] terminated(Path path) {
    byte[] bytes = RawNames.bytes(path);
    return Arrays.copyOf(bytes, bytes.length + 1);
  }

  // The C library has no wrapper for openat2, and older ones have none for statx.
  private static native long syscall(
      long number, long directory, byte[] path, long[] how, long size);

  private static native long syscall(
      long number, long directory, byte[] path, long flags, long mask, long[] statx);

  private static native long pread(int descriptor, byte[] buffer, long count, long position);

  private static native long lseek(int descriptor, long offset, int whence);

  static native int close(int descriptor);

  private static native String strerror(int errno);
}
