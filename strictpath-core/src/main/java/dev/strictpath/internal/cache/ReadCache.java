package dev.strictpath.internal.cache;

import com.github.benmanes.caffeine.cache.Caffeine;
import dev.strictpath.internal.ops.CaseVariants;
import dev.strictpath.internal.ops.IoCallable;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentMap;
import java.util.concurrent.TimeUnit;
import java.util.function.Predicate;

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
                (String key, Entry entry) -> ENTRY_BYTES + 6 * key.length() + entry.answer.weight())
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
    return new Change(text(location));
  }

  /** A file that is open for writing goes on changing under the name that a rename gives it. */
  void follow(Path from, ReadCache there, Path to) {
    String old = text(from);
    for (Change change : List.copyOf(changes)) {
      if (isAtOrBelow(change.location, old)) {
        change.endWith(there.new Change(there.text(to) + change.location.substring(old.length())));
      }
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
      Entry entry = known.join();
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
      if (isAtOrBelow(location, change.location)) {
        return true;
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

  /** A change that is under way, until it is closed. */
  final class Change implements Closeable {
    private final String location;
    private final List<Change> followers = new ArrayList<>(0);
    private boolean ended;

    private Change(String location) {
      this.location = location;
      changes.add(this);
    }

    private synchronized void endWith(Change follower) {
      followers.add(follower);
      if (ended) {
        follower.close();
      }
    }

    @Override
    public synchronized void close() {
      ended = true;
      entries.remove(JOINED + location);
      entries.remove(FOUND + location);
      // A directory's time follows its entries, and in a store it exists only through them.
      for (int end = location.length(); (end = location.lastIndexOf('/', end - 1)) >= 0; ) {
        entries.remove(FOUND + location.substring(0, Math.max(1, end)));
      }
      changes.remove(this);
      followers.forEach(Change::close);
    }
  }
}
