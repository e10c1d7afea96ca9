package dev.strictpath.internal.cache;

import com.github.benmanes.caffeine.cache.Caffeine;
import dev.strictpath.internal.ops.CaseVariants;
import dev.strictpath.internal.ops.IoCallable;
import java.io.Closeable;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentMap;
import java.util.concurrent.CopyOnWriteArraySet;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * The answers that one boundary keeps.
 *
 * <p>No answer outlives a change through the boundary. While a change is under way, reads of what
 * it touches go past the cache. When it ends, their entries are removed, and that includes any that
 * is still being loaded, since a load takes its place in the map before it starts.
 */
final class ReadCache {
  private static final int LARGEST_FILE = 1 << 20;

  /** The objects around an answer, such as its location, its attributes and the map's node. */
  private static final int ENTRY_BYTES = 600;

  /** Each name of a path is an object of its own, and untrusted input can have hundreds. */
  static final int NAME_BYTES = 64;

  // A key starts with what was asked, and goes on with the location.
  private static final String JOINED = "J";
  private static final String FOUND = "F";

  /** {@code asked} is when the first request for it was sent. */
  private record Entry(Path location, Answer answer, long asked) {}

  /** The size of the largest file whose content is kept. */
  final int largestFile;

  private final long age;
  private final boolean exactNames;
  private final ConcurrentMap<String, CompletableFuture<Entry>> entries;
  private final Set<Change> changes = ConcurrentHashMap.newKeySet();

  ReadCache(CacheLimits limits, boolean exactNames) {
    this.exactNames = exactNames;
    largestFile = (int) Math.min(LARGEST_FILE, limits.bytes() / 2);
    age = Math.min(TimeUnit.NANOSECONDS.convert(limits.age()), Long.MAX_VALUE / 4);
    entries =
        Caffeine.newBuilder()
            .executor(Runnable::run) // so that no thread is started, and the bound holds at once
            .maximumWeight(limits.bytes())
            .weigher(
                (String key, Entry entry) ->
                    ENTRY_BYTES
                        + 6 * key.length()
                        + NAME_BYTES * entry.location.getNameCount()
                        + entry.answer.weight())
            .expireAfterWrite(Duration.ofNanos(age))
            .<String, Entry>buildAsync()
            .asMap();
  }

  Answer.Joined joined(Path location, IoCallable<Answer> load) throws IOException {
    return (Answer.Joined) get(JOINED, location, answer -> true, load);
  }

  Answer.Found found(Path location, Predicate<Answer.Found> suffices, IoCallable<Answer> load)
      throws IOException {
    return (Answer.Found)
        get(FOUND, location, answer -> suffices.test((Answer.Found) answer), load);
  }

  /** Starts a change to the entry at {@code location}. */
  Change change(Path location) {
    return new Change(new Spot(this, text(location)), false);
  }

  /** As {@link #change}, for a file that is open for writing. */
  Change writing(Path location) {
    return new Change(new Spot(this, text(location)), true);
  }

  /** A file that is open for writing goes on changing under the name that a rename gives it. */
  void follow(Path from, ReadCache there, Path to) {
    String old = text(from);
    for (Change change : changes) {
      for (Spot spot : change.spots) {
        if (change.writing && spot.cache.equals(this) && isAtOrBelow(spot.location, old)) {
          change.add(new Spot(there, there.text(to) + spot.location.substring(old.length())));
        }
      }
    }
  }

  void forgetIfMissing(Path location) {
    for (String key : List.of(JOINED + text(location), FOUND + text(location))) {
      CompletableFuture<Entry> known = entries.get(key);
      Entry entry = known != null && known.isDone() ? known.join() : null;
      if (known != null && (entry == null || entry.answer.isMissing())) {
        entries.remove(key, known);
      }
    }
  }

  void forgetAbove(Path location) {
    forgetAbove(text(location));
  }

  /** A directory's time follows its entries, and in a store it exists only through them. */
  private void forgetAbove(String location) {
    for (int end = location.length(); (end = location.lastIndexOf('/', end - 1)) >= 0; ) {
      entries.remove(FOUND + location.substring(0, Math.max(1, end)));
    }
  }

  /** Drops all that is known below {@code location}, which takes a look at every entry. */
  void forgetBelow(Path location) {
    String top = text(location);
    entries.keySet().removeIf(key -> isAtOrBelow(key.substring(1), top));
  }

  private Answer get(
      String question, Path location, Predicate<Answer> suffices, IoCallable<Answer> load)
      throws IOException {
    String text = text(location);
    String key = question + text;
    long now = System.nanoTime();
    while (!isChanging(text)) {
      CompletableFuture<Entry> known = entries.get(key);
      if (known == null) {
        CompletableFuture<Entry> own = new CompletableFuture<>();
        known = entries.putIfAbsent(key, own);
        if (known == null) {
          return fill(own, location, load);
        }
      }
      Entry entry = await(known);
      if (entry == null) {
        break; // that load failed, and each reader is to get a failure of its own
      } else if (entry.location.equals(location)
          && now - entry.asked < age
          && suffices.test(entry.answer)) {
        return entry.answer;
      }
      entries.remove(key, known);
    }
    return load.call();
  }

  private static @Nullable Entry await(CompletableFuture<Entry> load) throws IOException {
    try {
      return load.get();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new InterruptedIOException("interrupted while another thread was reading it");
    } catch (ExecutionException e) {
      return null;
    }
  }

  /** Caffeine removes a future that ends with null. */
  @SuppressWarnings("NullAway")
  private static Answer fill(
      CompletableFuture<Entry> future, Path location, IoCallable<Answer> load) throws IOException {
    Entry entry = null;
    try {
      long asked = System.nanoTime();
      Answer answer = load.call();
      entry = answer.isSound() ? new Entry(location, answer, asked) : null;
      return answer;
    } finally {
      future.complete(entry);
    }
  }

  private boolean isChanging(String location) {
    for (Change change : changes) {
      for (Spot spot : change.spots) {
        if (spot.cache.equals(this) && isAtOrBelow(location, spot.location)) {
          return true;
        }
      }
    }
    return false;
  }

  /**
   * Where a server may ignore case, all spellings share a key, so a change drops whichever is in.
   */
  private String text(Path location) {
    String text = location.toString();
    return exactNames ? text : CaseVariants.fold(text).replace('\\', '/');
  }

  private static boolean isAtOrBelow(String location, String top) {
    return location.startsWith(top)
        && (location.length() == top.length() || location.charAt(top.length()) == '/');
  }

  private record Spot(ReadCache cache, String location) {
    @Override
    public boolean equals(@Nullable Object other) {
      return other instanceof Spot spot
          && cache.equals(spot.cache)
          && location.equals(spot.location);
    }

    @Override
    public int hashCode() {
      return location.hashCode();
    }

    void forget() {
      cache.entries.remove(JOINED + location);
      cache.entries.remove(FOUND + location);
      cache.forgetAbove(location);
    }
  }

  /** A change that is under way, until it is closed. */
  static final class Change implements Closeable {
    /** Each name that the entry has had meanwhile. */
    private final Set<Spot> spots = new CopyOnWriteArraySet<>();

    private final boolean writing;
    private boolean ended;

    private Change(Spot spot, boolean writing) {
      this.writing = writing;
      add(spot);
    }

    private synchronized void add(Spot spot) {
      if (!ended) {
        spots.add(spot);
        spot.cache.changes.add(this);
      }
    }

    @Override
    public synchronized void close() {
      ended = true;
      spots.forEach(Spot::forget);
      spots.forEach(spot -> spot.cache.changes.remove(this));
    }
  }
}
