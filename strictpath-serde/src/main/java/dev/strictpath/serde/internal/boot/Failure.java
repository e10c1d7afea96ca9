package dev.strictpath.serde.internal.boot;

import dev.strictpath.PathRejectedException;
import dev.strictpath.archive.InvalidArchiveException;
import dev.strictpath.http.HttpFailures;
import dev.strictpath.serde.internal.Bindings;
import dev.strictpath.serde.internal.DefinitionException;
import java.io.IOException;
import java.nio.file.FileSystemException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.beans.TypeMismatchException;
import org.springframework.http.ProblemDetail;
import org.springframework.validation.BindingResult;
import org.springframework.web.ErrorResponseException;
import org.springframework.web.server.ServerWebInputException;

/**
 * A failure of this library, found among the causes of what a handler threw.
 *
 * @param cause the library's own exception
 */
record Failure(Throwable cause) {
  /** The JDK's exception classes are ours when these made them. They never show the host. */
  private static final String MAKERS =
      "dev\\.strictpath\\.(internal\\.engine\\.Failures|(internal\\.nio|archive)\\.\\w+|serde\\.spring\\.ValidatedPathResource)";

  /** Exceptions of these packages only carry another. Anyone else's says something of its own. */
  private static final String CARRIERS =
      "(java|jakarta|com\\.fasterxml\\.jackson|tools\\.jackson|org\\.springframework\\.(beans|core|http|validation|web))\\..*";

  private static final int DEEPEST = 20;

  private static final Logger LOG = LoggerFactory.getLogger("dev.strictpath");

  /**
   * Returns our failure in {@code thrown}, or null if this is about something else or is left to
   * Spring.
   */
  static @Nullable Failure toAnswer(Throwable thrown, Bindings bindings) {
    boolean inBinding = false;
    Throwable e = thrown;
    for (int depth = 0; e != null && depth < DEEPEST; depth++) {
      if (isOurs(e)) {
        // With a converter of its own, an application keeps the 400 that Spring gives for it.
        return inBinding && !bindings.apply() ? null : new Failure(e);
      }
      String name = e.getClass().getName();
      if (!name.matches(CARRIERS)
          || (e instanceof IOException && name.startsWith("java."))
          || (e instanceof ErrorResponseException && !(e instanceof ServerWebInputException))) {
        return null;
      }
      inBinding |= name.startsWith("org.springframework.");
      e = e instanceof BindingResult form ? firstMismatch(form) : e.getCause();
    }
    return null;
  }

  /**
   * Returns the answer to a request of this {@code method}. A fault of the server's is logged, and
   * not shown.
   */
  ProblemDetail problem(String method) {
    ProblemDetail problem = ProblemDetail.forStatus(HttpFailures.status(cause, method));
    if (problem.getStatus() < 500) {
      problem.setDetail(cause.getMessage());
    } else {
      LOG.error("A request failed", cause);
    }
    return problem;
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

  private static @Nullable Throwable firstMismatch(BindingResult form) {
    return form.getAllErrors().stream()
        .filter(error -> error.contains(TypeMismatchException.class))
        .map(error -> error.unwrap(TypeMismatchException.class))
        .findFirst()
        .orElse(null);
  }
}
