package dev.strictpath.internal.ops;

import static java.nio.file.StandardCopyOption.ATOMIC_MOVE;
import static java.nio.file.StandardCopyOption.REPLACE_EXISTING;

import dev.strictpath.PathRejectedException.Kind;
import dev.strictpath.internal.parse.Refusal;
import dev.strictpath.internal.resolve.EntryKind;
import dev.strictpath.internal.resolve.Place;
import dev.strictpath.internal.resolve.Place.Ending;
import java.io.IOException;
import java.nio.file.CopyOption;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.NoSuchFileException;
import java.util.Set;

/** Keeps a path that ends in a slash or a dot from being anything but a directory. */
public final class TrailingSlashes {
  private TrailingSlashes() {}

  /** Refuses a file that has taken the name of {@code place}, which leads to {@code site}. */
  public static void checkUse(Place place, Site site) throws IOException {
    if (place.ending() != Ending.NAME) {
      EntryKind kind = Attributes.kind(site, true);
      if (kind == EntryKind.FILE || kind == EntryKind.SPECIAL) {
        throw onlyDirectory();
      }
    }
  }

  /** Refuses to write content to {@code place}, which leads to {@code site}. */
  public static void checkWriting(Place place, Site site) throws IOException {
    if (place.ending() != Ending.NAME) {
      if (Attributes.kind(site, false) == EntryKind.DIRECTORY) {
        Open.requireRegularFile(EntryKind.DIRECTORY);
      }
      throw onlyDirectory();
    }
  }

  /** Refuses to create a file or link as {@code entry}, the entry of {@code place}. */
  public static void checkCreation(Place place, Site entry) throws IOException {
    if (place.namesDirectory()) {
      throw Attributes.kind(entry, true) == EntryKind.MISSING
          ? onlyDirectory()
          : new FileAlreadyExistsException(null);
    }
  }

  /** Refuses to delete, move or replace an entry that is not what {@code place} names. */
  public static void checkRemoval(Place place, Site entry) throws IOException {
    if (place.ending() == Ending.PAST_LINK) {
      throw new NotDirectory(null, "it is a link; leave out the final slash or dot to handle it");
    }
    if (place.namesDirectory() && place.entry().equals(place.location())) {
      EntryKind kind = Attributes.kind(entry, false);
      if (kind != EntryKind.DIRECTORY && kind != EntryKind.MISSING) {
        throw onlyDirectory();
      }
      if (place.ending() == Ending.DOTS) {
        throw kind == EntryKind.MISSING ? new NoSuchFileException(null) : noEntry();
      }
    }
  }

  /** Refuses to copy or move anything but a directory to {@code entry}, that of {@code place}. */
  public static void checkArrival(Place place, Site source, Site entry, Set<CopyOption> options)
      throws IOException {
    boolean replaces = options.contains(REPLACE_EXISTING) || options.contains(ATOMIC_MOVE);
    if (!place.namesDirectory()
        || (!replaces && Attributes.kind(entry, true) != EntryKind.MISSING)) {
      return; // a name that is taken is refused as such
    }
    EntryKind kind = Attributes.kind(source, true);
    if (place.ending() != Ending.PAST_LINK
        && kind != EntryKind.DIRECTORY
        && kind != EntryKind.MISSING) {
      throw onlyDirectory();
    }
    if (place.ending() == Ending.DOTS) {
      throw noEntry();
    }
    checkRemoval(place, entry);
  }

  private static Refusal noEntry() {
    return new Refusal(
        Kind.INVALID_NAME,
        "a path whose last name is \".\" or \"..\" cannot be deleted, moved or replaced");
  }

  private static NotDirectory onlyDirectory() {
    return new NotDirectory(
        null, "the path ends in a slash or a dot, so it can only be a directory");
  }
}
