package dev.strictpath.http;

import static java.util.Objects.requireNonNull;

import dev.strictpath.PathRejectedException;
import dev.strictpath.archive.InvalidArchiveException;
import dev.strictpath.internal.io.IsDirectory;
import java.nio.file.DirectoryNotEmptyException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.NoSuchFileException;
import java.nio.file.NotDirectoryException;

/** Says which HTTP status stands for a failure of this library. */
public final class HttpFailures {
  private static final int MOST_CAUSES = 20;

  private HttpFailures() {}

  /**
   * Returns the status for a request that failed with {@code failure}, or with an exception that
   * has it as a cause.
   *
   * <ul>
   *   <li>400: an illegal or overlong name, a link loop, a special file, a damaged archive
   *   <li>403: a path that leads outside, or is denied or read-only
   *   <li>404: a missing file; a path through a file, in a {@code GET}, {@code HEAD} or {@code
   *       DELETE}; a directory, in a {@code GET} or {@code HEAD}
   *   <li>409: a name that is taken, a file where a directory is needed or the reverse, a directory
   *       that is not empty, a tree that changed
   *   <li>413: a quota
   *   <li>429: a rate limit
   *   <li>500: anything else, which the server should log
   * </ul>
   *
   * @param method the request's method, such as {@code GET}
   */
  public static int status(Throwable failure, String method) {
    boolean reads = method.equals("GET") || method.equals("HEAD");
    Throwable e = requireNonNull(failure);
    for (int i = 0; i < MOST_CAUSES && e != null && !(e instanceof FileSystemException); i++) {
      e = e.getCause();
    }
    if (e instanceof PathRejectedException refusal) {
      return switch (refusal.kind()) {
        case INVALID_NAME, TOO_LONG, LINK_LOOP, SPECIAL_FILE -> 400;
        case ESCAPE, DENIED, READ_ONLY -> 403;
        case CHANGED -> 409;
        case QUOTA -> 413;
        case RATE_LIMIT -> 429;
      };
    } else if (e instanceof NoSuchFileException) {
      return 404;
    } else if (e instanceof NotDirectoryException) {
      return reads || method.equals("DELETE") ? 404 : 409;
    } else if (e instanceof IsDirectory) {
      return reads ? 404 : 409;
    } else if (e instanceof FileAlreadyExistsException || e instanceof DirectoryNotEmptyException) {
      return 409;
    }
    return e instanceof InvalidArchiveException ? 400 : 500;
  }
}
