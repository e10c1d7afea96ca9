package dev.strictpath.mount;

import dev.strictpath.internal.io.Stat;
import dev.strictpath.internal.resolve.EntryKind;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.time.temporal.ChronoField;
import java.util.List;
import java.util.concurrent.TimeUnit;

/** Describes nodes to the kernel. */
final class Entries {
  /** The size of {@code struct fuse_entry_out}. */
  static final int SIZE = 128;

  /** How many seconds the kernel may remember an entry. It is never told to remember a gap. */
  private static final long VALID = 1;

  private final Nodes nodes;
  private final SymbolicLinks links;
  private int user;
  private int group;

  Entries(Nodes nodes, SymbolicLinks links) {
    this.nodes = nodes;
    this.links = links;
  }

  /** Sets who is shown to own the files that have no owner on this host. */
  void caller(int newUser, int newGroup) {
    user = newUser;
    group = newGroup;
  }

  /** Writes {@code struct fuse_entry_out}, which the kernel counts as one more look-up. */
  void put(ByteBuffer out, Node node) {
    out.putLong(node.id).putLong(0).putLong(VALID).putLong(VALID).putLong(0);
    putStat(out, node);
    node.lookups++;
    node.told = System.nanoTime();
  }

  /** Tells whether the kernel will remember {@code node} for a good while yet. */
  static boolean isFresh(Node node) {
    return System.nanoTime() - node.told < TimeUnit.SECONDS.toNanos(VALID) / 2;
  }

  /** Writes {@code struct fuse_attr_out}. */
  void putAttributes(ByteBuffer out, Node node) {
    putStat(out.putLong(VALID).putLong(0), node);
  }

  /** A FIFO or a device is shown as a socket, which fails to open at once instead of waiting. */
  static int type(EntryKind kind) {
    return switch (kind) {
      case FILE -> 0x8000;
      case DIRECTORY -> 0x4000;
      case LINK -> 0xA000;
      case SPECIAL, MISSING -> 0xC000;
    };
  }

  private void putStat(ByteBuffer out, Node node) {
    Stat stat = node.stat;
    node.size = size(node);
    out.putLong(node.inode).putLong(node.size).putLong((node.size + 511) >>> 9);
    List<Instant> times = List.of(stat.accessed(), stat.modified(), stat.changed());
    times.forEach(time -> out.putLong(time.getEpochSecond()));
    times.forEach(time -> out.putInt(time.get(ChronoField.NANO_OF_SECOND)));
    out.putInt(type(node.kind) | Access.shown(node));
    out.putInt(Math.max(stat.links(), node.entries.size()));
    out.putInt(stat.owner() == -1 ? user : stat.owner());
    out.putInt(stat.group() == -1 ? group : stat.group());
    out.putInt(0).putInt(0).putInt(0);
  }

  /** An open file is asked itself, since its name may have gone to another. */
  private long size(Node node) {
    try {
      if (node.kind == EntryKind.LINK && links.areContained()) {
        return links.read(node).length;
      }
      return node.handles.isEmpty() || (node.spool == null && nodes.names.platform().isRemote())
          ? node.stat.size()
          : node.handles.get(0).size();
    } catch (IOException e) {
      return node.stat.size(); // reading it reports the failure
    }
  }
}
