package dev.strictpath.mount;

import dev.strictpath.internal.engine.OpenDirectory;
import dev.strictpath.internal.engine.Status;
import dev.strictpath.internal.io.Stat;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The directories that programs have open. Each is listed at once, so that an offset lasts. */
final class Listings {
  /** The size of {@code struct fuse_dirent} without its name. */
  private static final int DIRENT = 24;

  private static final byte[] NO_ENTRY = new byte[Entries.SIZE];
  private static final byte[] DOTS = {'.', '.'};

  private static final class Listing {
    final Node directory;
    @Nullable List<Path> names;

    Listing(Node directory) {
      this.directory = directory;
    }
  }

  private final Nodes nodes;
  private final Entries entries;
  private final Map<Long, Listing> open = new HashMap<>();
  private long lastId;

  Listings(Nodes nodes, Entries entries) {
    this.nodes = nodes;
    this.entries = entries;
  }

  /** Many programs open a directory only to work in it, so the names are read later. */
  long open(Node directory) throws IOException {
    if (!directory.deleted) {
      OpenDirectory.of(nodes.operand(directory), false).close();
    }
    open.put(++lastId, new Listing(directory));
    return lastId;
  }

  /** Fills {@code out} from an offset on, where 0 and 1 are the two dot entries. */
  void read(long id, long offset, ByteBuffer out) throws IOException {
    Listing listing = open.get(id);
    if (listing == null) {
      throw new Errno(Errno.EBADF);
    }
    Node directory = listing.directory;
    List<Path> names = offset == 0 || listing.names == null ? names(directory) : listing.names;
    listing.names = names;
    Node above = Objects.requireNonNullElse(directory.parent(), directory);
    for (long at = offset; at >= 0 && at < names.size() + 2; at++) {
      Path name = at < 2 ? null : names.get((int) at - 2);
      byte[] bytes = name != null ? nodes.names.bytes(name) : Arrays.copyOf(DOTS, (int) at + 1);
      int padding = -bytes.length & 7;
      if (out.remaining() < Entries.SIZE + DIRENT + bytes.length + padding) {
        return;
      }
      Node node = name != null ? directory.children.get(name) : at == 0 ? directory : above;
      boolean described = name != null && (node == null || !Entries.isFresh(node));
      try {
        if (name != null && described && (node = look(directory, name)) == null) {
          continue; // it has gone meanwhile
        }
      } catch (IOException e) {
        node = null; // the name is listed, and a look-up tells what is wrong with it
      }
      if (node != null && described) {
        entries.put(out, node);
      } else {
        out.put(NO_ENTRY);
      }
      out.putLong(node == null ? -1 : node.inode).putLong(at + 1).putInt(bytes.length);
      out.putInt(node == null ? 0 : Entries.type(node.kind) >> 12)
          .put(bytes)
          .put(NO_ENTRY, 0, padding);
    }
  }

  void release(long id) {
    open.remove(id);
  }

  private @Nullable Node look(Node directory, Path name) throws IOException {
    Stat stat = Status.stat(nodes.operand(directory, name));
    return stat == null ? null : nodes.found(directory, name, stat);
  }

  private List<Path> names(Node directory) throws IOException {
    List<Path> names = new ArrayList<>();
    try (OpenDirectory listing = OpenDirectory.of(nodes.operand(directory), false)) {
      for (Path name; (name = listing.next()) != null; ) {
        names.add(name);
      }
    }
    return names;
  }
}
