package dev.strictpath.internal.formats;

import static java.util.Objects.requireNonNullElse;

import dev.strictpath.PathRejectedException;
import dev.strictpath.internal.ops.IoCallable;
import dev.strictpath.internal.parse.Refusal;
import java.io.Closeable;
import java.io.EOFException;
import java.io.IOException;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;

/** The entries of an archive, in order. */
public interface ArchiveReader extends Closeable {
  /** Returns the next entry, or null once the whole archive has proved sound. */
  @Nullable Member next() throws IOException;

  /** Reads content into the rest of {@code buffer}. It ends only once it has proved sound. */
  int read(byte[] buffer, int offset) throws IOException;

  /** Returns the bytes of archive known so far. */
  long size();

  /** Returns how much of the archive has been read, if its size is known. */
  OptionalDouble fraction();

  /** Runs a parser or a decoder, which may also report damage by an unchecked exception. */
  static <T extends @Nullable Object> T parse(@Nullable String entry, IoCallable<T> step)
      throws IOException {
    try {
      return step.call();
    } catch (MalformedArchive | PathRejectedException e) {
      throw e;
    } catch (IOException | RuntimeException | NoClassDefFoundError | OutOfMemoryError e) {
      for (Throwable cause = e; cause != null; cause = cause.getCause()) {
        Refusal limit = cause instanceof Refusal own ? own : Decoders.asRefusal(cause);
        if (limit != null) {
          throw new PathRejectedException(
              limit.kind(),
              requireNonNullElse(entry, "the archive"),
              "extract: " + limit.getMessage());
        }
      }
      String reason =
          e instanceof NoClassDefFoundError
              ? "its compression needs another library"
              : e instanceof EOFException
                  ? "the archive is truncated"
                  : "the archive is damaged or truncated";
      MalformedArchive failure =
          new MalformedArchive(
              entry,
              "extract: " + reason + (e.getMessage() == null ? "" : " (" + e.getMessage() + ")"));
      failure.initCause(e);
      throw failure;
    }
  }
}
