package dev.strictpath.internal.ops;

import static java.util.Objects.requireNonNull;

import dev.strictpath.internal.io.Directory;
import dev.strictpath.internal.io.OpenMode;
import dev.strictpath.internal.io.TemporaryNames;
import dev.strictpath.internal.parse.Platform;
import dev.strictpath.internal.resolve.EntryKind;
import java.io.IOException;
import java.nio.channels.SeekableByteChannel;
import java.nio.file.AtomicMoveNotSupportedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Path;
import java.text.Normalizer;

/**
 * One entry under two spellings, on a file system that ignores letter case or Unicode form. File
 * keys cannot always tell: some FUSE mounts number each spelling afresh.
 */
public final class Respelling {
  private Respelling() {}

  /**
   * Tells whether {@code name} is the last name of {@code entry} in another case or Unicode form.
   */
  public static boolean isRespelling(Path entry, Path name) {
    String old = String.valueOf(entry.getFileName());
    return !old.equals(name.toString()) && fold(old).equals(fold(name.toString()));
  }

  /** Returns what all the spellings of {@code name} have in common. */
  public static String fold(String name) {
    StringBuilder folded = new StringBuilder();
    Normalizer.normalize(name, Normalizer.Form.NFC)
        .codePoints()
        .forEach(c -> folded.appendCodePoint(Character.toLowerCase(Character.toUpperCase(c))));
    return folded.toString();
  }

  /** Tells whether two names, which both exist in {@code directory}, are spellings of one entry. */
  public static boolean isSameEntry(Directory directory, Path name, Path other) throws IOException {
    return name.equals(other)
        || (isRespelling(name, other)
            && !(isListed(directory, name) && isListed(directory, other)));
  }

  /** Tells whether two sites of one file system, which both exist, are spellings of one entry. */
  public static boolean isSameEntry(Site one, Site other) throws IOException {
    if (one.platform().isStore()
        || !fold(one.location().toString()).equals(fold(other.location().toString()))) {
      return false;
    }
    try (Directory first = one.openParent()) {
      return isSameEntry(first, one.name(), other.name())
          && (requireNonNull(one.location().getParent()).equals(other.location().getParent())
              || isParentOf(first, other));
    }
  }

  /** Looks for a new file, since the spellings may differ above a root, where nothing is listed. */
  @SuppressWarnings("try")
  private static boolean isParentOf(Directory directory, Site entry) throws IOException {
    Path probe = TemporaryNames.beside(entry.name());
    try (Directory parent = entry.openParent()) {
      SeekableByteChannel created = parent.createFile(probe, OpenMode.writing(0, entry.name()));
      try (Undo remove = Undo.byDeleting(parent, probe)) {
        created.close();
        return directory.kind(probe) != EntryKind.MISSING;
      }
    }
  }

  /** Gives an entry a name that already leads to it. Many systems do nothing in one step. */
  static void rename(Directory directory, Path name, Path newName, boolean atomic)
      throws IOException {
    if (!isSameEntry(directory, name, newName)) {
      return; // they are two hard links
    }
    if (atomic || !Platform.of(name).isRemote()) { // whose rename may delete the target first
      directory.rename(name, directory, newName);
      if (isListed(directory, newName)) {
        return;
      }
    }
    if (atomic) {
      throw new AtomicMoveNotSupportedException(
          null, null, "this file system cannot change only the case of a name in one step");
    }
    Path aside = TemporaryNames.beside(name);
    directory.rename(name, directory, aside);
    try (Undo back = new Undo(aside, () -> directory.rename(aside, directory, name))) {
      if (directory.kind(newName) != EntryKind.MISSING) {
        throw new FileAlreadyExistsException(null);
      }
      directory.rename(aside, directory, newName);
      back.cancel();
    }
  }

  private static boolean isListed(Directory directory, Path name) throws IOException {
    return !directory.names(listed -> listed.toString().equals(name.toString())).isEmpty();
  }
}
