package dev.strictpath.mount;

import static java.nio.file.StandardOpenOption.CREATE_NEW;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.TRUNCATE_EXISTING;
import static java.nio.file.StandardOpenOption.WRITE;

import dev.strictpath.AuditEvent.Operation;
import dev.strictpath.internal.engine.Contents;
import dev.strictpath.internal.engine.Operand;
import dev.strictpath.internal.ops.Open;
import dev.strictpath.internal.ops.Undo;
import dev.strictpath.internal.parse.Platform;
import dev.strictpath.internal.parse.Printable;
import dev.strictpath.internal.resolve.EntryKind;
import dev.strictpath.internal.sys.Linux;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.SeekableByteChannel;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.OpenOption;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Opens and closes regular files. Each open passes the gate, and a quota meters what follows. */
final class OpenFiles {
  private final Nodes nodes;
  private final Access access;
  private final Device device;
  private final Notices notices;
  private final boolean spools;
  private final Map<Long, Handle> open = new HashMap<>();
  private long lastId;

  OpenFiles(Nodes nodes, Access access, Device device, Notices notices) {
    this.nodes = nodes;
    this.access = access;
    this.device = device;
    this.notices = notices;
    Platform platform = nodes.names.platform();
    spools = platform.isStore() || platform.isZip();
  }

  Handle get(long id) throws Errno {
    Handle handle = open.get(id);
    if (handle == null) {
      throw new Errno(Errno.EBADF);
    }
    return handle;
  }

  Handle open(Node node, int flags) throws IOException {
    Set<OpenOption> options = options(flags);
    boolean empties = (flags & Linux.O_TRUNC) != 0;
    if (!nodes.refresh(node)) {
      return shared(node, options, empties);
    }
    Operand file = nodes.operand(node);
    SeekableByteChannel channel = null;
    if (spools && Open.writes(options)) {
      spool(node, file, empties);
    } else {
      channel = Handle.open(file, empties ? with(options, TRUNCATE_EXISTING) : options);
    }
    Handle handle = add(node, file, flags, options, channel);
    try (Undo undo = new Undo(file.location(), () -> release(handle))) {
      if (handle.writes() && node.handles.size() > 1 && !nodes.scope.isOnHost()) {
        nodes.refresh(node); // a draft may have made a copy, which the readers must get
      }
      if (!empties && handle.size() != node.size) {
        device.invalidate(node); // or a read would stop at the old end
      }
      undo.cancel();
    }
    return handle;
  }

  Handle create(Node directory, Path name, int flags, int mode) throws IOException {
    Operand file = nodes.newOperand(directory, name);
    Set<OpenOption> options = options(flags);
    options = Open.writes(options) ? options : Set.of(READ, WRITE);
    SeekableByteChannel channel;
    try {
      channel =
          Contents.open(
              file,
              with(spools ? Set.of(WRITE) : options, CREATE_NEW),
              false,
              access.forNew(file, mode, EntryKind.FILE));
    } catch (FileAlreadyExistsException e) {
      if ((flags & Linux.O_EXCL) != 0) {
        throw e;
      }
      Node other = nodes.lookUp(directory, name); // made behind the mount, a moment ago
      if (other.kind != EntryKind.FILE) {
        throw Errno.stale();
      }
      return open(other, flags);
    }
    try (Undo undo = new Undo(name, channel::close)) {
      if (spools) {
        channel.close();
      }
      Node node = access.finish(directory, name, mode);
      if (node.kind != EntryKind.FILE) {
        throw Errno.stale();
      } else if (spools && node.spool == null) {
        node.spool = new Spool(file, true);
      }
      undo.cancel();
      return add(node, file, flags, options, spools ? null : channel);
    }
  }

  /** Does {@code mknod}, for the one kind of file that a boundary makes. */
  Node make(Node directory, Path name, int mode) throws IOException {
    if ((mode & 0xF000) != Entries.type(EntryKind.FILE)) {
      notices.warn("A mount cannot make a FIFO, a socket or a device");
      throw new Errno(Linux.EPERM);
    }
    Handle handle = create(directory, name, Linux.O_WRONLY | Linux.O_EXCL, mode);
    release(handle);
    return handle.node;
  }

  int write(Handle handle, ByteBuffer data, long position, boolean appends) throws IOException {
    int count = data.remaining();
    releaseTime(handle);
    if (appends) {
      handle.append(data);
    } else {
      handle.write(data, position);
    }
    return count;
  }

  private void releaseTime(Handle handle) {
    try {
      if (handle.timeIsSet) {
        handle.timeIsSet = false;
        if (nodes.refresh(handle.node)) { // or its name has gone to another file
          handle.reopen(nodes.operand(handle.node));
        }
      }
    } catch (IOException e) {
      // It can still be written, and keeps the time that it was given.
    }
  }

  /** Sets a file's size, through {@code given} if the program has it open. */
  void resize(Node node, @Nullable Handle given, long size) throws IOException {
    if (given != null && given.writes()) {
      releaseTime(given);
      given.resize(size);
      return;
    }
    Handle handle = open(node, Linux.O_WRONLY | (size == 0 ? Linux.O_TRUNC : 0));
    try {
      handle.resize(size);
      flush(node);
    } finally {
      release(handle);
    }
  }

  /** Saves a spooled file now, while its program can still be told of a failure. */
  void flush(Node node) throws IOException {
    if (node.spool != null && !node.deleted) {
      node.spool.save(nodes.operand(node));
    }
  }

  void force(Handle handle) throws IOException {
    flush(handle.node);
    handle.force();
  }

  /** The kernel does not wait for this, so no program would hear of a failure. */
  void release(Handle handle) {
    try {
      if (--handle.users == 0) {
        close(handle);
      }
    } catch (IOException e) {
      notices.warn(
          "closing",
          "A file of a mount may not have been saved: " + Printable.escape(e.toString()));
    }
  }

  List<Node> written() {
    return open.values().stream().filter(Handle::writes).map(h -> h.node).distinct().toList();
  }

  void closeAll() throws IOException {
    IOException failure = null;
    for (Handle handle : List.copyOf(open.values())) {
      try {
        close(handle);
      } catch (IOException e) {
        failure = failure == null ? e : failure;
      }
    }
    if (failure != null) {
      throw failure;
    }
  }

  private void close(Handle handle) throws IOException {
    Node node = handle.node;
    open.remove(handle.id);
    node.handles.remove(handle);
    try {
      handle.close();
      flush(node);
    } finally {
      if (node.spool != null && node.handles.isEmpty()) {
        node.spool.content.close();
        node.spool = null;
      }
    }
  }

  /** A deleted file can be opened again through {@code /proc}, as far as it is open already. */
  private Handle shared(Node node, Set<OpenOption> options, boolean empties) throws IOException {
    for (Handle handle : node.handles) {
      if (node.deleted && handle.allows(options)) {
        if (empties) {
          handle.resize(0);
        }
        handle.users++;
        return handle;
      }
    }
    throw Errno.stale();
  }

  /** The rules are asked now, so that it is the open that fails. */
  private void spool(Node node, Operand file, boolean empties) throws IOException {
    try {
      nodes.scope.admission().admit(Operation.WRITE, file.location());
    } catch (IOException e) {
      throw file.failed(Operation.WRITE, e);
    }
    if (node.spool == null) {
      node.spool = new Spool(file, empties);
    }
    if (empties) {
      node.spool.content.truncate(0);
      node.spool.changed = true;
    }
  }

  private Handle add(
      Node node,
      Operand file,
      int flags,
      Set<OpenOption> options,
      @Nullable SeekableByteChannel channel) {
    Handle handle = new Handle(++lastId, node, options, channel);
    if ((flags & Linux.O_APPEND) != 0
        && handle.writes()
        && !spools
        && !nodes.names.platform().isRemote()) {
      try {
        handle.openAppender(file);
      } catch (IOException e) { // such as a file that was created read-only
        notices.warn(
            "A file of a mount could not be opened for appending as well, so its appends are not safe beside a writer outside the mount");
      }
    }
    open.put(handle.id, handle);
    node.handles.add(handle);
    return handle;
  }

  private static Set<OpenOption> options(int flags) {
    boolean empties = (flags & Linux.O_TRUNC) != 0;
    return switch (flags & 3) { // O_ACCMODE
      case 0 -> empties ? Set.of(READ, WRITE) : Set.of(READ);
      case Linux.O_WRONLY -> Set.of(WRITE);
      default -> Set.of(READ, WRITE);
    };
  }

  private static Set<OpenOption> with(Set<OpenOption> options, OpenOption more) {
    Set<OpenOption> all = new HashSet<>(options);
    all.add(more);
    return all;
  }
}
