package dev.strictpath.internal.io;

import dev.strictpath.Enforcement;
import dev.strictpath.internal.parse.Input;
import dev.strictpath.internal.parse.KeyPath;
import dev.strictpath.internal.parse.Refusal;
import dev.strictpath.internal.resolve.Cursor;
import dev.strictpath.internal.resolve.PathCursor;
import dev.strictpath.internal.resolve.Place;
import dev.strictpath.internal.resolve.Root;
import java.io.IOException;
import java.nio.channels.SeekableByteChannel;
import java.nio.file.FileSystemException;
import java.nio.file.OpenOption;
import java.nio.file.Path;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Everything below one anchor, at one enforcement level. It holds no descriptor and remembers
 * nothing about the files.
 *
 * <p>Every location passed in is absolute, at or below the anchor, and free of {@code ..}.
 */
public interface Tree {
  /** Returns the level that this tree enforces. */
  Enforcement enforcement();

  /** Returns a value that is equal for trees whose directories can be handed to each other. */
  default Object family() {
    return enforcement();
  }

  /**
   * Returns a value that is equal for trees in which one location means one entry. An overlay's
   * draft has the locations of its base, and other entries at them.
   */
  default Object namespace() {
    return anchor().getFileSystem();
  }

  /** Returns what stands for {@code location} outside the library. */
  default Path outward(Path location) {
    return KeyPath.outward(location);
  }

  /** Returns the first root, whose ancestors are trusted. */
  Path anchor();

  /** Opens the directory at {@code location}, or refuses if a link is on the way. */
  Directory open(Path location) throws IOException;

  /** Returns a new cursor for the resolver. */
  default Cursor cursor() {
    return new PathCursor(anchor());
  }

  /**
   * A shortcut past the resolver: true only if no link is on {@code location} and nothing else is
   * wrong with it, though it may be missing. False means "ask the resolver".
   */
  default boolean isCanonical(Path location, boolean directory) {
    return Descent.isCanonical(anchor(), location, directory);
  }

  /**
   * A shortcut past the resolver for input that has {@code ..}, or for which {@link #isCanonical}
   * said no. It passes only the links, and leaves only the directories, that {@code mayPass}
   * accepts. Null means "ask the resolver".
   */
  default @Nullable Place resolve(
      Root root, Path start, Input input, boolean followLast, Predicate<Path> mayPass)
      throws Refusal {
    return null;
  }

  /** A shortcut to look at an entry, which is not followed. Null means "take the ordinary way". */
  default @Nullable Glance glance(Path location) {
    return null;
  }

  /** A shortcut for a small regular file. Null means "take the ordinary way". */
  default byte @Nullable [] readSmallFile(Path location) {
    return null;
  }

  /** A shortcut to read a regular file. Null means "take the ordinary way". */
  default @Nullable SeekableByteChannel openForReading(Path location) {
    return null;
  }

  /**
   * A shortcut to write a few bytes to a regular file. False means that nothing was written, and
   * "take the ordinary way".
   */
  default boolean writeSmallFile(Path location, byte[] bytes, Set<OpenOption> options)
      throws IOException {
    return false;
  }

  /**
   * A shortcut to create a small file whole, where nothing has its name. False means that nothing
   * is left of it, and "take the ordinary way".
   */
  default boolean createSmallFile(Path location, NewFile file) throws IOException {
    return false;
  }

  /** Tells whether two existing entries that are no links, and have no file keys, are one file. */
  default boolean isSameFile(Path location, Path other) throws IOException {
    return false;
  }

  /** Tells whether an entry of {@code directory} might also answer to a name such as ENV~1. */
  default boolean mayHaveShortNames(Path directory) {
    return MountTypes.mayHaveShortNames(directory);
  }

  /** Tells whether a step failed because a server no longer knows a handle that was cached. */
  default boolean isStale(FileSystemException e) {
    return SystemErrors.isStale(e);
  }

  /** Has the stale names on the way to {@code location} looked up again, where no step would. */
  default void refresh(Path location) {}
}
