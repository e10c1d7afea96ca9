package dev.strictpath.internal.io.store;

import static java.util.Objects.requireNonNullElse;

import dev.strictpath.internal.parse.Refusal;
import java.io.IOException;
import java.nio.channels.ClosedChannelException;
import java.nio.channels.NonReadableChannelException;
import java.nio.channels.NonWritableChannelException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.NoSuchFileException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Makes a provider's calls fail only with an {@code IOException} that names the cause. */
final class Requests {
  private static final Logger LOG = LoggerFactory.getLogger("dev.strictpath");

  interface Request<T extends @Nullable Object> {
    T send() throws IOException;
  }

  private Requests() {}

  static <T extends @Nullable Object> T send(Request<T> request) throws IOException {
    boolean interrupted = Thread.interrupted(); // or a close would drop all that was written
    try {
      return request.send();
    } catch (NoSuchFileException
        | FileAlreadyExistsException
        | AccessDeniedException
        | ClosedChannelException
        | Refusal
        | NonReadableChannelException
        | NonWritableChannelException e) {
      throw e;
    } catch (UnsupportedOperationException e) {
      throw cannot("do this" + (e.getMessage() == null ? "" : " (" + e.getMessage() + ")"));
    } catch (IOException | RuntimeException e) {
      LOG.debug("an object store failed", e);
      Throwable cause = e;
      while (cause.getCause() != null) {
        cause = cause.getCause(); // the outer ones, and further lines, give the key's address
      }
      throw new FileSystemException(
          null,
          null,
          "the store failed: "
              + requireNonNullElse(cause.getMessage(), cause.getClass().getSimpleName())
                  .replaceFirst("(?s)\\R.*", ""));
    } finally {
      if (interrupted) {
        Thread.currentThread().interrupt();
      }
    }
  }

  static FileSystemException cannot(String what) {
    return new FileSystemException(null, null, "an object store cannot " + what);
  }
}
