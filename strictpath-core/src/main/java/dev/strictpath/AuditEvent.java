package dev.strictpath;

import dev.strictpath.PathRejectedException.Kind;
import dev.strictpath.internal.parse.Printable;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** One operation and how it ended. Paths are from the root that the listener's policy restricts. */
public final class AuditEvent {
  /** What a caller asked for. */
  public enum Operation {
    /** Validating text, or narrowing a boundary. It is reported only when it is refused. */
    JOIN,
    /** Reading content. */
    READ,
    /** Writing content, or creating a file. */
    WRITE,
    /** Reading attributes or a link's target, or testing for existence. */
    INSPECT,
    /** Listing, walking or globbing. */
    LIST,
    /** Creating directories. */
    CREATE_DIRECTORY,
    /** Creating a symbolic or hard link. */
    CREATE_LINK,
    /** Copying. */
    COPY,
    /** Moving or renaming. */
    MOVE,
    /** Deleting, or opening a file to read it and delete it. */
    DELETE,
    /** Setting an entry's times. */
    SET_TIME,
    /** Setting permissions, the owner or the group. */
    SET_PERMISSIONS
  }

  /** How an operation ended. */
  public enum Outcome {
    /** It did what was asked. For a stream or channel, it opened. */
    SUCCEEDED,
    /** It threw a {@link PathRejectedException}. */
    REFUSED,
    /** It failed in an ordinary way, such as on a missing file. */
    FAILED
  }

  private final Operation operation;
  private final String path;
  private final @Nullable String otherPath;
  private final Outcome outcome;
  private final @Nullable Kind refusal;

  AuditEvent(
      Operation operation, String path, @Nullable String otherPath, @Nullable Exception failure) {
    this.operation = operation;
    this.path = path;
    this.otherPath = otherPath;
    refusal = failure instanceof PathRejectedException rejected ? rejected.kind() : null;
    outcome =
        failure == null ? Outcome.SUCCEEDED : refusal == null ? Outcome.FAILED : Outcome.REFUSED;
  }

  /** Returns what was asked for. */
  public Operation operation() {
    return operation;
  }

  /**
   * Returns the path it was asked of, unescaped: {@code ..} if that is under another root, and the
   * input text for a refused join.
   */
  public String path() {
    return path;
  }

  /** Returns the target of a copy, move or link, in the same form. */
  public Optional<String> otherPath() {
    return Optional.ofNullable(otherPath);
  }

  /** Returns how it ended. */
  public Outcome outcome() {
    return outcome;
  }

  /** Returns why it was refused. */
  public Optional<Kind> refusal() {
    return Optional.ofNullable(refusal);
  }

  /** Returns one line, with the paths quoted and escaped, that is safe in a log. */
  @Override
  public String toString() {
    return operation
        + " "
        + quote(path)
        + (otherPath == null ? "" : " -> " + quote(otherPath))
        + " "
        + outcome
        + (refusal == null ? "" : " " + refusal);
  }

  private static String quote(String text) {
    return '"' + Printable.escape(text.replace("\\", "\\\\").replace("\"", "\\\"")) + '"';
  }
}
