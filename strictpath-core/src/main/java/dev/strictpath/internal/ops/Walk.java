package dev.strictpath.internal.ops;

import static java.util.Objects.requireNonNull;

import dev.strictpath.internal.io.Directory;
import dev.strictpath.internal.parse.Platform;
import dev.strictpath.internal.parse.Refusal;
import dev.strictpath.internal.resolve.EntryKind;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.NoSuchFileException;
import java.nio.file.NotDirectoryException;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.locks.ReentrantLock;
import org.jspecify.annotations.Nullable;

/**
 * Visits the entries below a directory, parents first, holding one open directory per level. Each
 * is opened from its parent, so a link is never entered, even one that appears during the walk.
 */
public final class Walk implements Closeable {
  /** Sees one entry. */
  public interface Visitor {
    /** Takes the entry at {@code location}, which is a {@code kind}. */
    void visit(Path location, EntryKind kind) throws IOException;
  }

  private record Level(Listing listing, Path location, int length, Selection selection) {}

  /** Closing from another thread must not free a descriptor that a step is still using. */
  private final ReentrantLock lock = new ReentrantLock();

  private final Deque<Level> levels = new ArrayDeque<>();
  private final Platform platform;
  private Path current;
  private boolean closed;

  /** Set while {@code current} may still have to be entered. */
  private @Nullable Selection pending;

  /** Opens the directory at {@code site}. */
  public Walk(Site site, Selection selection) throws IOException {
    platform = site.platform();
    current = site.location();
    Listing listing = new Listing(site.tree().open(current), site.name());
    levels.push(new Level(listing, current, platform.length(current), selection));
  }

  /** Visits everything below {@code top}, if that is a directory, with one open at a time. */
  public static void below(Site top, Visitor visitor) throws IOException {
    if (Attributes.kind(top, true) != EntryKind.DIRECTORY) {
      return;
    }
    Deque<Site> pending = new ArrayDeque<>(List.of(top));
    for (Site directory; (directory = pending.poll()) != null; ) {
      Listing listing;
      try {
        listing = new Listing(top.tree().open(directory.location()), directory.name());
      } catch (NoSuchFileException | NotDirectoryException e) {
        continue; // it stopped being a directory a moment ago, so there is nothing to enter
      }
      try (listing) {
        for (Path name; (name = listing.next()) != null; ) {
          Path location = directory.location().resolve(name);
          // In a store, only the listing tells a key from a prefix of the same name.
          EntryKind kind = listing.directory().kind(name);
          visitor.visit(location, kind);
          if (kind == EntryKind.DIRECTORY) {
            top.platform().checkPathLength(top.platform().length(location));
            pending.push(new Site(top.tree(), location));
          }
        }
      }
    }
  }

  /** Returns the next entry's location, or null after the last. It can go on after a failure. */
  public @Nullable Path next() throws IOException {
    lock.lock();
    try {
      if (closed) {
        throw new IllegalStateException("the stream is closed");
      }
      return advance();
    } finally {
      lock.unlock();
    }
  }

  /** Returns the location that the last step, or failure, was about. */
  public Path current() {
    return current;
  }

  @Override
  public void close() throws IOException {
    lock.lock();
    try {
      closed = true;
      while (!levels.isEmpty()) {
        levels.pop().listing().close();
      }
    } finally {
      lock.unlock();
    }
  }

  private @Nullable Path advance() throws IOException {
    while (!levels.isEmpty()) {
      Selection previous = pending;
      pending = null;
      if (previous != null) {
        enter(levels.element(), requireNonNull(current.getFileName()), previous);
      }
      Level level = levels.element();
      current = level.location();
      Path name = level.listing().next();
      if (name == null) {
        levels.pop().listing().close();
        continue;
      }
      current = level.location().resolve(name);
      Selection selection = level.selection().child(level.location(), name);
      pending = selection.entered() ? selection : null;
      if (level.listing().reports(name, selection)) {
        return current;
      }
    }
    return null;
  }

  private void enter(Level parent, Path name, Selection selection) throws IOException {
    Directory directory = parent.listing().directory();
    if (directory.kind(name) != EntryKind.DIRECTORY) {
      return;
    }
    int length = parent.length() + 1 + platform.length(name);
    platform.checkPathLength(length); // which also bounds the open directories
    try {
      levels.push(
          new Level(new Listing(directory.openDirectory(name), name), current, length, selection));
    } catch (NoSuchFileException | NotDirectoryException | Refusal e) {
      // It stopped being a directory a moment ago, so there is nothing to enter.
    }
  }
}
