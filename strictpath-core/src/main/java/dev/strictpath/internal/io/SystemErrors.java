package dev.strictpath.internal.io;

import dev.strictpath.internal.parse.Refusal;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.Path;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Recognises the errors that the JDK has no type for. It gives only the C library's text for them,
 * which is in the user's language.
 */
public final class SystemErrors {
  private static final Pattern STALE = Pattern.compile("Stale (NFS )?file handle");
  private static final Pattern UNSUPPORTED =
      Pattern.compile(
          "Invalid argument|Operation not supported|Not supported|Function not implemented");

  private SystemErrors() {}

  /** Tells whether flushing failed because the mount has no such thing, and not because of IO. */
  public static boolean cannotFlush(IOException e) {
    String text = String.valueOf(e.getMessage());
    return UNSUPPORTED.matcher(text).find() || text.equals(invalidArgument());
  }

  /**
   * Tells whether {@code chmod} failed because the mount or the caller cannot do it, and not
   * because of IO. In another language the two cannot be told apart, and ordinary mounts must work.
   */
  public static boolean refusesChmod(FileSystemException e) {
    String text = String.valueOf(e.getReason());
    return e instanceof AccessDeniedException
        || text.contains("Operation not permitted")
        || UNSUPPORTED.matcher(text).find()
        || (e.getClass() == FileSystemException.class && isTranslated());
  }

  /**
   * Turns the failure of an open that met a link, whose text is never translated, into a refusal.
   */
  public static IOException explainOpen(IOException e) {
    return String.valueOf(e.getMessage()).endsWith("(NOFOLLOW_LINKS specified)")
        ? Refusal.linkAppeared()
        : e;
  }

  private static boolean isTranslated() {
    String sample = invalidArgument();
    return sample != null && !UNSUPPORTED.matcher(sample).find();
  }

  /** Tells whether a call on a name failed with {@code ESTALE}, as it is called in English. */
  static boolean isStale(FileSystemException e) {
    return STALE.matcher(String.valueOf(e.getReason())).find();
  }

  /** Returns the local text of {@code EINVAL}, which is what Linux says to flushing a device. */
  private static @Nullable String invalidArgument() {
    try (FileChannel device = FileChannel.open(Path.of("/dev/null"))) {
      device.force(true);
      return null;
    } catch (FileSystemException e) {
      return null; // it could not be opened
    } catch (IOException e) {
      return e.getMessage();
    }
  }
}
