package dev.strictpath.sqlite;

import dev.strictpath.internal.parse.Platform;
import dev.strictpath.internal.parse.Printable;
import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.locks.ReentrantLock;
import org.jspecify.annotations.Nullable;

/**
 * Gives all who open one file in this process one {@link Database}. They then share its quotas, and
 * its locks, which POSIX takes from the whole process when any descriptor of their file is closed.
 */
final class OpenDatabases {
  private static final Map<Path, Slot> SLOTS = new ConcurrentHashMap<>();

  /** Opening can take long, so each file has a lock of its own. */
  private static final class Slot {
    final ReentrantLock lock = new ReentrantLock();
    @Nullable Database database;
    @Nullable Object fileKey;
    int users;
  }

  private OpenDatabases() {}

  static Database acquire(Path file) throws IOException {
    try {
      Path real = locate(file);
      Slot slot = lock(real);
      try {
        if (slot.database == null) {
          slot.database = Database.open(real);
          slot.fileKey = key(real);
        } else if (!Objects.equals(slot.fileKey, key(real))) {
          throw Failures.because("it was deleted or replaced while this process has it open");
        }
        slot.users++;
        return slot.database;
      } finally {
        unlock(real, slot);
      }
    } catch (FileSystemException e) {
      throw named(e, Printable.escape(file.toString()));
    }
  }

  static void release(Database database) throws IOException {
    Slot slot = lock(database.file);
    try {
      if (--slot.users == 0) {
        database.close();
      }
    } finally {
      unlock(database.file, slot);
    }
  }

  @SuppressWarnings("LockNotBeforeTry") // the caller unlocks
  private static Slot lock(Path file) {
    while (true) {
      Slot slot = SLOTS.computeIfAbsent(file, unused -> new Slot());
      slot.lock.lock();
      if (slot.equals(SLOTS.get(file))) {
        return slot;
      }
      slot.lock.unlock(); // its last user has left meanwhile
    }
  }

  private static void unlock(Path file, Slot slot) {
    if (slot.users == 0) {
      SLOTS.remove(file);
    }
    slot.lock.unlock();
  }

  private static Path locate(Path file) throws IOException {
    if (!Platform.of(file).isHost()) {
      throw Failures.because("SQLite needs a file of the default file system");
    }
    Path absolute = file.toAbsolutePath();
    Path parent = absolute.getParent();
    if (parent != null && !Files.exists(absolute)) {
      if (Files.isSymbolicLink(absolute)) {
        throw new NoSuchFileException(null, null, "it is a link that leads nowhere");
      }
      return parent.toRealPath().resolve(absolute.getFileName());
    } else if (!Files.isRegularFile(absolute)) {
      throw Failures.because("it is not a regular file");
    } else if (Files.size(absolute) == 1) { // which SQLite would take for empty, and overwrite
      throw Failures.because(Failures.NO_DATABASE);
    }
    return absolute.toRealPath();
  }

  private static @Nullable Object key(Path file) {
    try {
      return Files.readAttributes(file, BasicFileAttributes.class).fileKey();
    } catch (IOException e) {
      return null;
    }
  }

  private static IOException named(FileSystemException e, String file) {
    String start = "cannot open it as a root: ";
    if (e instanceof NoSuchFileException) {
      return new NoSuchFileException(file, null, start + reason(e, "its directory does not exist"));
    } else if (e instanceof AccessDeniedException) {
      return new AccessDeniedException(file, null, start + reason(e, "permission denied"));
    }
    return new FileSystemException(file, null, start + reason(e, e.getClass().getSimpleName()));
  }

  private static String reason(FileSystemException e, String otherwise) {
    return Objects.requireNonNullElse(e.getReason(), otherwise);
  }
}
