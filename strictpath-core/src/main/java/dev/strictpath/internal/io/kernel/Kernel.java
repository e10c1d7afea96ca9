package dev.strictpath.internal.io.kernel;

import dev.strictpath.PathRejectedException.Kind;
import dev.strictpath.internal.io.Stat;
import dev.strictpath.internal.parse.RawNames;
import dev.strictpath.internal.parse.Refusal;
import dev.strictpath.internal.resolve.EntryKind;
import dev.strictpath.internal.sys.Linux;
import dev.strictpath.internal.sys.Syscall;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.NoSuchFileException;
import java.nio.file.NotDirectoryException;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.time.Instant;
import java.time.temporal.ChronoField;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** The calls on files that this level makes. One that fails returns {@code -errno}. */
@SuppressWarnings("ByteBufferBackingArray") // each is from struct(), which allocates it
final class Kernel {
  private static final byte[] ITSELF = {};

  /** Settled by {@link KernelProbe}, before there is a tree to make a call. */
  private static volatile boolean hasOpenat2;

  /**
   * What {@code stat} said. Device and inode together identify a file while it exists; a brief
   * status has neither, nor the second of the last change, nor the mode.
   */
  record Status(EntryKind kind, long size, long device, long inode, long modified, int mode) {
    boolean isSameFile(Status other) {
      return device == other.device && inode == other.inode;
    }

    /** Network, FUSE and other mounts without a block device have the major number 0. */
    boolean isOnDisk() {
      return (device & 0xFFF00) != 0;
    }
  }

  private Kernel() {}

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
    int result = hasOpenat2 ? openat2(directory, bytes, flags) : -Linux.ENOSYS;
    // A seccomp filter can arrive after the probe, or hold for only some threads.
    return result == -Linux.ENOSYS || result == -Linux.EPERM
        ? OpenatFallback.open(directory, bytes, flags)
        : result;
  }

  /** Creates a file where nothing has the name and no link is on the way. It needs openat2. */
  static int create(Path path, int mode) {
    return hasOpenat2
        ? openat2(
            Linux.AT_FDCWD,
            RawNames.bytes(path),
            Linux.O_WRONLY | Linux.O_CREAT | Linux.O_EXCL,
            mode & 0777)
        : -Linux.ENOSYS;
  }

  static int openat2(int directory, byte[] path, int flags) {
    return openat2(directory, path, flags, mode(flags));
  }

  private static int openat2(int directory, byte[] path, int flags, int mode) {
    ByteBuffer how =
        struct(24)
            .putLong(flags | Linux.O_CLOEXEC)
            .putLong(mode)
            .putLong(Linux.RESOLVE_NO_SYMLINKS);
    return Syscall.OPENAT2.call(directory, path, how.array(), 24);
  }

  /** Opens one name, and never follows it. */
  static int openName(int directory, byte[] name, int flags) {
    return Syscall.OPENAT.call(
        directory, name, flags | Linux.O_NOFOLLOW | Linux.O_CLOEXEC, mode(flags));
  }

  static Status status(int descriptor) throws IOException {
    ByteBuffer stat = struct(144);
    return parse(Syscall.FSTAT.call(descriptor, stat), stat);
  }

  /** Looks at one name, and does not follow it. */
  static Status status(int directory, Path name) throws IOException {
    ByteBuffer stat = struct(144);
    return parse(
        Syscall.FSTATAT.call(directory, RawNames.bytes(name), stat, Linux.AT_SYMLINK_NOFOLLOW),
        stat);
  }

  /** As {@link #status(int, Path)} with all the fields, or null if nothing has the name. */
  static @Nullable Stat stat(int directory, Path name) throws IOException {
    ByteBuffer stat = struct(144);
    Status brief =
        parse(
            Syscall.FSTATAT.call(directory, RawNames.bytes(name), stat, Linux.AT_SYMLINK_NOFOLLOW),
            stat);
    return brief.kind == EntryKind.MISSING
        ? null
        : new Stat(
            brief.kind,
            brief.size,
            stat.getInt(Linux.ARM ? 16 : 24) & 07777,
            stat.getInt(Linux.ARM ? 24 : 28),
            stat.getInt(Linux.ARM ? 28 : 32),
            timeAt(stat, 72),
            timeAt(stat, 88),
            timeAt(stat, 104),
            stat.getInt(Linux.ARM ? 20 : 16),
            new Stat.Identity(List.of(brief.device, brief.inode), brief.device, brief.inode, null));
  }

  private static Instant timeAt(ByteBuffer stat, int at) {
    return FileTime.from(stat.getLong(at), TimeUnit.SECONDS) // which stops at the ends of time
        .toInstant()
        .with(ChronoField.NANO_OF_SECOND, stat.getLong(at + 8));
  }

  /**
   * Asks for the type and the size alone where there is {@code statx}. Once a file's times have
   * been read, Linux 6.13 and later take longer over its next write.
   */
  static Status briefStatus(int descriptor) throws IOException {
    ByteBuffer statx = struct(256);
    int wanted = Linux.STATX_TYPE | Linux.STATX_SIZE;
    return Syscall.STATX.call(descriptor, ITSELF, Linux.AT_EMPTY_PATH, wanted, statx) == 0
            && (statx.getInt(0) & wanted) == wanted
        ? new Status(kindOf(statx.getShort(28)), statx.getLong(40), 0, 0, 0, 0)
        : status(descriptor);
  }

  /** Returns the number of the type of a descriptor's file system, or 0 if it cannot be told. */
  static int mountType(int descriptor) {
    ByteBuffer statfs = struct(120);
    return Syscall.FSTATFS.call(descriptor, statfs) == 0 ? statfs.getInt(0) : 0;
  }

  /** Reads the link {@code name}; for an empty name, the link that the descriptor holds. */
  static int readLink(int directory, Path name, byte[] target) {
    return Syscall.READLINKAT.call(
        directory, RawNames.bytes(name), ByteBuffer.wrap(target), target.length);
  }

  /** Reads into what remains of {@code target}, whose position stays. */
  static int read(int descriptor, ByteBuffer target, long position) {
    return Syscall.PREAD.call(descriptor, target, target.remaining(), position);
  }

  /** Writes some of what remains of {@code source}, whose position stays. */
  static int write(int descriptor, ByteBuffer source) {
    return Syscall.WRITE.call(descriptor, source.asReadOnlyBuffer(), source.remaining());
  }

  /** Sets the modification time of an open file, and leaves its access time. */
  static int setModified(int descriptor, Instant time) {
    return Syscall.UTIMENSAT.call(descriptor, 0, times(null, time), 0);
  }

  /** Sets the times of one name that are not null, and neither follows nor opens it. */
  static int setTimes(
      int directory, Path name, @Nullable Instant accessed, @Nullable Instant modified) {
    return Syscall.UTIMENSAT.call(
        directory, RawNames.bytes(name), times(accessed, modified), Linux.AT_SYMLINK_NOFOLLOW);
  }

  static int close(int descriptor) {
    return Syscall.CLOSE.call(descriptor);
  }

  /** Asks the server about a name. If its handle is stale, the kernel looks the name up again. */
  static void revalidate(int directory, Path name) {
    int flags = Linux.AT_SYMLINK_NOFOLLOW | Linux.AT_STATX_FORCE_SYNC;
    Syscall.STATX.call(directory, RawNames.bytes(name), flags, Linux.STATX_TYPE, struct(256));
  }

  static boolean isStale(FileSystemException e) {
    return Syscall.describe(Linux.ESTALE).equals(e.getReason());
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
      case Linux.ENOENT -> new NoSuchFileException(null);
      case Linux.EACCES -> new AccessDeniedException(null);
      case Linux.ENOTDIR -> new NotDirectoryException(null);
      case Linux.ELOOP -> Refusal.linkAppeared();
      case Linux.ENAMETOOLONG ->
          new Refusal(Kind.TOO_LONG, "a name or the path is longer than the host allows");
      default -> new FileSystemException(null, null, Syscall.describe(-result));
    };
  }

  private static Status parse(int result, ByteBuffer stat) throws IOException {
    if (result == -Linux.ENOENT) {
      return new Status(EntryKind.MISSING, 0, 0, 0, 0, 0);
    }
    check(result);

    int mode = stat.getInt(Linux.ARM ? 16 : 24);
    return new Status(
        kindOf(mode),
        stat.getLong(48),
        stat.getLong(0),
        stat.getLong(8),
        stat.getLong(88),
        mode & 0777);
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
    ByteBuffer times = struct(32); // two of struct timespec
    for (Instant time : Arrays.asList(accessed, modified)) {
      times.putLong(time == null ? 0 : time.getEpochSecond());
      times.putLong(time == null ? Linux.UTIME_OMIT : time.getNano());
    }
    return times.array();
  }

  private static ByteBuffer struct(int size) {
    return ByteBuffer.allocate(size).order(ByteOrder.LITTLE_ENDIAN);
  }

  /** A new file has the permissions that the umask leaves, as with the JDK. */
  private static int mode(int flags) {
    return (flags & Linux.O_CREAT) != 0 ? 0666 : 0;
  }
}
