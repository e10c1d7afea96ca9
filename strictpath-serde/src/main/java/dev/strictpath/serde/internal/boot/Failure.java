package dev.strictpath.serde.internal.boot;

import dev.strictpath.PathRejectedException;
import dev.strictpath.archive.InvalidArchiveException;
import dev.strictpath.serde.internal.DefinitionException;
import java.io.IOException;
import java.nio.file.DirectoryNotEmptyException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.NoSuchFileException;
import java.nio.file.NotDirectoryException;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.TypeMismatchException;
import org.springframework.http.HttpStatusCode;
import org.springframework.validation.BindException;

/**
 * A failure of this library, found among the causes of what a handler threw.
 *
 * @param cause the library's own exception
 * @param inBinding whether Spring was making one of the handler's arguments
 */
record Failure(Throwable cause, boolean inBinding) {
  /** The JDK's exception classes are ours when these made them. They never show the host. */
  private static final String MAKERS =
      "dev\\.strictpath\\.(internal\\.engine\\.Failures|(internal\\.nio|archive)\\.\\w+|serde\\.spring\\.ValidatedPathResource)";

  /** Exceptions of these packages only carry another. Anyone else's says something of its own. */
  private static final String CARRIERS =
      "(java|jakarta|com\\.fasterxml\\.jackson|tools\\.jackson|org\\.springframework\\.(beans|core|http|validation|web))\\..*";

  private static final int DEEPEST = 20;

  /** Returns our failure in {@code thrown}, or null if this is about something else. */
  static @Nullable Failure in(Throwable thrown) {
    boolean inBinding = false;
    Throwable e = thrown;
    for (int depth = 0; e != null && depth < DEEPEST; depth++) {
      if (isOurs(e)) {
        return new Failure(e, inBinding);
      }
      String name = e.getClass().getName();
      if (!name.matches(CARRIERS)
          || (e instanceof IOException && name.startsWith("java."))
          || e instanceof org.springframework.web.ErrorResponseException) {
        return null;
      }
      inBinding |= name.startsWith("org.springframework.");
      e = e instanceof BindException form ? firstMismatch(form) : e.getCause();
    }
    return null;
  }

  /** Returns the status for a request of this {@code method}. */
  HttpStatusCode status(String method) {
    return HttpStatusCode.valueOf(code(method));
  }

  private int code(String method) {
    if (cause instanceof PathRejectedException refusal) {
      return switch (refusal.kind()) {
        case INVALID_NAME, TOO_LONG, LINK_LOOP, SPECIAL_FILE -> 400;
        case ESCAPE, DENIED, READ_ONLY -> 403;
        case CHANGED -> 409;
        case QUOTA -> 413;
        case RATE_LIMIT -> 429;
      };
    }
    if (cause instanceof InvalidArchiveException) {
      return 400;
    }
    if (cause instanceof NoSuchFileException) {
      return 404;
    }
    if (cause instanceof FileSystemException other
        && String.valueOf(other.getReason()).matches("(?i).*: is a directory")) {
      return method.equals("GET") || method.equals("HEAD") ? 404 : 409;
    }
    return cause instanceof FileAlreadyExistsException
            || cause instanceof NotDirectoryException
            || cause instanceof DirectoryNotEmptyException
        ? 409
        : 500;
  }

  private static boolean isOurs(Throwable e) {
    StackTraceElement[] frames = e.getStackTrace();
    return e instanceof PathRejectedException
        || e instanceof InvalidArchiveException
        || e instanceof DefinitionException
        || (e instanceof FileSystemException
            && frames.length > 0
            && frames[0].getClassName().matches(MAKERS));
  }

  private static @Nullable Throwable firstMismatch(BindException form) {
    return form.getAllErrors().stream()
        .filter(error -> error.contains(TypeMismatchException.class))
        .map(error -> error.unwrap(TypeMismatchException.class))
        .findFirst()
        .orElse(null);
  }
}
