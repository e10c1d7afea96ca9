package dev.strictpath.mount;

import dev.strictpath.internal.parse.Printable;
import dev.strictpath.internal.parse.Warnings;
import dev.strictpath.internal.sys.Linux;
import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;

/** Takes each request apart, by its struct in {@code linux/fuse.h}, and answers it. */
final class Requests implements Closeable {
  private static final int LOOKUP = 1;
  private static final int FORGET = 2;
  private static final int GETATTR = 3;
  private static final int SETATTR = 4;
  private static final int READLINK = 5;
  private static final int SYMLINK = 6;
  private static final int MKNOD = 8;
  private static final int MKDIR = 9;
  private static final int UNLINK = 10;
  private static final int RMDIR = 11;
  private static final int RENAME = 12;
  private static final int LINK = 13;
  private static final int OPEN = 14;
  private static final int READ = 15;
  private static final int WRITE = 16;
  private static final int STATFS = 17;
  private static final int RELEASE = 18;
  private static final int FSYNC = 20;
  private static final int FLUSH = 25;
  private static final int INIT = 26;
  private static final int OPENDIR = 27;
  private static final int RELEASEDIR = 29;
  private static final int FSYNCDIR = 30;
  private static final int ACCESS = 34;
  private static final int CREATE = 35;
  private static final int INTERRUPT = 36;
  private static final int BATCH_FORGET = 42;
  private static final int READDIRPLUS = 44;
  private static final int RENAME2 = 45;

  /** The version of the protocol is 7.31. Linux 4.9 has all that is needed, with 7.26. */
  private static final int MINOR = 31;

  private static final int OLDEST = 26;

  /** ASYNC_READ, ATOMIC_O_TRUNC, BIG_WRITES, AUTO_INVAL_DATA, DO_READDIRPLUS, HANDLE_KILLPRIV. */
  private static final int FEATURES = 1 | 1 << 3 | 1 << 5 | 1 << 12 | 1 << 13 | 1 << 19;

  private static final int FOPEN_NOFLUSH = 1 << 5;

  private final Device device;
  private final Nodes nodes;
  private final Waiter waiter = new Waiter();
  private final Climbs climbs;
  private final SymbolicLinks links;
  private final Entries entries;
  private final OpenFiles files;
  private final Metadata metadata;
  private final Directories directories;
  private final Listings listings;

  Requests(Device device, Nodes nodes, Path mountPoint, Mount.Links choice) {
    this.device = device;
    this.nodes = nodes;
    Notices notices = new Notices();
    climbs = new Climbs(device, waiter);
    links = new SymbolicLinks(nodes, mountPoint, choice, notices);
    entries = new Entries(nodes, links);
    Access access = new Access(nodes, notices);
    files = new OpenFiles(nodes, access, device, notices);
    metadata = new Metadata(nodes, files, access, notices);
    directories = new Directories(nodes, access, links, climbs, notices);
    listings = new Listings(nodes, entries);
  }

  /** Has the kernel hand over what programs have written to their mappings. */
  void startLastWrites() {
    files.written().forEach(node -> waiter.start(() -> device.awaitWritten(node)));
  }

  /** Tells whether another thread is in a call that may need requests to be served. */
  boolean arePending() {
    return waiter.isBusy();
  }

  void answer(Request in) {
    switch (in.opcode) {
      case FORGET -> nodes.forget(in.node, in.longAt(0));
      case BATCH_FORGET -> {
        for (int i = 0; i < in.intAt(0); i++) {
          nodes.forget(in.longAt(8 + 16 * i), in.longAt(16 + 16 * i));
        }
      }
      case INTERRUPT -> {} // its request has been answered, since they come in order
      default -> reply(in);
    }
  }

  private void reply(Request in) {
    int errno = 0;
    try {
      ByteBuffer out = device.body();
      if (in.opcode == INIT) {
        agree(in, out);
      } else if (in.opcode == READLINK) {
        Node link = nodes.get(in.node);
        byte[] text = links.read(link);
        if (links.areContained() && climbs.answersLater(link, text, in.unique)) {
          return;
        }
        out.put(text);
      } else {
        entries.caller(in.user, in.group);
        handle(in, nodes.get(in.node), out);
      }
    } catch (IOException | RuntimeException e) {
      errno = Errno.of(e);
      if (errno == Linux.EIO) { // which tells the program nothing
        Warnings.warn("A request to a mount failed: " + Printable.escape(e.toString()));
      }
    }
    device.reply(in.unique, errno);
  }

  private void handle(Request in, Node node, ByteBuffer out) throws IOException {
    switch (in.opcode) {
      case LOOKUP -> entries.put(out, nodes.lookUp(node, name(in, 0)));
      case GETATTR -> entries.putAttributes(out, nodes.refreshed(node));
      case SETATTR -> entries.putAttributes(out, metadata.set(node, in));
      case ACCESS -> metadata.access(node, in.intAt(0));
      case STATFS -> metadata.putSpace(out);
      case SYMLINK -> entries.put(out, links.create(node, name(in, 0), in.nextText()));
      case MKNOD -> entries.put(out, files.make(node, name(in, 16), in.intAt(0)));
      case MKDIR -> entries.put(out, directories.make(node, name(in, 8), in.intAt(0)));
      case UNLINK, RMDIR -> directories.remove(node, name(in, 0), in.opcode == RMDIR);
      case RENAME -> rename(in, node, 8, 0);
      case RENAME2 -> rename(in, node, 16, in.intAt(8));
      case LINK -> entries.put(out, directories.link(nodes.get(in.longAt(0)), node, name(in, 8)));
      case OPEN -> put(out, files.open(node, in.intAt(0)));
      case CREATE -> {
        Handle handle = files.create(node, name(in, 16), in.intAt(0), in.intAt(4));
        entries.put(out, handle.node);
        put(out, handle);
      }
      case READ -> file(in).read(out.limit(out.position() + in.intAt(16)), in.longAt(8));
      case WRITE -> {
        boolean appends = (in.intAt(32) & Linux.O_APPEND) != 0;
        out.putInt(files.write(file(in), in.dataAt(40), in.longAt(8), appends)).putInt(0);
      }
      case FLUSH -> files.flush(node);
      case FSYNC -> files.force(file(in));
      case RELEASE -> files.release(file(in));
      case OPENDIR -> out.putLong(listings.open(node)).putLong(0);
      case READDIRPLUS ->
          listings.read(in.longAt(0), in.longAt(8), out.limit(out.position() + in.intAt(16)));
      case FSYNCDIR -> directories.force(node);
      case RELEASEDIR -> listings.release(in.longAt(0));
      default -> throw new Errno(Linux.ENOSYS); // the kernel does without, and does not ask again
    }
  }

  private static void agree(Request in, ByteBuffer out) throws Errno {
    if (in.intAt(0) != 7 || in.intAt(4) < OLDEST) {
      throw new Errno(Errno.EPROTO);
    }
    out.putInt(7).putInt(MINOR).putInt(in.intAt(8)).putInt(in.intAt(12) & FEATURES);
    out.putInt(0).putInt(Device.MAX_DATA).putInt(1).put(new byte[36]);
  }

  private void rename(Request in, Node from, int names, int flags) throws IOException {
    Path name = name(in, names);
    directories.rename(from, name, nodes.get(in.longAt(0)), nodes.names.of(in.nextText()), flags);
  }

  private static void put(ByteBuffer out, Handle handle) {
    out.putLong(handle.id).putInt(handle.isSpooled() ? 0 : FOPEN_NOFLUSH).putInt(0);
  }

  private Path name(Request in, int offset) throws IOException {
    return nodes.names.of(in.textAt(offset));
  }

  private Handle file(Request in) throws Errno {
    return files.get(in.longAt(0));
  }

  @Override
  public void close() throws IOException {
    files.closeAll();
  }
}
