package dev.strictpath.internal.ops;

import dev.strictpath.PathRejectedException.Kind;
import dev.strictpath.internal.io.Directory;
import dev.strictpath.internal.io.Pin;
import dev.strictpath.internal.io.TemporaryNames;
import dev.strictpath.internal.parse.Refusal;
import dev.strictpath.internal.resolve.EntryKind;
import java.io.IOException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;

/**
 * Puts an entry where another may be. The JDK deletes the old one first; this keeps a file to the
 * end, and makes a directory again.
 */
final class Replace {
  private Replace() {}

  /** Renames over a file, a link or an empty directory, in one step where the system has one. */
  static void rename(Directory from, Path name, Directory to, Path newName) throws IOException {
    if (from.kind(name) != EntryKind.DIRECTORY && to.kind(newName) != EntryKind.DIRECTORY) {
      from.rename(name, to, newName);
    } else {
      reversibly(from, name, to, newName, () -> {});
    }
  }

  /** Renames and then runs {@code then}. If either fails, both entries get their old names back. */
  static void reversibly(Directory from, Path name, Directory to, Path newName, IoRunnable then)
      throws IOException {
    EntryKind old = to.kind(newName);
    if (old == EntryKind.MISSING) {
      renameThen(from, name, to, newName, then);
      return;
    }
    if (old == EntryKind.DIRECTORY) {
      // Under another name it could take along what someone is just writing into it.
      overDirectory(to, newName, () -> renameThen(from, name, to, newName, then));
      return;
    }
    Path aside = TemporaryNames.beside(newName);
    to.rename(newName, to, aside);
    try (Undo back = new Undo(aside, () -> to.rename(aside, to, newName))) {
      if (to.kind(aside) == EntryKind.DIRECTORY) {
        throw new Refusal(Kind.CHANGED, "the target has become a directory");
      }
      renameThen(from, name, to, newName, then);
      back.cancel();
    }
    Undo.byDeleting(to, aside).close(); // the move has happened, so this cannot fail it
  }

  /**
   * Deletes an empty directory and runs {@code step}. If that fails, it makes the directory again.
   */
  private static void overDirectory(Directory parent, Path name, IoRunnable step)
      throws IOException {
    BasicFileAttributes old;
    try (Pin directory = parent.pin(name)) {
      old = directory.attributes();
    }
    parent.delete(name);
    IoRunnable remake =
        () -> {
          if (parent.kind(name) == EntryKind.MISSING) { // or another caller has taken the name
            parent.createDirectory(name);
            Attributes.inherit(parent, name, Attributes.identify(parent, name), old);
          }
        };
    try (Undo undo = new Undo(name, remake)) {
      step.run();
      undo.cancel();
    }
  }

  /** Tells whether both sites hold one file, under the same name or two. */
  static boolean isSameFile(Site from, Pin source, Site to, Directory target) throws IOException {
    if (!from.sharesFileSystemWith(to)) {
      return false;
    }
    try (Pin existing = target.pin(to.name())) {
      Object key = source.attributes().fileKey();
      return from.location().equals(to.location())
          || (key != null
              ? key.equals(existing.attributes().fileKey())
              : source.kind() == EntryKind.FILE
                  && existing.kind() == EntryKind.FILE
                  && from.tree().isSameFile(from.location(), to.location()))
          || CaseVariants.isSameEntry(from, to);
    } catch (NoSuchFileException e) {
      return false;
    }
  }

  private static void renameThen(
      Directory from, Path name, Directory to, Path newName, IoRunnable then) throws IOException {
    from.rename(name, to, newName);
    try (Undo back = new Undo(newName, () -> to.rename(newName, from, name))) {
      then.run();
      back.cancel();
    }
  }
}
