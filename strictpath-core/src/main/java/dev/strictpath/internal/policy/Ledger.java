package dev.strictpath.internal.policy;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.strictpath.Usage;
import dev.strictpath.internal.io.Tree;
import dev.strictpath.internal.ops.Attributes;
import dev.strictpath.internal.ops.IoCallable;
import dev.strictpath.internal.ops.IoRunnable;
import dev.strictpath.internal.ops.Selection;
import dev.strictpath.internal.ops.Site;
import dev.strictpath.internal.ops.Walk;
import dev.strictpath.internal.parse.Platform;
import dev.strictpath.internal.parse.Refusal;
import dev.strictpath.internal.resolve.EntryKind;
import java.io.IOException;
import java.lang.ref.WeakReference;
import java.nio.channels.Channel;
import java.nio.file.FileSystemException;
import java.nio.file.NoSuchFileException;
import java.nio.file.NotDirectoryException;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.WeakHashMap;
import java.util.concurrent.locks.ReentrantLock;
import org.jspecify.annotations.Nullable;

/**
 * What one directory holds, shared by all the quotas on it in this process.
 *
 * <p>Each step that changes the tree runs {@link #locked}: it claims what it needs, acts, and gives
 * back what it did not use. So the counts are never lower than the truth while the lock is free.
 */
final class Ledger {
  /** Each key is the one that its ledger holds, so both go when the last boundary does. */
  private static final Map<List<Object>, WeakReference<Ledger>> ALL = new WeakHashMap<>();

  /** A file that is open for writing, or is waiting to replace another. */
  static final class Claim {
    /** Its length, or more if that was paid in advance. */
    long size;

    /** The length of the file that it is to replace, and how much of that it has drawn on. */
    long credit;

    long borrowed;
    int channels;
    boolean deleted;

    /** Once it is deleted, the channels that had it open for reading. */
    Readers.@Nullable Held readers;
  }

  final Path root;

  /** By file key, or by location where files have none. */
  final Map<Object, Claim> open = new HashMap<>();

  /**
   * Temporary files, by name. They take the place of another entry, so they are not counted as one.
   */
  final Map<Path, Claim> replacements = new HashMap<>();

  final DirectoryCounts directories = new DirectoryCounts();

  long bytes;
  long entries;
  private long borrowed;
  private final Readers readers = new Readers();
  private final ReentrantLock lock;

  /** The namespace and the root. */
  private final List<Object> identity;

  private volatile boolean counted;

  private Ledger(Tree tree, Path root) {
    this.root = root;
    lock = tree.writersLock();
    identity = List.of(tree.namespace(), root);
  }

  static Ledger of(Tree tree, Path root) {
    Ledger fresh = new Ledger(tree, root);
    synchronized (ALL) {
      Ledger ledger =
          Optional.ofNullable(ALL.get(fresh.identity)).map(WeakReference::get).orElse(null);
      if (ledger == null) {
        ledger = fresh;
        ALL.remove(fresh.identity);
        ALL.put(fresh.identity, new WeakReference<>(fresh));
      }
      return ledger;
    }
  }

  /** Returns the ledgers of any part of {@code tree}. */
  static List<Ledger> allIn(Tree tree) {
    Object namespace = tree.namespace();
    synchronized (ALL) {
      return ALL.values().stream()
          .map(WeakReference::get)
          .filter(ledger -> ledger != null && ledger.identity.get(0).equals(namespace))
          .toList();
    }
  }

  /** Starts from the totals of {@code other}, whose tree holds the same. */
  void copyTotals(Ledger other) {
    Usage usage = other.usage();
    bytes = usage.bytes();
    entries = usage.entries();
    counted = other.counted;
  }

  static Object key(BasicFileAttributes attributes, Path location) {
    return requireNonNullElse(attributes.fileKey(), location);
  }

  <T extends @Nullable Object> T locked(IoCallable<T> step) throws IOException {
    lock.lock();
    try {
      return step.call();
    } finally {
      lock.unlock();
    }
  }

  void update(IoRunnable step) throws IOException {
    locked(
        () -> {
          step.run();
          return true;
        });
  }

  Usage usage() {
    lock.lock();
    try {
      addBytes(-readers.release());
      return new Usage(bytes, entries);
    } finally {
      lock.unlock();
    }
  }

  /** Returns what the entries take, unless that is unknown or a file is being written. */
  Optional<Usage> named() {
    return counted && open.isEmpty() && replacements.isEmpty()
        ? Optional.of(new Usage(bytes - readers.kept(), entries))
        : Optional.empty();
  }

  /**
   * Drops or renews all that it knows of a tree that has changed behind the meters. {@code known}
   * is what its entries take now, if the caller can tell.
   */
  void refresh(Tree tree, @Nullable Usage known) throws IOException {
    update(
        () -> {
          directories.clear();
          if (known != null && named().isPresent()) {
            bytes = Math.max(0, known.bytes()) + readers.kept();
            entries = Math.max(0, known.entries());
          } else if (counted && hasRoot(tree)) {
            recount(tree);
          } else if (counted) {
            bytes = readers.kept();
            entries = 0;
          }
        });
  }

  private boolean hasRoot(Tree tree) throws IOException {
    try {
      return Attributes.kind(new Site(tree, root), true) == EntryKind.DIRECTORY;
    } catch (NoSuchFileException | NotDirectoryException e) {
      return false;
    }
  }

  /** Counts the tree again, which also picks up what others have done to it. */
  void recount(Tree tree) throws IOException {
    update(
        () -> {
          long size = 0;
          long count = 0;
          Set<Path> vanished = new HashSet<>(replacements.keySet());
          Set<Object> unseen = new HashSet<>(readers.named.keySet());
          unseen.addAll(open.keySet());
          try (Walk walk = new Walk(new Site(tree, root), Selection.all())) {
            for (Path location; (location = walk.next()) != null; ) {
              vanished.remove(location.getFileName());
              BasicFileAttributes entry =
                  replacements.containsKey(location.getFileName())
                      ? null
                      : read(new Site(tree, location));
              if (entry != null) {
                count++;
                unseen.remove(key(entry, location));
                stillThere(entry, key(entry, location));
                size +=
                    entry.isRegularFile() && !open.containsKey(key(entry, location))
                        ? entry.size()
                        : 0;
                size =
                    size < 0 ? Long.MAX_VALUE : size; // sparse files can add up to more than a long
              }
            }
          }
          for (Object key : unseen) {
            if (!open.containsKey(key)) { // deleted behind the meters' back
              Readers.Held file = requireNonNull(readers.named.remove(key));
              readers.keep(file, file.size);
            } else if (key instanceof Path file && !replacements.containsKey(file.getFileName())) {
              count++; // a store shows a new file only once it is closed
            }
          }
          for (Path name : vanished) {
            if (requireNonNull(replacements.get(name)).channels == 0) {
              settle(replacements.remove(name));
            }
          }
          Set<Claim> claims = new HashSet<>(open.values());
          claims.addAll(replacements.values());
          for (Claim claim : claims) {
            size = MeteredChannel.sum(size, claim.size - claim.borrowed);
          }
          bytes = MeteredChannel.sum(size, readers.kept());
          entries = count;
          counted = true;
        });
  }

  /** A database can take back the deletion or the truncation of a file that is being written. */
  private void stillThere(BasicFileAttributes entry, Object key) {
    Claim claim = open.get(key);
    if (claim != null && entry.fileKey() != null) {
      claim.size = Math.max(claim.size, entry.size());
      claim.deleted = false;
      if (claim.readers != null) {
        readers.named.put(key, claim.readers);
        claim.readers = null;
      }
    }
  }

  /**
   * Sets a claim's size, or refuses. A replacement first borrows against the file it replaces, but
   * all loans together stay under the limit: stalled uploads can at most double what is on disk.
   */
  void resize(Claim claim, long size, Limits limits) throws Refusal {
    long growth = size - claim.size;
    long loan =
        growth > 0
            ? Math.max(
                0,
                Math.min(
                    growth, Math.min(claim.credit - claim.borrowed, limits.totalSize() - borrowed)))
            : Math.min(0, size - claim.borrowed);
    if (growth > 0 && size > limits.fileSize()) {
      throw Limits.passed(limits.fileSize(), "bytes in a file");
    }
    requireBytes(growth - loan, limits);
    claim.size = size;
    claim.borrowed += loan;
    borrowed += loan;
    addBytes(growth - loan);
  }

  /** Sets a claim's size to what the file really has, which cannot be refused. */
  void correct(Claim claim, long size) {
    long repaid = Math.max(0, claim.borrowed - size);
    addBytes(size - claim.size + repaid);
    claim.size = size;
    claim.borrowed -= repaid;
    borrowed -= repaid;
  }

  /** Turns a replacement's loan into ordinary usage. */
  void settle(Claim claim) {
    addBytes(claim.borrowed);
    borrowed -= claim.borrowed;
    claim.borrowed = 0;
    claim.credit = 0;
  }

  void requireBytes(long more, Limits limits) throws Refusal {
    if (more > 0 && limits.totalSize() != Limits.UNLIMITED && more > limits.totalSize() - bytes) {
      addBytes(-readers.release());
      if (more > limits.totalSize() - bytes) {
        throw Limits.passed(limits.totalSize(), "bytes in all");
      }
    }
  }

  void requireEntry(Limits limits) throws Refusal {
    if (entries >= limits.entries()) {
      throw Limits.passed(limits.entries(), "entries");
    }
  }

  /**
   * A store gets a file when it is closed, whatever has become of its name by then. That could not
   * be counted, so the name is left alone meanwhile.
   */
  void requireNoUpload(Path location) throws FileSystemException {
    if (open.containsKey(location) && Platform.of(location).isStore()) {
      throw new FileSystemException(null, null, "it is still being uploaded");
    }
  }

  /** Returns the bytes that removing an entry frees. An open file keeps them until it is closed. */
  long freedBy(BasicFileAttributes entry, Path location) {
    Object key = key(entry, location);
    return entry.isRegularFile() && !open.containsKey(key) && !readers.isOpen(key)
        ? entry.size()
        : 0;
  }

  /** Tells whether readers are to be noted. An object that a store has deleted takes no room. */
  boolean countsReaders() {
    return counted && !Platform.of(root).isStore();
  }

  void openedForReading(BasicFileAttributes file, Path location, Channel channel) {
    addBytes(-readers.sweepIfDue());
    readers.opened(key(file, location), file.size(), channel);
  }

  /**
   * Gives back the bytes of a deleted file whose last writer has closed it, unless it is being
   * read.
   */
  void release(Claim claim) {
    long size = claim.size;
    correct(claim, 0);
    addBytes(readers.keep(claim.readers, size));
  }

  /** Follows the open files that are known by their locations. */
  void renamed(Path from, Path to) {
    rekey(open, from, to);
    rekey(readers.named, from, to);
  }

  private static <T> void rekey(Map<Object, T> files, Path from, Path to) {
    for (Object key : List.copyOf(files.keySet())) {
      if (key instanceof Path file && file.startsWith(from)) {
        files.put(to.resolve(from.relativize(file)), files.remove(key));
      }
    }
  }

  void removed(BasicFileAttributes entry, Path location) {
    Claim replacement = replacements.remove(location.getFileName());
    if (replacement != null) {
      settle(replacement);
    } else {
      entries = Math.max(0, entries - 1);
    }
    free(entry, location);
  }

  /** Gives back the bytes of a removed entry, now or when it is closed. */
  void free(BasicFileAttributes entry, Path location) {
    Readers.Held reading = readers.named.remove(key(entry, location));
    Claim claim = open.get(key(entry, location));
    if (claim == null) {
      addBytes(readers.keep(reading, entry.size()) - freedBy(entry, location));
    } else {
      claim.deleted = true;
      claim.readers = reading;
      if (entry.fileKey() == null) { // the next file at this location is another one
        open.put(new Object(), open.remove(location));
      }
    }
  }

  /** Never below zero, which deleting a file that someone else added would otherwise give. */
  void addBytes(long change) {
    bytes = Math.max(0, bytes + change);
  }

  private static @Nullable BasicFileAttributes read(Site site) throws IOException {
    try {
      return Attributes.read(site, true);
    } catch (NoSuchFileException gone) {
      return null;
    }
  }
}
