package dev.strictpath.internal.io.kernel;

import dev.strictpath.internal.resolve.EntryKind;
import dev.strictpath.internal.sys.Linux;
import java.io.IOException;
import java.nio.file.FileSystemException;
import java.util.Arrays;

/**
 * {@link Kernel#open} where there is no {@code openat2}. Each name is opened from the descriptor of
 * the one before it, and none is followed, so no change to the tree can put a link on the way.
 */
final class OpenatFallback {
  private static final int DIRECTORY = Linux.O_PATH | Linux.O_DIRECTORY;

  private OpenatFallback() {}

  static int open(int directory, byte[] path, int flags) {
    if (path.length >= Linux.PATH_MAX) {
      return -Linux.ENAMETOOLONG;
    }
    int here = directory;
    int start = 0;
    // A leading slash stays on the first name, since "/" is never a link.
    for (int end = 1; ; end++) {
      boolean last = end >= path.length;
      if (last || path[end] == '/') {
        int next = step(here, Arrays.copyOfRange(path, start, end), last ? flags : DIRECTORY);
        if (start > 0) {
          Kernel.close(here);
        }
        if (last || next < 0) {
          return next;
        }
        here = next;
        start = end + 1;
      }
    }
  }

  private static int step(int directory, byte[] name, int flags) {
    int opened = Kernel.openName(directory, name, flags);
    if (opened == -Linux.ENOTDIR && (flags & Linux.O_DIRECTORY) != 0) {
      // The kernel says that of a link as well. Hold the entry, and see which it is.
      return unlessLink(Kernel.openName(directory, name, Linux.O_PATH), true);
    }
    // With O_PATH alone a link is opened itself, where any other open fails with ELOOP.
    return (flags & (DIRECTORY | Linux.O_NOFOLLOW)) == Linux.O_PATH
        ? unlessLink(opened, false)
        : opened;
  }

  /** Returns {@code opened} if it is what was asked for, and else closes it and says why not. */
  private static int unlessLink(int opened, boolean directory) {
    if (opened < 0) {
      return opened;
    }
    int error;
    try {
      EntryKind kind = Kernel.status(opened).kind();
      if (directory ? kind == EntryKind.DIRECTORY : kind != EntryKind.LINK) {
        return opened;
      }
      error = kind == EntryKind.LINK ? Linux.ELOOP : Linux.ENOTDIR;
    } catch (IOException e) {
      error =
          e instanceof FileSystemException known && Kernel.isStale(known)
              ? Linux.ESTALE
              : Linux.EIO;
    }
    Kernel.close(opened);
    return -error;
  }
}
