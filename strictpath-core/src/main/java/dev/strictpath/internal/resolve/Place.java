package dev.strictpath.internal.resolve;

import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/**
 * The result of resolving. Both paths are absolute, and all but their last names were free of
 * links.
 *
 * @param location where the path led
 * @param entry what the input's last name named: a link if it was one, else {@code location}
 * @param followed false if {@code location} is itself an entry that may be a link, to be followed
 *     on each use
 * @param ending what the end of the path allows it to be
 * @param asked the last name as the input had it, if the entry is stored in another spelling
 */
public record Place(
    Path location, Path entry, boolean followed, Ending ending, @Nullable Path asked) {
  /** Makes one whose last name is stored as it was asked for. */
  public Place(Path location, Path entry, boolean followed, Ending ending) {
    this(location, entry, followed, ending, null);
  }

  /** A path that ends in a slash, {@code .} or {@code ..} can only ever be a directory. */
  public enum Ending {
    /** It can be anything. */
    NAME,
    /** Its last name is a link whose own target can only be a directory. */
    LINK_TO_DIRECTORY,
    /** It can only be a directory. If its last name is a link, that link is still its entry. */
    DIRECTORY,
    /** As {@link #DIRECTORY}, and its last name is {@code .} or {@code ..}, which is no entry. */
    DOTS,
    /** It is the directory that a link leads to, and the link is out of its reach. */
    PAST_LINK
  }

  /** Returns a location whose last name was not a link. */
  public static Place at(Path location) {
    return new Place(location, location, true, Ending.NAME);
  }

  /** Returns an entry whose last name has not been followed. */
  public static Place unfollowed(Path entry) {
    return new Place(entry, entry, false, Ending.NAME);
  }

  /** Returns a location that can only be a directory, and whose last name was not a link. */
  public static Place directory(Path location) {
    return new Place(location, location, true, Ending.DIRECTORY);
  }

  /** Returns this place as reached by the last name {@code name}. */
  Place askedAs(Path name) {
    String text = name.toString();
    return text.equals("..") || text.equals(String.valueOf(entry.getFileName()))
        ? this
        : new Place(location, entry, followed, ending, name);
  }

  /** Returns this place as reached by input whose last name is {@code .} or {@code ..}. */
  public Place byDots() {
    return ending == Ending.PAST_LINK ? this : new Place(location, entry, followed, Ending.DOTS);
  }

  /** Tells whether the input itself said that this is a directory. */
  public boolean namesDirectory() {
    return ending == Ending.DIRECTORY || ending == Ending.DOTS || ending == Ending.PAST_LINK;
  }

  /** Returns what is looked at when links are not followed. */
  public Path inspected() {
    return ending == Ending.PAST_LINK ? location : entry;
  }
}
