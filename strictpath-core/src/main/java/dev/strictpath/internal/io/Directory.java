package dev.strictpath.internal.io;

import dev.strictpath.internal.parse.Platform;
import dev.strictpath.internal.resolve.EntryKind;
import java.io.Closeable;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.channels.SeekableByteChannel;
import java.nio.file.AccessMode;
import java.nio.file.AtomicMoveNotSupportedException;
import java.nio.file.DirectoryIteratorException;
import java.nio.file.DirectoryStream;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.WatchEvent;
import java.nio.file.WatchKey;
import java.nio.file.WatchService;
import java.nio.file.attribute.BasicFileAttributeView;
import java.nio.file.attribute.FileAttribute;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.StreamSupport;
import org.jspecify.annotations.Nullable;

/**
 * An open directory inside the root, for use by one thread at a time.
 *
 * <p>Each {@code name} is a single name other than {@code ..}, and is never followed. Methods that
 * take a second directory need one of the same level and file system.
 */
public interface Directory extends Closeable {
  /** Returns what {@code name} is at this moment. */
  EntryKind kind(Path name) throws IOException;

  /** Takes hold of an existing entry, as firmly as the level can. */
  Pin pin(Path name) throws IOException;

  /** Returns what {@code lstat} would, or null if nothing has the name. */
  default @Nullable Stat stat(Path name) throws IOException {
    try (Pin entry = pin(name)) {
      return Stat.of(entry.attributes(), Platform.of(name).isHost());
    } catch (NoSuchFileException e) {
      return null;
    }
  }

  /** Opens a subdirectory, or refuses if it is a link. */
  Directory openDirectory(Path name) throws IOException;

  /** Lists the entries. Only the file name of each path means anything. */
  DirectoryStream<Path> list() throws IOException;

  /** Returns the stored names that {@code wanted} accepts. */
  default List<Path> names(Predicate<Path> wanted) throws IOException {
    try (DirectoryStream<Path> entries = list()) {
      return StreamSupport.stream(entries.spliterator(), false)
          .map(Path::getFileName)
          .filter(wanted)
          .toList();
    } catch (DirectoryIteratorException e) {
      throw e.getCause();
    }
  }

  /** Tells whether the subdirectory {@code name} has no entries. */
  default boolean isEmpty(Path name) throws IOException {
    try (Directory directory = openDirectory(name);
        DirectoryStream<Path> entries = directory.list()) {
      return !entries.iterator().hasNext();
    } catch (DirectoryIteratorException e) {
      throw e.getCause();
    }
  }

  /** Reads a link's target. */
  Path readLink(Path name) throws IOException;

  /** Creates a file and opens it for writing, or fails if anything has the name. */
  SeekableByteChannel createFile(Path name, OpenMode mode, FileAttribute<?>... attributes)
      throws IOException;

  /** Creates a directory, or fails if anything has the name. */
  void createDirectory(Path name, FileAttribute<?>... attributes) throws IOException;

  /** Creates a symbolic link, or fails if anything has the name. */
  void createSymbolicLink(Path name, Path target) throws IOException;

  /** Gives {@code existing} in {@code source} a second name here. */
  void createHardLink(Path name, Directory source, Path existing) throws IOException;

  /** Deletes a file, a link or an empty directory. */
  void delete(Path name) throws IOException;

  /**
   * Renames in one step, replacing a file or link that has the new name.
   *
   * @throws AtomicMoveNotSupportedException across mounts
   */
  void rename(Path name, Directory target, Path newName) throws IOException;

  /** Renames a regular file within this directory, or fails if anything has the new name. */
  void renameToFree(Path name, Path newName) throws IOException;

  /** Flushes the directory's entries to disk, where the system can. */
  default void sync() throws IOException {
    try (FileChannel channel = channel()) {
      channel.force(true);
    }
  }

  /** Opens the directory itself for reading, which is good for flushing it and little else. */
  FileChannel channel() throws IOException;

  /** Fails unless this process may use {@code name}, which is no link, in all of these ways. */
  void checkAccess(Path name, AccessMode... modes) throws IOException;

  /**
   * Returns a view that changes the times and owner of the link {@code name} itself. It must not be
   * used for permissions, which some JDKs would set on the link's target.
   */
  BasicFileAttributeView linkView(Path name);

  /** Has {@code service}, one of the tree's file system, watch this directory. */
  WatchKey watch(
      WatchService service, WatchEvent.Kind<?>[] events, WatchEvent.Modifier... modifiers)
      throws IOException;

  /** Returns the room that there is for writing here. */
  Space space() throws IOException;

  /** Returns where the directory is now, which may be outside the root, if the level can tell. */
  default Optional<Path> whereabouts() throws IOException {
    return Optional.empty();
  }
}
