package dev.strictpath.internal.engine;

import dev.strictpath.AuditEvent.Operation;
import dev.strictpath.PathRejectedException;
import dev.strictpath.internal.io.IsDirectory;
import dev.strictpath.internal.io.NotEmpty;
import dev.strictpath.internal.ops.NotDirectory;
import dev.strictpath.internal.parse.Printable;
import dev.strictpath.internal.parse.Refusal;
import java.io.IOException;
import java.nio.channels.ClosedChannelException;
import java.nio.charset.CharacterCodingException;
import java.nio.file.AccessDeniedException;
import java.nio.file.AtomicMoveNotSupportedException;
import java.nio.file.DirectoryNotEmptyException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.NoSuchFileException;
import java.nio.file.NotDirectoryException;
import java.nio.file.NotLinkException;
import java.nio.file.Path;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Rebuilds exceptions so that they give the path from the root, the operation and the reason. The
 * original shows the host location, so it is not kept as the cause.
 */
final class Failures {
  private static final Logger LOG = LoggerFactory.getLogger("dev.strictpath");

  private Failures() {}

  /** {@code file} and {@code other} are the paths to show; {@code anchor} is the one to hide. */
  static IOException rebuild(
      IOException e, Operation operation, String file, @Nullable String other, Path anchor) {

    String verb = operation.name().toLowerCase(Locale.ROOT).replace('_', ' ') + ": ";
    if (e instanceof Refusal refusal) {
      String path = other == null ? file : file + " -> " + other;
      var rejected = new PathRejectedException(refusal.kind(), path, verb + refusal.getMessage());
      LOG.debug("refused ({}) {}", refusal.kind(), rejected.getMessage());
      return rejected;
    }
    if (e instanceof ClosedChannelException || e instanceof CharacterCodingException) {
      return e; // these never hold a path
    }
    String first = Printable.escape(file);
    String second = other == null ? null : Printable.escape(other);
    if (e instanceof NoSuchFileException) {
      return new NoSuchFileException(
          first, second, verb + reason(e, anchor, "no such file or directory"));
    } else if (e instanceof FileAlreadyExistsException) {
      return new FileAlreadyExistsException(
          second == null ? first : second, null, verb + "it already exists");
    } else if (e instanceof AccessDeniedException) {
      return new AccessDeniedException(
          first, second, verb + reason(e, anchor, "permission denied"));
    } else if (e instanceof NotLinkException) {
      return new NotLinkException(first, second, verb + "not a symbolic link");
    } else if (e instanceof AtomicMoveNotSupportedException) {
      return new AtomicMoveNotSupportedException(
          first, second, verb + reason(e, anchor, "it cannot be atomic"));
    } else if (e instanceof NotDirectoryException) {
      return new NotDirectory(first, verb + reason(e, anchor, "not a directory"));
    } else if (e instanceof IsDirectory) {
      return new IsDirectory(first, second, verb + "is a directory");
    } else if (e instanceof DirectoryNotEmptyException) {
      return new NotEmpty(
          second == null ? first : first + " -> " + second,
          verb + reason(e, anchor, "the directory is not empty"));
    }
    return new FileSystemException(
        first, second, verb + reason(e, anchor, e.getClass().getSimpleName()));
  }

  private static String reason(IOException e, Path anchor, String fallback) {
    String reason = e instanceof FileSystemException known ? known.getReason() : e.getMessage();
    if (reason == null
        || reason.contains("/proc/self/fd")
        || (anchor.getNameCount() > 0 && reason.contains(anchor.toString()))) {
      return fallback;
    }
    return Printable.escape(reason);
  }
}
