package dev.strictpath.mount;

import static java.nio.file.StandardCopyOption.ATOMIC_MOVE;
import static java.nio.file.StandardCopyOption.REPLACE_EXISTING;

import dev.strictpath.PathRejectedException;
import dev.strictpath.internal.engine.ContainedLinks;
import dev.strictpath.internal.engine.Contents;
import dev.strictpath.internal.engine.Linking;
import dev.strictpath.internal.engine.Operand;
import dev.strictpath.internal.engine.Structure;
import dev.strictpath.internal.parse.Platform;
import dev.strictpath.internal.resolve.EntryKind;
import dev.strictpath.internal.resolve.Place;
import dev.strictpath.internal.sys.Linux;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.CopyOption;
import java.nio.file.Path;

/** Makes, removes and moves names. */
record Directories(
    Nodes nodes, Access access, SymbolicLinks links, Climbs climbs, Notices notices) {
  private static final int RENAME_NOREPLACE = 1;

  Node make(Node directory, Path name, int mode) throws IOException {
    Operand made = nodes.newOperand(directory, name);
    Structure.createDirectory(made, access.forNew(made, mode, EntryKind.DIRECTORY));
    return access.finish(directory, name, mode);
  }

  void remove(Node directory, Path name, boolean isDirectory) throws IOException {
    Structure.delete(nodes.operand(directory, name), isDirectory);
    nodes.removed(directory, name);
  }

  Node link(Node existing, Node directory, Path name) throws IOException {
    if (!nodes.refresh(existing)) {
      throw Errno.stale();
    }
    Operand made = nodes.newOperand(directory, name);
    Operand file = new Operand(nodes.scope, Place.unfollowed(nodes.operand(existing).location()));
    try {
      if (existing.kind != EntryKind.LINK) {
        Linking.createHard(made, nodes.operand(existing));
      } else if (links.areContained()) {
        ContainedLinks.createHard(made, file);
      } else {
        Linking.createHard(made, file);
      }
    } catch (PathRejectedException e) {
      if (e.kind() != PathRejectedException.Kind.QUOTA) {
        throw links.explained(e);
      }
      // As on a file system without hard links, where programs know to copy or rename instead.
      notices.warn(
          "A hard link cannot be made under a quota. Git and many programs do without; tar does not");
      throw new Errno(Linux.EPERM);
    }
    return nodes.lookUp(directory, name);
  }

  void rename(Node from, Path name, Node to, Path newName, int flags) throws IOException {
    Node node = from.children.get(name);
    Platform platform = nodes.names.platform();
    if ((flags & ~RENAME_NOREPLACE) != 0) {
      throw new Errno(Linux.EINVAL);
    } else if (node == null) {
      throw Errno.stale();
    }
    boolean carriesLinks = node.kind == EntryKind.DIRECTORY && !from.equals(to);
    if ((carriesLinks && !Climbs.mayMove(node, to))
        || (node.kind == EntryKind.DIRECTORY && !platform.renamesTrees())) {
      throw new Errno(Errno.EXDEV); // at which mv copies
    }
    CopyOption[] options =
        flags == RENAME_NOREPLACE
            ? new CopyOption[0]
            : new CopyOption[] {
              platform.isRemote() || platform.isZip() ? REPLACE_EXISTING : ATOMIC_MOVE
            };
    Operand source = nodes.operand(from, name);
    Operand target = nodes.newOperand(to, newName);
    try {
      if (links.areContained()) {
        ContainedLinks.move(source, target, options);
      } else {
        Structure.move(source, target, options);
      }
    } catch (PathRejectedException e) {
      throw links.explained(e);
    }
    nodes.removed(to, newName);
    nodes.detach(from, name);
    // The kernel may be about to follow a link from its old directory, so there it is a new node.
    if (node.kind != EntryKind.LINK || from.equals(to) || !links.areContained()) {
      nodes.attach(to, newName, node);
    }
    if (carriesLinks) {
      climbs.moved(node, to);
    }
  }

  void force(Node directory) throws IOException {
    if (nodes.scope.isOnHost() && !directory.deleted) {
      try (FileChannel channel = Contents.openFileOrDirectory(nodes.operand(directory), false)) {
        channel.force(true);
      }
    }
  }
}
