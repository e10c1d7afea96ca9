package dev.strictpath.examples.web;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;
import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.WRITE;

import dev.strictpath.PathBoundary;
import dev.strictpath.StrictPath;
import dev.strictpath.VirtualPath;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.channels.FileChannel;
import java.nio.channels.FileLock;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.NoSuchFileException;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Deletes what a killed process has left of its uploads. Only {@code writeAtomically} gives a file
 * such a name, so it never holds what a user had stored.
 *
 * <p>An upload locks one byte of {@code uploads/.lock}, in a range that stands for its folder. The
 * system lets go when the process dies, so whoever can lock the whole range knows that no instance
 * is writing there. Where there are no locks, as in a bucket, a file has to lie untouched instead.
 */
final class Leftovers {
  private static final Logger LOG = LoggerFactory.getLogger(Leftovers.class);
  private static final String PATTERN = "**/.strictpath-000000" + "[0-9a-f]".repeat(10) + ".tmp";
  private static final int RANGE = 1 << 20;
  private static final int MOST_TRIES = 1000;
  private static final Duration UNTOUCHED = Duration.ofHours(1);

  /**
   * Once it works it is never closed, since that would drop this process's other locks on the file.
   */
  private final @Nullable FileChannel locks;

  Leftovers(PathBoundary<UserUploads> uploads, boolean onDisk) {
    locks = onDisk ? open(uploads) : null;
  }

  private static @Nullable FileChannel open(PathBoundary<UserUploads> uploads) {
    try {
      FileChannel channel = uploads.joinName(".lock").newFileChannel(CREATE, WRITE);
      try {
        FileLock trial = tryLock(channel, Long.MAX_VALUE - 1, 1);
        if (trial != null) {
          trial.release();
        }
        return channel;
      } catch (IOException noLocks) {
        channel.close();
        throw noLocks;
      }
    } catch (IOException e) {
      LOG.warn("An unfinished upload will be deleted only after an hour: {}", e.getMessage());
      return null;
    }
  }

  /** Replaces or creates {@code file}, which is in the root of {@code user}. */
  @SuppressWarnings("try")
  void write(String user, VirtualPath<UserUploads> file, InputStream content) throws IOException {
    try (FileLock writing =
        locks == null ? null : lockOneByte(locks, rangeOf(user + "/" + file.relativePath()))) {
      file.writeAtomically(content);
    }
  }

  /** Returns the unfinished uploads below {@code home}, a user's directory, live ones included. */
  List<StrictPath<UserUploads>> find(StrictPath<UserUploads> home) {
    // In a bucket, the name keeps the extension of its target.
    try (Stream<StrictPath<UserUploads>> found =
        home.glob(locks == null ? PATTERN + "{,.*}" : PATTERN)) {
      return found.filter(file -> file.isRegularFile(NOFOLLOW_LINKS)).toList();
    } catch (IOException | UncheckedIOException e) {
      LOG.warn("Could not look for unfinished uploads: {}", e.getMessage());
      return List.of();
    }
  }

  /** Deletes {@code file} unless it may still be written to, and tells whether it is settled. */
  boolean delete(StrictPath<UserUploads> file) {
    try (FileLock quiet =
        locks == null ? null : tryLock(locks, rangeOf(file.relativePath()), RANGE)) {
      Instant written = file.getLastModifiedTime(NOFOLLOW_LINKS).toInstant();
      if (locks == null ? written.isAfter(Instant.now().minus(UNTOUCHED)) : quiet == null) {
        return false;
      }
      file.delete();
    } catch (NoSuchFileException e) {
      // Its upload has ended, or another instance has deleted it.
    } catch (IOException e) {
      LOG.warn("Could not delete an unfinished upload: {}", e.getMessage());
    }
    return true;
  }

  /** Returns the start of the range for the folder of a path from {@code uploads}. */
  private static long rangeOf(String path) {
    return Integer.toUnsignedLong(path.substring(0, path.lastIndexOf('/')).hashCode()) * RANGE;
  }

  private static FileLock lockOneByte(FileChannel locks, long range) throws IOException {
    for (int i = 0; i < MOST_TRIES; i++) {
      FileLock lock = tryLock(locks, range + ThreadLocalRandom.current().nextInt(RANGE), 1);
      if (lock != null) {
        return lock;
      }
      LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(10)); // someone is deleting there
    }
    throw new IOException("another instance keeps the folder locked");
  }

  private static @Nullable FileLock tryLock(FileChannel locks, long start, long size)
      throws IOException {
    try {
      return locks.tryLock(start, size, false);
    } catch (OverlappingFileLockException heldByThisProcess) {
      return null;
    }
  }
}
