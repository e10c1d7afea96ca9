package dev.strictpath.internal.ops;

import static java.nio.file.StandardCopyOption.ATOMIC_MOVE;
import static java.nio.file.StandardCopyOption.REPLACE_EXISTING;

import dev.strictpath.internal.io.Directory;
import dev.strictpath.internal.io.IsDirectory;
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
import java.nio.file.NotDirectoryException;
import java.nio.file.Path;
import java.util.Objects;
import java.util.Set;

/** Moves one entry as {@link Files#move} does. If it fails, both ends are as they were. */
public final class Move {
  private Move() {}

  /** Renames where it can, and else copies and deletes. A link is moved, not followed. */
  public static void move(Site from, Site to, Set<CopyOption> options) throws IOException {
    move(from, to, options, () -> {});
  }

  /** As {@link #move} without options, in fewer steps where it is one plain rename. */
  public static void toFreeName(Site from, Site to) throws IOException {
    if (from.sharesHandlesWith(to) && !to.platform().isRemote()) {
      boolean beside = Objects.equals(from.location().getParent(), to.location().getParent());
      try (Directory target = to.openParent();
          Directory other = beside ? null : from.openParent()) {
        if (target.kind(to.name()) == EntryKind.MISSING
            && rename(other == null ? target : other, from.name(), target, to.name(), true)) {
          return;
        }
      }
    }
    move(from, to, Set.of());
  }

  /** Also runs {@code beforeCopying} once it is certain that a regular file will be copied. */
  public static void move(Site from, Site to, Set<CopyOption> options, Runnable beforeCopying)
      throws IOException {
    boolean atomic = options.contains(ATOMIC_MOVE);
    if (atomic && to.platform().isStore()) {
      throw new AtomicMoveNotSupportedException(null, null, "an object store has no rename");
    }
    try (Directory directory = from.openParent();
        Pin source = directory.pin(from.name());
        Directory target = to.openParentToCreate()) {
      // The same location needs no look, so it does not matter if another thread just deleted it.
      boolean same = from.isSame(to);
      if (same || target.kind(to.name()) != EntryKind.MISSING) {
        if (same || Replace.isSameFile(from, source, to, target)) {
          if (Objects.equals(from.location().getParent(), to.location().getParent())
              && CaseVariants.isRespelling(from.location(), to.name())) {
            CaseVariants.rename(directory, from.name(), to.name(), atomic);
          }
          return;
        }
        if (!atomic && !options.contains(REPLACE_EXISTING)) {
          throw new FileAlreadyExistsException(null);
        }
      }
      if (atomic && to.platform().isRemote() && target.kind(to.name()) != EntryKind.MISSING) {
        throw new AtomicMoveNotSupportedException(
            null, null, "this file system cannot replace in one step");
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
      if (source.kind() == EntryKind.FILE) {
        beforeCopying.run();
      }
      // A copy takes long, so a name that must be free is taken at once, and exclusively.
      boolean replaces = options.contains(REPLACE_EXISTING);
      Path copy = replaces ? TemporaryNames.beside(to.name()) : to.name();
      new Copy(directory, from.name(), source, to).create(target, copy, true, true);
      IoRunnable finish =
          () -> {
            AtomicWrite.sync(target); // the copy is on disk before the original goes
            DosFlags.delete(directory, from.name());
          };
      try (Undo undo = Undo.byDeleting(target, copy)) {
        if (replaces) {
          Replace.reversibly(target, copy, target, to.name(), finish);
        } else {
          finish.run();
        }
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
    } catch (FileSystemException e) {
      throw atomic && e.getClass() == FileSystemException.class
          ? explain(e, directory.kind(name), target, newName)
          : e;
    }
  }

  /** The JDK gives only the C library's text for a rename that its target is in the way of. */
  private static IOException explain(
      FileSystemException e, EntryKind moved, Directory target, Path name) throws IOException {
    EntryKind old = target.kind(name);
    if (moved != EntryKind.DIRECTORY) {
      return old == EntryKind.DIRECTORY ? new IsDirectory() : e;
    }
    return switch (old) {
      case MISSING -> e;
      case DIRECTORY -> target.isEmpty(name) ? e : new DirectoryNotEmptyException(null);
      default -> new NotDirectoryException(null);
    };
  }
}
