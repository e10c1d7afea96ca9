package dev.strictpath.archive;

import dev.strictpath.internal.formats.MalformedArchive;
import dev.strictpath.internal.parse.Printable;
import java.nio.file.FileSystemException;

/** The input is not an archive, or is truncated, damaged or encrypted. */
public final class InvalidArchiveException extends FileSystemException {
  private static final long serialVersionUID = 1;

  InvalidArchiveException(MalformedArchive found) {
    super(
        found.getFile() == null ? null : Printable.escape(found.getFile()),
        null,
        Printable.escape(String.valueOf(found.getReason())));
    setStackTrace(found.getStackTrace());
    for (Throwable other : found.getSuppressed()) {
      addSuppressed(other);
    }
    if (found.getCause() != null) {
      initCause(found.getCause());
    }
  }
}
