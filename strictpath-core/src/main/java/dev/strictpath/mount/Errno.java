package dev.strictpath.mount;

import dev.strictpath.PathRejectedException;
import dev.strictpath.PathRejectedException.Kind;
import dev.strictpath.internal.io.IsDirectory;
import dev.strictpath.internal.parse.Refusal;
import dev.strictpath.internal.sys.Linux;
import dev.strictpath.internal.sys.Syscall;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.AtomicMoveNotSupportedException;
import java.nio.file.DirectoryNotEmptyException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.NoSuchFileException;
import java.nio.file.NotDirectoryException;
import java.nio.file.NotLinkException;
import java.nio.file.ReadOnlyFileSystemException;

/** A failure as a program gets it. */
final class Errno extends IOException {
  static final int ENXIO = 6;
  static final int EBADF = 9;
  static final int EAGAIN = 11;
  static final int EEXIST = 17;
  static final int EXDEV = 18;
  static final int ENODEV = 19;
  static final int EISDIR = 21;
  static final int EROFS = 30;
  static final int ENOTEMPTY = 39;
  static final int EPROTO = 71;
  static final int EILSEQ = 84;
  static final int EOPNOTSUPP = 95;
  static final int EDQUOT = 122;

  private static final long serialVersionUID = 1;

  private final int number;

  Errno(int number) {
    this.number = number;
  }

  /** Has the kernel look the whole path up again, and repeat the call. */
  static Errno stale() {
    return new Errno(Linux.ESTALE);
  }

  static int of(Exception e) {
    if (e instanceof Errno errno) {
      return errno.number;
    } else if (e instanceof UncheckedIOException unchecked && unchecked.getCause() != null) {
      return of(unchecked.getCause());
    } else if (e instanceof PathRejectedException refusal) {
      return of(refusal.kind());
    } else if (e instanceof Refusal refusal) {
      return of(refusal.kind());
    } else if (e instanceof NoSuchFileException) {
      return Linux.ENOENT;
    } else if (e instanceof FileAlreadyExistsException) {
      return EEXIST;
    } else if (e instanceof AccessDeniedException) {
      return Linux.EACCES;
    } else if (e instanceof NotDirectoryException) {
      return Linux.ENOTDIR;
    } else if (e instanceof IsDirectory) {
      return EISDIR;
    } else if (e instanceof DirectoryNotEmptyException) {
      return ENOTEMPTY;
    } else if (e instanceof NotLinkException) {
      return Linux.ESTALE; // it was one when the kernel looked
    } else if (e instanceof AtomicMoveNotSupportedException) {
      return EXDEV;
    } else if (e instanceof ReadOnlyFileSystemException) {
      return EROFS;
    } else if (e instanceof UnsupportedOperationException) {
      return EOPNOTSUPP;
    }
    return inText(String.valueOf(e.getMessage()));
  }

  /** A denied name is not {@code ENOENT}, from which Git would conclude that it was deleted. */
  private static int of(Kind kind) {
    return switch (kind) {
      case DENIED -> Linux.EACCES;
      case ESCAPE -> Linux.EPERM;
      case INVALID_NAME -> Linux.EINVAL;
      case TOO_LONG -> Linux.ENAMETOOLONG;
      case LINK_LOOP -> Linux.ELOOP;
      case CHANGED -> Linux.ESTALE;
      case SPECIAL_FILE -> ENXIO;
      case READ_ONLY -> EROFS;
      case QUOTA -> EDQUOT;
      case RATE_LIMIT -> EAGAIN;
    };
  }

  /** For other errors the JDK has only the C library's text. ENOSYS would turn a request off. */
  private static int inText(String message) {
    for (int errno = 1; errno <= EDQUOT; errno++) {
      String text = Syscall.describe(errno);
      if (message.equals(text) || message.endsWith(": " + text)) {
        return errno == Linux.ENOSYS ? EOPNOTSUPP : errno;
      }
    }
    return Linux.EIO;
  }

  @Override
  public String getMessage() {
    return Syscall.describe(number);
  }

  @Override
  @SuppressWarnings("UnsynchronizedOverridesSynchronized") // touches no state
  public Throwable fillInStackTrace() {
    return this;
  }
}
