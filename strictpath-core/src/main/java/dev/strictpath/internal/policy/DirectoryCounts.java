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
 * <p>A count belongs to a file key, since a directory can be renamed or spelled in another case.
 * Where there are no keys, nothing is kept. Others can change a directory too, so a count is
 * dropped when the directory's times are not those that our last change left, and, since times are
 * coarse, after an eighth as many changes as there are entries. Nothing is refused without a
 * listing.
 */
final class DirectoryCounts {
  private static final int MOST_DIRECTORIES = 4096;
  private static final int ENTRIES_PER_CHANGE = 8;

  /** A smaller directory is listed every time. */
  private static final int LARGE = 64;

  private record Stamp(Object key, List<?> times) {}

  private record Count(long entries, long changesLeft, List<?> times) {}

  /** By file key. The least recently changed comes first. */
  private final Map<Object, Count> known = new LinkedHashMap<>();

  boolean isEmpty() {
    return known.isEmpty();
  }

  /** Tells whether the directory is known to have fewer than {@code limit} entries. */
  boolean isBelow(long limit, Directory directory, Path location) {
    Stamp now = isEmpty() ? null : stamp(directory, location);
    Count count = now == null ? null : known.get(now.key);
    return now != null && count != null && count.entries < limit && count.times.equals(now.times);
  }

  /** Notes what a whole listing has just found. */
  void counted(Directory directory, Path location, long entries) {
    if (entries >= LARGE) {
      keep(stamp(directory, location), entries, entries / ENTRIES_PER_CHANGE);
    }
  }

  /** Runs {@code step}, which adds so many entries to the directory. A failure drops the count. */
  <T> T change(Directory directory, Path location, int added, IoCallable<T> step)
      throws IOException {
    Stamp before = isEmpty() ? null : stamp(directory, location);
    Count count = before == null ? null : known.remove(before.key);
    T result = step.call();
    if (before != null
        && count != null
        && count.changesLeft > 0
        && count.times.equals(before.times)) {
      keep(stamp(directory, location), count.entries + added, count.changesLeft - 1);
    }
    return result;
  }

  void clear() {
    known.clear();
  }

  private void keep(@Nullable Stamp stamp, long entries, long changesLeft) {
    if (stamp != null) {
      known.put(stamp.key, new Count(entries, changesLeft, stamp.times));
    }
    if (known.size() > MOST_DIRECTORIES) {
      known.remove(known.keySet().iterator().next());
    }
  }

  private @Nullable Stamp stamp(Directory directory, Path location) {
    if (Platform.of(location).isRemote()) {
      return null;
    }
    try (Pin itself = directory.pin(location.getFileSystem().getPath("."))) {
      BasicFileAttributes now = itself.attributes();
      Object key = now.fileKey();
      return key == null
          ? null
          : new Stamp(key, Arrays.asList(now.lastModifiedTime(), itself.changeTime()));
    } catch (IOException e) {
      clear(); // any of the counts could be this directory's
      return null;
    }
  }
}
