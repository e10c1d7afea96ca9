package dev.strictpath.internal.ops;

import static java.util.Objects.requireNonNull;

import dev.strictpath.internal.io.Directory;
import dev.strictpath.internal.io.OpenMode;
import dev.strictpath.internal.io.TemporaryNames;
import dev.strictpath.internal.io.Tree;
import dev.strictpath.internal.parse.Platform;
import dev.strictpath.internal.resolve.EntryKind;
import java.io.IOException;
import java.nio.channels.SeekableByteChannel;
import java.nio.file.AccessDeniedException;
import java.nio.file.AtomicMoveNotSupportedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Path;
import java.text.Normalizer;
import java.util.Locale;

/**
 * One entry under two spellings, on a file system that ignores letter case or Unicode form. File
 * keys cannot always tell: some FUSE mounts number each spelling afresh.
 */
public final class CaseVariants {
  private CaseVariants() {}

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
    composed(name)
        .codePoints()
        .forEach(c -> folded.appendCodePoint(Character.toLowerCase(Character.toUpperCase(c))));
    return folded.toString();
  }

  /** Tells whether two sites of one file system, which both exist, are spellings of one entry. */
  public static boolean isSameEntry(Site one, Site other) throws IOException {
    return one.isSame(other)
        || (!one.platform().hasExactNames()
            && fold(one.location().toString()).equals(fold(other.location().toString()))
            && !isListedApart(one, other.location())
            && findsProbe(one, other));
  }

  /** Tells whether a listing on the way shows both spellings. That it does not proves nothing. */
  private static boolean isListedApart(Site one, Path other) throws IOException {
    Tree tree = one.tree();
    for (Path here = one.location(), there = other;
        !here.equals(tree.anchor());
        here = requireNonNull(here.getParent()), there = requireNonNull(there.getParent())) {
      Path name = requireNonNull(here.getFileName());
      if (isRespelling(there, name)) {
        try (Directory directory = new Site(tree, here).openParent()) {
          if (listsBoth(directory, name, requireNonNull(there.getFileName()))) {
            return true;
          }
        } catch (AccessDeniedException unlistable) {
          // The probe will tell.
        }
      }
    }
    return false;
  }

  /**
   * Makes a file beside {@code other}, and looks for it beside {@code one} under a name that
   * differs as their names do. Nobody else changes that file, and it needs no listing above a root.
   */
  @SuppressWarnings("try")
  private static boolean findsProbe(Site one, Site other) throws IOException {
    String name = one.name().toString();
    String otherName = other.name().toString();
    String made = TemporaryNames.beside(other.name()).toString();
    String asked =
        composed(name).equals(composed(otherName)) ? made : made.toUpperCase(Locale.ROOT);
    if (!name.equalsIgnoreCase(otherName)) {
      made += "\u00e9";
      asked += "e\u0301";
    }
    Path probe = other.name().resolveSibling(made);
    try (Directory first = one.openParent();
        Directory second = other.openParent()) {
      SeekableByteChannel created = second.createFile(probe, OpenMode.writing(0, other.name()));
      try (Undo remove = Undo.byDeleting(second, probe)) {
        created.close();
        return first.kind(probe.resolveSibling(asked)) != EntryKind.MISSING;
      }
    }
  }

  /** Gives an entry a name that already leads to it. Many systems do nothing in one step. */
  static void rename(Directory directory, Path name, Path newName, boolean atomic)
      throws IOException {
    if (listsBoth(directory, name, newName)) {
      return; // they are two hard links
    }
    if (atomic || !Platform.of(name).isRemote()) { // whose rename may delete the target first
      directory.rename(name, directory, newName);
      if (!directory.names(listed -> isExactly(listed, newName)).isEmpty()) {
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

  private static boolean listsBoth(Directory directory, Path name, Path other) throws IOException {
    return directory.names(listed -> isExactly(listed, name) || isExactly(listed, other)).size()
        > 1;
  }

  /** A provider's own comparison may ignore case. */
  private static boolean isExactly(Path name, Path other) {
    return name.toString().equals(other.toString());
  }

  private static String composed(String name) {
    return Normalizer.normalize(name, Normalizer.Form.NFC);
  }
}
