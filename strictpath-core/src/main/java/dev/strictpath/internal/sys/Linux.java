package dev.strictpath.internal.sys;

/** The constants of the kernel's headers for x86-64 and arm64, both little-endian. */
public final class Linux {
  /** Whether this is arm64. */
  public static final boolean ARM = "aarch64".equals(System.getProperty("os.arch"));

  /** In place of a directory: the current one. */
  public static final int AT_FDCWD = -100;

  /** Act on a last link itself. */
  public static final int AT_SYMLINK_NOFOLLOW = 0x100;

  /** Act on the descriptor itself. */
  public static final int AT_EMPTY_PATH = 0x1000;

  /** Ask the server, not the cache. */
  public static final int AT_STATX_FORCE_SYNC = 0x2000;

  /** Open for writing. */
  public static final int O_WRONLY = 0x1;

  /** Create the file if it is missing. */
  public static final int O_CREAT = 0x40;

  /** Fail if anything has the name. */
  public static final int O_EXCL = 0x80;

  /** Do not adopt a terminal. */
  public static final int O_NOCTTY = 0x100;

  /** Empty a regular file. */
  public static final int O_TRUNC = 0x200;

  /** Write at the end. */
  public static final int O_APPEND = 0x400;

  /** Do not wait for the other end of a FIFO. */
  public static final int O_NONBLOCK = 0x800;

  /** Fail unless it is a directory. */
  public static final int O_DIRECTORY = ARM ? 0x4000 : 0x10000;

  /** Do not follow a last link. */
  public static final int O_NOFOLLOW = ARM ? 0x8000 : 0x20000;

  /** Keep the descriptor from a child process. */
  public static final int O_CLOEXEC = 0x80000;

  /** Hold the file without opening it. */
  public static final int O_PATH = 0x200000;

  /** Fail at any link on the path. */
  public static final int RESOLVE_NO_SYMLINKS = 0x04;

  /** Ask for the type of file. */
  public static final int STATX_TYPE = 0x1;

  /** Ask for the size. */
  public static final int STATX_SIZE = 0x200;

  /** Leave this time as it is. */
  public static final int UTIME_OMIT = (1 << 30) - 2;

  /** The bytes in a path, with its NUL. */
  public static final int PATH_MAX = 4096;

  /** Not permitted, which is also what a seccomp filter may say. */
  public static final int EPERM = 1;

  /** No such entry. */
  public static final int ENOENT = 2;

  /** No such process. */
  public static final int ESRCH = 3;

  /** A signal came first. */
  public static final int EINTR = 4;

  /** The device failed. */
  public static final int EIO = 5;

  /** The kernel has no memory. */
  public static final int ENOMEM = 12;

  /** Permission denied. */
  public static final int EACCES = 13;

  /** Not a directory. */
  public static final int ENOTDIR = 20;

  /** An argument does not fit the call. */
  public static final int EINVAL = 22;

  /** The system has too many open files. */
  public static final int ENFILE = 23;

  /** The process has too many open files. */
  public static final int EMFILE = 24;

  /** A name or the path is too long. */
  public static final int ENAMETOOLONG = 36;

  /** No such system call. */
  public static final int ENOSYS = 38;

  /** A link that may not be followed. */
  public static final int ELOOP = 40;

  /** The server no longer knows the handle. */
  public static final int ESTALE = 116;

  private Linux() {}
}
