package dev.strictpath.roots;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;
import static java.util.Objects.requireNonNull;

import dev.strictpath.PathBoundary;
import dev.strictpath.StrictPath;
import dev.strictpath.internal.parse.Platform;
import java.io.Closeable;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermission;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Iterator;
import java.util.Set;
import java.util.stream.Stream;

/**
 * A new directory that only its owner can enter, removed with all it holds on {@link #close}.
 *
 * @param <M> the marker of its paths
 */
public final class TempBoundary<M> implements Closeable {
  private final PathBoundary<M> boundary;
  private final StrictPath<M> entry;
  private volatile boolean removed;

  private TempBoundary(Path directory) throws IOException {
    boundary = PathBoundary.of(directory);
    // A root cannot be deleted through its own boundary.
    entry =
        PathBoundary.<M>of(requireNonNull(directory.getParent()))
            .joinNoFollow(directory.getFileName().toString());
  }

  /** Makes one in the system's temporary directory. */
  public static <M> TempBoundary<M> create() throws IOException {
    return create("");
  }

  /** Makes one whose name starts with {@code prefix}, which has no separator. */
  public static <M> TempBoundary<M> create(String prefix) throws IOException {
    Environment.current().oneName(prefix + "0");
    Path directory = Files.createTempDirectory(prefix).toAbsolutePath();
    try {
      return new TempBoundary<>(directory);
    } catch (IOException e) {
      Files.deleteIfExists(directory);
      throw e;
    }
  }

  /** Returns the boundary. After {@link #close}, its operations fail. */
  public PathBoundary<M> boundary() {
    return boundary;
  }

  /** Removes the directory. Links are deleted, never followed. Closing again does nothing. */
  @Override
  public void close() throws IOException {
    try {
      if (!removed) {
        remove();
      }
    } catch (NoSuchFileException gone) {
      // Someone else was first.
    }
    removed = true;
  }

  private void remove() throws IOException {
    try {
      entry.deleteRecursively();
    } catch (AccessDeniedException e) {
      if (!Platform.of(entry.interopPath()).hasPermissions()) {
        throw e;
      }
      unlockDirectories();
      entry.deleteRecursively();
    }
  }

  /**
   * Build tools and archives leave read-only directories. A walk shows each before it enters it.
   */
  private void unlockDirectories() throws IOException {
    Set<PosixFilePermission> open = PosixFilePermissions.fromString("rwx------");
    entry.setPosixPermissions(open, NOFOLLOW_LINKS); // from above, since it may not be searchable
    try (Stream<StrictPath<M>> entries = boundary.root().glob("**")) {
      for (Iterator<StrictPath<M>> each = entries.iterator(); each.hasNext(); ) {
        StrictPath<M> path = each.next();
        if (path.isDirectory(NOFOLLOW_LINKS)) {
          path.setPosixPermissions(open, NOFOLLOW_LINKS);
        }
      }
    } catch (UncheckedIOException e) {
      throw e.getCause();
    }
  }
}
