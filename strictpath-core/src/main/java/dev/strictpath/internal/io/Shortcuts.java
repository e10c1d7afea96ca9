package dev.strictpath.internal.io;

import dev.strictpath.internal.parse.Input;
import dev.strictpath.internal.parse.Refusal;
import dev.strictpath.internal.resolve.Place;
import dev.strictpath.internal.resolve.Root;
import java.io.IOException;
import java.nio.channels.SeekableByteChannel;
import java.nio.file.OpenOption;
import java.nio.file.Path;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Quicker ways to what the resolver and the operations do. Each can only say yes: it gives what the
 * plain way would, or it declines and leaves the tree as it was. None remembers anything.
 */
public interface Shortcuts {
  /** Declines everything. */
  Shortcuts NONE = new Shortcuts() {};

  /**
   * True only if no link is on {@code location} and nothing is wrong with it. It may be missing.
   */
  default boolean isCanonical(Path location, boolean directory) {
    return false;
  }

  /**
   * Resolves input that has {@code ..}, or that {@link #isCanonical} declined, or returns null. It
   * passes only the links, and leaves only the directories, that {@code mayPass} accepts.
   */
  default @Nullable Place resolve(
      Root root, Path start, Input input, boolean followLast, Predicate<Path> mayPass)
      throws Refusal {
    return null;
  }

  /** Returns the size of a regular file, or -1. */
  default long size(Path location) {
    return -1;
  }

  /** Reads a regular file, or returns null. */
  default @Nullable SmallFile read(Path location) {
    return null;
  }

  /** Opens a regular file for reading, or returns null. */
  default @Nullable SeekableByteChannel open(Path location) {
    return null;
  }

  /** Writes to a regular file, or returns false. It throws once the file may have changed. */
  default boolean write(Path location, byte[] bytes, Set<OpenOption> options) throws IOException {
    return false;
  }

  /** Creates a whole file where nothing has its name, or returns false. */
  default boolean create(Path location, NewFile file) throws IOException {
    return false;
  }
}
