package dev.strictpath.internal.ops;

import static java.nio.file.StandardCopyOption.ATOMIC_MOVE;
import static java.nio.file.StandardCopyOption.REPLACE_EXISTING;

import dev.strictpath.internal.io.Directory;
import dev.strictpath.internal.io.Pin;
import dev.strictpath.internal.io.TemporaryNames;
import dev.strictpath.internal.resolve.EntryKind;
import java.io.IOException;
import java.nio.file.AtomicMoveNotSupportedException;
import java.nio.file.CopyOption;
import java.nio.file.DirectoryNotEmptyException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Set;

/** Moves one entry as {@link Files#move} does. If it fails, both ends are as they were. */
public final class Move {
  private Move() {}

  /** Renames where it can, and else copies and deletes. A link is moved, not followed. */
  public static void move(Site from, Site to, Set<CopyOption> options) throws IOException {
    boolean atomic = options.contains(ATOMIC_MOVE);
    try (Directory directory = from.openParent();
        Pin source = directory.pin(from.name());
        Directory target = to.openParent()) {
      if (from.location().equals(to.location())) {
        return; // even if another thread has just deleted it
      }
      if (target.kind(to.name()) != EntryKind.MISSING) {
        if (Replace.isSameFile(from, source, to, target)) {
          return;
        }
        if (!atomic && !options.contains(REPLACE_EXISTING)) {
          throw new FileAlreadyExistsException(null);
        }
      }
      if (from.sharesFileSystemWith(to) && to.location().startsWith(from.location())) {
        throw new FileSystemException(null, null, "a directory cannot be moved into itself");
      }
      if (from.sharesHandlesWith(to) && rename(directory, from.name(), target, to.name(), atomic)) {
        return;
      }
      if (atomic) {
        throw new AtomicMoveNotSupportedException(
            null, null, "the target is on another file system, or under another quota");
      }
      if (source.kind() == EntryKind.DIRECTORY && !directory.isEmpty(from.name())) {
        throw new DirectoryNotEmptyException(null);
      }
      Path temporary = TemporaryNames.beside(to.name());
      new Copy(directory, from.name(), source, to).create(target, temporary, true, true);
      try (Undo undo = Undo.byDeleting(target, temporary)) {
        Replace.reversibly(
            target,
            temporary,
            target,
            to.name(),
            () -> {
              AtomicWrite.sync(target); // the copy is on disk before the original goes
              directory.delete(from.name());
            });
        undo.cancel();
      }
    }
  }

  /** Returns false if the two ends are on different mounts. */
  private static boolean rename(
      Directory directory, Path name, Directory target, Path newName, boolean atomic)
      throws IOException {
    try {
      if (atomic) {
        directory.rename(name, target, newName);
      } else {
        Replace.rename(directory, name, target, newName);
      }
      return true;
    } catch (AtomicMoveNotSupportedException e) {
      return false;
    }
  }
}
