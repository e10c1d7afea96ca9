package dev.strictpath.internal.policy;

import dev.strictpath.internal.io.Directory;
import dev.strictpath.internal.io.Pin;
import dev.strictpath.internal.ops.IoCallable;
import dev.strictpath.internal.parse.Platform;
import java.io.IOException;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * How many entries the large directories under one {@link Ledger} have, so that each new entry does
 * not cost a listing. The caller holds the ledger's lock.
 *
 * <p>Others can change a directory too. So a count is dropped when the directory's time is not the
 * one that our last change left, and, since times are coarse, after an eighth as many changes as
 * there are entries. Nothing is refused without a listing.
 */
final class DirectoryCounts {
  private static final int MOST_DIRECTORIES = 4096;
  private static final int ENTRIES_PER_CHANGE = 8;

  /** A smaller directory is listed every time. */
  private static final int LARGE = 64;

  private record Count(long entries, long changesLeft, List<?> stamp) {}

  /** The least recently changed comes first. */
  private final Map<Path, Count> known = new LinkedHashMap<>();

  /** Tells whether the directory is known to have fewer than {@code limit} entries. */
  boolean isBelow(long limit, Directory directory, Path location) {
    Count count = known.get(location);
    return count != null && count.entries < limit && count.stamp.equals(stamp(directory, location));
  }

  /** Notes what a whole listing has just found. */
  void counted(Directory directory, Path location, long entries) {
    if (entries >= LARGE) {
      keep(location, new Count(entries, entries / ENTRIES_PER_CHANGE, stamp(directory, location)));
    }
  }

  /** Runs {@code step}, which adds so many entries to the directory. A failure drops the count. */
  <T> T change(Directory directory, Path location, int added, IoCallable<T> step)
      throws IOException {
    Count count = known.remove(location);
    if (count == null
        || count.changesLeft == 0
        || !count.stamp.equals(stamp(directory, location))) {
      return step.call();
    }
    T result = step.call();
    keep(
        location,
        new Count(count.entries + added, count.changesLeft - 1, stamp(directory, location)));
    return result;
  }

  void forget(@Nullable Path location) {
    known.remove(location);
  }

  void clear() {
    known.clear();
  }

  private void keep(Path location, Count count) {
    known.put(location, count);
    if (known.size() > MOST_DIRECTORIES) {
      known.remove(known.keySet().iterator().next());
    }
  }

  /** A store's directories have no time. One that cannot be read equals no other. */
  private static List<?> stamp(Directory directory, Path location) {
    if (Platform.of(location).isStore()) {
      return List.of();
    }
    try (Pin itself = directory.pin(location.getFileSystem().getPath("."))) {
      BasicFileAttributes now = itself.attributes();
      return Arrays.asList(now.fileKey(), now.lastModifiedTime());
    } catch (IOException e) {
      return List.of(new Object());
    }
  }
}
