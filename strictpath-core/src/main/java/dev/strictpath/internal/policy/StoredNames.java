package dev.strictpath.internal.policy;

import dev.strictpath.internal.io.Directory;
import dev.strictpath.internal.io.Pin;
import dev.strictpath.internal.io.Tree;
import dev.strictpath.internal.resolve.Root;
import java.io.IOException;
import java.nio.file.NoSuchFileException;
import java.nio.file.NotDirectoryException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Gives rules the names that entries are stored under. On FAT, NTFS and SMB mounts, {@code .env}
 * also answers to a short name such as {@code ENV~1}, and only a listing tells whose that is.
 *
 * @param tree where to look
 */
record StoredNames(Tree tree) {
  /**
   * Eight characters that end in a tilde and a number, or Samba's hash, and three more. FAT drops
   * final dots and spaces.
   */
  private static final Pattern SHORT =
      Pattern.compile("(?=[^.]{2,8}(\\.|[. ]*$))([^.]*~\\d+|[^.]+~[^.]{1,2})(\\.[^.]{1,3})?[. ]*");

  /**
   * A quick first look at a name or a whole path, so that {@code notes.txt~} costs nothing. It
   * accepts all that {@link #SHORT} does.
   */
  static boolean mayBeShort(String text) {
    for (int tilde = -1; (tilde = text.indexOf('~', tilde + 1)) >= 0; ) {
      if (tilde + 1 < text.length()
          && (Character.isDigit(text.charAt(tilde + 1))
              || endsBase(text, tilde + 2)
              || endsBase(text, tilde + 3))) {
        return true;
      }
    }
    return false;
  }

  private static boolean endsBase(String text, int index) {
    return index >= text.length() || "./ ".indexOf(text.charAt(index)) >= 0;
  }

  /**
   * Returns {@code location} with each short name replaced, or refuses if that cannot be done.
   *
   * @param mustExist whether to fail at a short name that is free, which another entry could get
   *     before it is used
   */
  Path of(Path location, boolean mustExist) throws IOException {
    if (!location.getFileSystem().equals(tree.anchor().getFileSystem())
        || !location.startsWith(tree.anchor())) {
      return location;
    }
    Path here = tree.anchor();
    for (Path name : Root.namesBetween(here, location)) {
      here = here.resolve(in(here, name, mustExist));
    }
    return here;
  }

  /** As {@link #of}, for one name. */
  Path in(Path parent, Path name, boolean mustExist) throws IOException {
    String text = name.toString();
    if (!mayBeShort(text) || !SHORT.matcher(text).matches() || !tree.mayHaveShortNames(parent)) {
      return name;
    }
    try (Directory directory = tree.open(parent);
        Pin entry = directory.pin(name)) {
      return directory.names(name::equals).isEmpty()
          ? owner(directory, entry.attributes().fileKey())
          : name;
    } catch (NoSuchFileException | NotDirectoryException e) {
      if (mustExist) {
        throw e;
      }
      return name;
    }
  }

  /** Returns the one listed name of the file with this key. */
  private static Path owner(Directory directory, @Nullable Object key) throws IOException {
    List<Path> owners = new ArrayList<>();
    for (Path listed : key == null ? List.<Path>of() : directory.names(any -> true)) {
      try (Pin entry = directory.pin(listed)) {
        if (Objects.equals(key, entry.attributes().fileKey())) {
          owners.add(listed);
        }
      } catch (NoSuchFileException gone) {
        // So it is not the owner.
      }
    }
    if (owners.size() != 1) {
      throw Filter.denial();
    }
    return owners.get(0);
  }
}
