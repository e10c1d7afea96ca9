package dev.strictpath.mount;

import dev.strictpath.internal.engine.Operand;
import dev.strictpath.internal.engine.Status;
import dev.strictpath.internal.io.Space;
import dev.strictpath.internal.io.Stat;
import dev.strictpath.internal.parse.Platform;
import dev.strictpath.internal.resolve.EntryKind;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.AccessMode;
import java.nio.file.FileSystems;
import java.nio.file.attribute.FileTime;
import java.nio.file.attribute.UserPrincipalLookupService;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Changes what is known about an entry, and tells what may be done with it. */
record Metadata(Nodes nodes, OpenFiles files, Access modes, Notices notices) {
  // What struct fuse_setattr_in has a value for.
  private static final int MODE = 1;
  private static final int UID = 1 << 1;
  private static final int GID = 1 << 2;
  private static final int SIZE = 1 << 3;
  private static final int ATIME = 1 << 4;
  private static final int MTIME = 1 << 5;
  private static final int FH = 1 << 6;
  private static final int LOCKOWNER = 1 << 9;

  private static final int BLOCK = 4096;

  Node set(Node node, Request in) throws IOException {
    int valid = in.intAt(0) & ~LOCKOWNER;
    if ((valid & SIZE) != 0) {
      files.resize(node, (valid & FH) != 0 ? files.get(in.longAt(8)) : null, in.longAt(16));
    }
    Integer mode = (valid & MODE) != 0 ? Integer.valueOf(in.intAt(68) & 07777) : null;
    Instant accessed = (valid & ATIME) != 0 ? time(in.longAt(32), in.intAt(56)) : null;
    Instant modified = (valid & MTIME) != 0 ? time(in.longAt(40), in.intAt(60)) : null;
    // The name must still be this file's, or another would be changed in its place.
    if (!nodes.refresh(node)) {
      return setNameless(
          nodes.refreshed(node), mode, accessed, modified, (valid & ~(SIZE | FH)) != 0);
    }
    Stat before = node.stat;
    boolean owner = (valid & UID) != 0 && in.intAt(76) != shown(before.owner(), in.user);
    boolean group = (valid & GID) != 0 && in.intAt(80) != shown(before.group(), in.group);
    if (owner || group) {
      give(node, owner ? in.intAt(76) : -1, group ? in.intAt(80) : -1);
    } else if ((valid & (UID | GID)) != 0) {
      nodes.requireWritable(node);
    }
    if (mode != null) {
      modes.set(node, mode);
    }
    if (accessed != null || modified != null) {
      setTimes(node, accessed, modified);
    }
    return owner || group || (valid & (MODE | ATIME | MTIME)) != 0 ? nodes.refreshed(node) : node;
  }

  void access(Node node, int mask) throws IOException {
    List<AccessMode> uses = new ArrayList<>();
    if ((mask & 4) != 0) {
      uses.add(AccessMode.READ);
    }
    if ((mask & 2) != 0) {
      nodes.requireWritable(node);
      uses.add(AccessMode.WRITE);
    }
    // Other file systems have no rule for entering a directory, or none that they can tell.
    if ((mask & 1) != 0 && (nodes.names.platform().isHost() || node.kind != EntryKind.DIRECTORY)) {
      uses.add(AccessMode.EXECUTE);
    }
    if (node.kind != EntryKind.LINK && !node.deleted) {
      Status.checkAccess(nodes.operand(node), uses.toArray(AccessMode[]::new));
    }
  }

  /** Writes {@code struct fuse_kstatfs}. A quota is the size of the disk. */
  void putSpace(ByteBuffer out) throws IOException {
    Space space;
    try {
      space = Status.space(nodes.operand(nodes.root));
    } catch (IOException | UnsupportedOperationException e) {
      if (!nodes.names.platform().isRemote()) {
        throw e;
      }
      space = new Space(1L << 50, 1L << 50, 1L << 50); // a store has no end to tell of
    }
    out.putLong(space.total() / BLOCK).putLong(space.unallocated() / BLOCK);
    out.putLong(space.usable() / BLOCK).putLong(0).putLong(0);
    out.putInt(BLOCK).putInt(255).putInt(BLOCK).put(new byte[28]);
  }

  private void setTimes(Node node, @Nullable Instant accessed, @Nullable Instant modified)
      throws IOException {
    if (nodes.names.platform().isStore()) {
      nodes.requireWritable(node);
      notices.warn("An object store sets times itself, so setting them in a mount does nothing");
      return;
    }
    files.flush(node);
    Status.setTimes(
        nodes.operand(node),
        false,
        modified == null ? null : FileTime.from(modified),
        accessed == null ? null : FileTime.from(accessed),
        null);
    node.handles.forEach(handle -> handle.timeIsSet = !nodes.scope.isOnHost());
  }

  private void give(Node node, int owner, int group) throws IOException {
    Platform platform = nodes.names.platform();
    nodes.requireWritable(node);
    if (!platform.isHost()) { // tar as root would fail at every file
      notices.warn(
          "The root of a mount has none of this host's users, so chown there does nothing");
      return;
    }
    Operand entry = nodes.operand(node);
    UserPrincipalLookupService users = FileSystems.getDefault().getUserPrincipalLookupService();
    if (group != -1) {
      Status.setGroup(entry, false, users.lookupPrincipalByGroupName(Integer.toString(group)));
    }
    if (owner != -1) {
      Status.setOwner(entry, false, users.lookupPrincipalByName(Integer.toString(owner)));
    }
  }

  /** Only those who have a deleted file open can see its details, so they are just remembered. */
  private static Node setNameless(
      Node node,
      @Nullable Integer mode,
      @Nullable Instant accessed,
      @Nullable Instant modified,
      boolean hasDetails)
      throws Errno {
    Stat last = node.stat;
    if (hasDetails && (!node.deleted || last.links() > 0)) {
      throw Errno.stale(); // it lives on under a name that the mount does not know
    }
    node.stat =
        new Stat(
            last.kind(),
            last.size(),
            mode != null ? mode : last.mode(),
            last.owner(),
            last.group(),
            accessed != null ? accessed : last.accessed(),
            modified != null ? modified : last.modified(),
            Instant.now(),
            last.links(),
            last.identity());
    return node;
  }

  private static int shown(int owner, int caller) {
    return owner == -1 ? caller : owner;
  }

  /** The JDK would turn a fraction of a second before 1970 into 1970 itself. */
  private static Instant time(long seconds, int nanoseconds) {
    long most = Instant.MAX.getEpochSecond();
    return Instant.ofEpochSecond(
        Math.max(-most, Math.min(most, seconds)), seconds < 0 ? 0 : nanoseconds);
  }
}
