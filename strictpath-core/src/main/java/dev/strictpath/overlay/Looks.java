package dev.strictpath.overlay;

import dev.strictpath.internal.ops.Links;
import dev.strictpath.internal.parse.Platform;
import dev.strictpath.internal.resolve.EntryKind;
import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * What the draft's user last saw of each entry of the base, by its location there. A later change
 * builds on that. A glance does not replace a closer look, since the user has still not seen the
 * new content. A roll-back leaves all this alone: the user still knows it.
 */
final class Looks {
  /** The content of a file up to this size is always worth reading for its fingerprint. */
  private static final long SMALL = 1 << 20;

  /** How much of larger files may be read for nothing else, from one commit to the next. */
  private static final long ALLOWANCE = 256L << 20;

  private final Base base;
  private final AtomicLong spent = new AtomicLong();
  private final Map<Path, LookTable> directories = new HashMap<>();

  Looks(Base base) {
    this.base = base;
  }

  synchronized long at(Path location) {
    LookTable table = directories.get(location.getParent());
    Path name = location.getFileName();
    return table == null || name == null ? Fingerprint.NONE : table.get(name);
  }

  synchronized void put(Path location, long fingerprint) {
    Path directory = location.getParent();
    Path name = location.getFileName();
    if (directory != null && name != null) {
      directories.computeIfAbsent(directory, first -> new LookTable()).put(name, fingerprint);
    }
  }

  /** Notes a look at content, unless there was one: its user has not seen the content anew. */
  synchronized void putIfUnread(Path location, long fingerprint) {
    if (!Fingerprint.isOfRead(at(location))) {
      put(location, fingerprint);
    }
  }

  synchronized void listed(Path directory, LookTable names, boolean whole) {
    if (whole) {
      names.complete();
    }
    LookTable earlier = directories.put(directory, names);
    if (earlier != null) {
      names.inherit(earlier);
    }
  }

  /**
   * Notes that a change is on its way through {@code directory}, which may be newer than a look.
   */
  synchronized void enter(Path directory) {
    long seen = at(directory);
    if ((seen == Fingerprint.ABSENT || Fingerprint.isOfRead(seen))
        && !directories.containsKey(directory)) {
      listed(directory, new LookTable(), true);
    }
  }

  /** Notes the attributes that the entry has now, or that there is none. */
  void inspect(Path location) throws IOException {
    Stamp now = base.stampIfAny(location);
    long seen = now != null && now.kind() == EntryKind.LINK ? closely(location, now) : briefly(now);
    synchronized (this) {
      if (now == null || now.kind() != EntryKind.FILE || !Fingerprint.isOfRead(at(location))) {
        put(location, seen);
      }
    }
  }

  /** Returns the fingerprint for a read of the entry as it is now. */
  long ofRead(Path location) throws IOException {
    Stamp now = base.stampIfAny(location);
    return now == null ? Fingerprint.ABSENT : closely(location, now);
  }

  /** Returns the stamp for an entry that is about to change, with what the change builds on. */
  Stamp stamp(Path location) throws IOException {
    Stamp now = base.stamp(location);
    long seen = at(location);
    if (Fingerprint.isOfContent(seen)) {
      return now.seenAs(now.kind() == EntryKind.DIRECTORY ? Fingerprint.STALE : seen);
    }
    boolean current =
        seen == Fingerprint.NONE
            || seen == Fingerprint.LISTED
            || seen == Fingerprint.ofListed(now.attributes)
            || Fingerprint.atRead(seen) == Fingerprint.atRead(briefly(now));
    return current ? now.readAs(content(location, now)) : now.seenAs(Fingerprint.STALE);
  }

  /** Returns the stamp for a change that builds on the entry as it is now. */
  Stamp stampAnew(Path location) throws IOException {
    Stamp now = base.stamp(location);
    return now.readAs(content(location, now));
  }

  void renewAllowance() {
    spent.set(0);
  }

  /** Follows a commit. {@code moves} says where a directory is now, or null if it has gone. */
  synchronized void follow(Function<Path, @Nullable Path> moves) {
    Map<Path, LookTable> moved = new HashMap<>();
    directories
        .entrySet()
        .removeIf(
            entry -> {
              Path now = moves.apply(entry.getKey());
              if (entry.getKey().equals(now)) {
                return false;
              }
              if (now != null) {
                moved.put(now, entry.getValue());
              }
              return true;
            });
    directories.putAll(moved);
  }

  synchronized void clear() {
    directories.clear();
  }

  /** Returns the fingerprint of a file's or a link's content, whatever it costs to read. */
  static long ofContent(Base base, Path location, Stamp now) throws IOException {
    try {
      return switch (now.kind()) {
        case FILE ->
            Fingerprint.ofContent(Fingerprint.checksum(base.site(location)), now.attributes);
        case LINK -> Fingerprint.ofLink(Links.read(base.site(location)));
        default -> Fingerprint.NONE;
      };
    } catch (AccessDeniedException e) {
      return Fingerprint.NONE; // a file that cannot be read can still be replaced
    }
  }

  private static long briefly(@Nullable Stamp now) {
    return now == null ? Fingerprint.ABSENT : Fingerprint.ofAttributes(now);
  }

  private long closely(Path location, Stamp now) throws IOException {
    long content = content(location, now);
    if (content != Fingerprint.NONE) {
      return content;
    }
    return now.kind() == EntryKind.FILE ? Fingerprint.atRead(briefly(now)) : briefly(now);
  }

  /** Returns {@code NONE} for content that is not worth reading. */
  private long content(Path location, Stamp now) throws IOException {
    long size = now.kind() == EntryKind.FILE ? now.attributes.size() : 0;
    if (Platform.of(location).isRemote() || size > Math.max(SMALL, ALLOWANCE - spent.get())) {
      return Fingerprint.NONE;
    }
    spent.addAndGet(size > SMALL ? size : 0);
    return ofContent(base, location, now);
  }
}
