package dev.strictpath.overlay;

import dev.strictpath.internal.io.Stat;
import dev.strictpath.internal.ops.Attributes;
import dev.strictpath.internal.resolve.EntryKind;
import java.io.IOException;
import java.nio.file.NoSuchFileException;
import java.nio.file.NotDirectoryException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Arrays;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/**
 * The draft's entries as other programs see them. An entry keeps the base's inode number when it is
 * rewritten or moved, so that Git's index stays right. The caller holds the draft's lock.
 */
final class Stats {
  /** The numbers of new entries start here, above those that disks give out. */
  private final AtomicLong numbers = new AtomicLong(1L << 62);

  private final Draft draft;

  Stats(Draft draft) {
    this.draft = draft;
  }

  @Nullable Stat at(Path location) throws IOException {
    Layer.Found found = draft.layer().find(location);
    if (found.node() != null) {
      return of(found.node());
    }
    return found.lower() == null ? null : inBase(found.lower());
  }

  private Stat of(Node node) throws IOException {
    Stat shown = Stat.of(draft.merged.attributes(node), draft.platform.isHost());
    Stat below =
        node.content != null
            ? Attributes.stat(node.content.site)
            : node.origin != null ? inBase(node.origin) : null;
    Instant changed = below == null ? shown.modified() : below.changed();
    if (node.changed != null && (below == null || node.changed.isAfter(changed))) {
      changed = node.changed;
    }
    Stat.Identity first = identity(node);
    boolean asInBase = node.content == null && node.set.permissions == null;
    return shown.as(
        below != null && asInBase ? below.mode() : shown.mode(),
        changed,
        node.names,
        new Stat.Identity(first.key(), first.device(), first.inode(), node.content));
  }

  private synchronized Stat.Identity identity(Node node) throws IOException {
    if (node.identity == null) {
      Stat first = node.origin == null ? null : inBase(node.origin);
      node.identity =
          first != null
              ? first.identity()
              : new Stat.Identity(node.key, 0, numbers.incrementAndGet(), null);
    }
    return node.identity;
  }

  /** The base's hard links are separate files here. A directory's 1 says that nobody counts. */
  private @Nullable Stat inBase(Path lower) throws IOException {
    Stat stat;
    try {
      stat = Attributes.stat(draft.base.site(lower));
    } catch (NoSuchFileException | NotDirectoryException e) {
      return null;
    }
    if (stat == null) {
      return null;
    }
    boolean shared = stat.links() > 1 && stat.kind() != EntryKind.DIRECTORY;
    long name = Fingerprint.ofName(lower) >>> 3 | 1L << 61;
    long inode = shared || stat.key() == null ? name : stat.identity().inode();
    Object key = Arrays.asList(lower, stat.key());
    return stat.as(
        stat.mode(),
        stat.changed(),
        1,
        new Stat.Identity(key, stat.identity().device(), inode, null));
  }
}
