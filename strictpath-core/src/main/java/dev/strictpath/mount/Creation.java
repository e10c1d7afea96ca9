package dev.strictpath.mount;

import dev.strictpath.internal.engine.Operand;
import dev.strictpath.internal.engine.Status;
import dev.strictpath.internal.formats.Modes;
import dev.strictpath.internal.ops.Permissions;
import dev.strictpath.internal.parse.Refusal;
import java.io.IOException;
import java.nio.file.Path;
import java.nio.file.attribute.FileAttribute;

/** Gives a new entry the mode that its program asked for, whatever the JVM's own umask is. */
record Creation(Nodes nodes, Notices notices) {
  FileAttribute<?>[] attributes(Operand entry, int mode) {
    return Permissions.atCreation(canChoose(entry) ? Modes.permissions(mode) : null);
  }

  /** Returns the node of an entry that has just been made with {@link #attributes}. */
  Node finish(Node directory, Path name, int mode) throws IOException {
    Node node = nodes.lookUp(directory, name);
    Operand entry = nodes.operand(node);
    int wanted = mode & 0777;
    if (!canChoose(entry)) {
      if ((node.stat.mode() & ~wanted) != 0 && nodes.names.platform().hasPermissions()) {
        notices.warn(
            "Under denyPermissionChanges, new entries in a mount get the usual permissions, though"
                + " a program has asked for fewer");
      }
    } else if ((wanted & ~node.stat.mode()) != 0) {
      try {
        Status.setPermissions(entry, Modes.permissions(wanted), false);
        nodes.refresh(node);
      } catch (IOException e) {
        // It has been made, with fewer permissions, and the program is shown those.
      }
    }
    return node;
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
