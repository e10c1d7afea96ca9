package dev.strictpath.mount;

import dev.strictpath.Enforcement;
import dev.strictpath.PathRejectedException;
import dev.strictpath.internal.engine.Operand;
import dev.strictpath.internal.engine.Status;
import dev.strictpath.internal.formats.Modes;
import dev.strictpath.internal.ops.Permissions;
import dev.strictpath.internal.parse.Refusal;
import dev.strictpath.internal.resolve.EntryKind;
import dev.strictpath.internal.sys.Linux;
import java.io.IOException;
import java.nio.file.Path;
import java.nio.file.attribute.FileAttribute;

/**
 * Gives entries the modes that programs ask for, whatever the JVM's own umask is. Of the bits above
 * the nine, only a directory's can be had, and only on the host.
 */
record Access(Nodes nodes, Notices notices) {
  private static final int SPECIAL = 07000;

  /** Returns what to create {@code entry} with. */
  FileAttribute<?>[] forNew(Operand entry, int mode, EntryKind kind) throws Errno {
    if ((mode & SPECIAL) != 0
        && !(kind == EntryKind.DIRECTORY && keepsBits() && canChoose(entry))) {
      throw noSpecialBits();
    }
    return Permissions.atCreation(canChoose(entry) ? Modes.permissions(mode) : null);
  }

  /** Returns the node of an entry that has just been made with {@link #forNew}. */
  Node finish(Node directory, Path name, int mode) throws IOException {
    Node node = nodes.lookUp(directory, name);
    int has = node.stat.mode();
    if (!canChoose(nodes.operand(node))) {
      if ((has & ~mode & 0777) != 0 && nodes.names.platform().hasPermissions()) {
        notices.warn(
            "Under denyPermissionChanges, new entries in a mount get the usual permissions, though"
                + " a program has asked for fewer");
      }
    } else if ((mode & 07777 & ~has) != 0) {
      try {
        set(node, (mode & 07777) | (shown(node) & SPECIAL)); // it can inherit set-group-ID
        nodes.refresh(node);
      } catch (IOException e) {
        notices.warn("A new entry in a mount has fewer permissions than its program asked for");
      }
    }
    return node;
  }

  void set(Node node, int mode) throws IOException {
    Operand entry = nodes.operand(node);
    if (!nodes.names.platform().hasPermissions()) {
      nodes.requireWritable(node);
      notices.warn("The root of a mount has no permissions, so chmod there does nothing");
      return;
    }
    try {
      if ((mode & SPECIAL) != 0 && node.kind == EntryKind.DIRECTORY && keepsBits()) {
        Status.setDirectoryMode(entry, mode);
      } else if ((mode & SPECIAL & ~shown(node)) != 0) {
        throw noSpecialBits();
      } else if ((mode & SPECIAL) == 0 || mode != shown(node)) {
        Status.setPermissions(entry, Modes.permissions(mode), false);
        if ((mode & SPECIAL) != 0) {
          notices.warn("In a draft, chmod takes a directory's set-group-ID and sticky bits away");
        }
      }
    } catch (PathRejectedException e) {
      // Git and many editors give a new file the mode that it has already.
      if (e.kind() != PathRejectedException.Kind.DENIED || mode != shown(node)) {
        throw e;
      }
    }
  }

  static int shown(Node node) {
    return switch (node.kind) {
      case DIRECTORY -> node.stat.mode();
      case LINK -> 0777;
      default -> node.stat.mode() & 0777;
    };
  }

  private boolean keepsBits() {
    return !nodes.scope.isDraft() && nodes.scope.enforcement() == Enforcement.KERNEL;
  }

  private Errno noSpecialBits() {
    notices.warn("A mount cannot give a set-ID or sticky bit to a file, or to anything in a draft");
    return new Errno(Linux.EPERM);
  }

  private boolean canChoose(Operand entry) {
    try {
      nodes.scope.admission().requirePermissionChanges(entry.location());
      return nodes.names.platform().hasPermissions();
    } catch (Refusal e) {
      return false;
    }
  }
}
