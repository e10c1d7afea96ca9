package dev.strictpath.internal.resolve;

import static java.util.Objects.requireNonNull;

import dev.strictpath.PathRejectedException.Kind;
import dev.strictpath.internal.parse.Input;
import dev.strictpath.internal.parse.Platform;
import dev.strictpath.internal.parse.RawNames;
import dev.strictpath.internal.parse.Refusal;
import dev.strictpath.internal.resolve.Place.Ending;
import java.io.IOException;
import java.nio.file.NotDirectoryException;
import java.nio.file.NotLinkException;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Walks names left to right as the kernel does, for paths that may not exist.
 *
 * <p>Invariant: {@code names} leads from the anchor to a place at or below the root, and none of
 * them was a link when it was looked at. It holds because a link is replaced by its target instead
 * of being pushed, and {@code ..} never pops a name of the root. The cursor stands in the deepest
 * directory on that way, so nothing outside the root is ever looked at.
 */
public final class Resolver {
  private static final int MAX_LINKS = 40;

  private final View view;
  private final Cursor cursor;
  private final Platform platform;
  private final List<Path> names = new ArrayList<>();
  private Root root;
  private int length;
  private int links;

  /** How many of the last names do not exist; one more than all of them if the anchor is gone. */
  private int missing;

  /** Whether the last name exists and is not a directory. */
  private boolean onFile;

  /** Whether the last step was {@code .} or {@code ..}, which only a directory has. */
  private boolean onDots;

  /** Prepares one resolution. The caller closes the cursor. */
  public Resolver(Root root, View view, Cursor cursor) {
    this.root = root;
    this.view = view;
    this.cursor = cursor;
    platform = root.platform();
  }

  /** Resolves an absolute path with no root to stay in. */
  public static Path unconfined(Path path, Cursor cursor) throws IOException {
    Resolver resolver = new Resolver(topOf(path), View.UNCONFINED, cursor);
    resolver.standAt(resolver.root.location());
    return resolver.walk(RawNames.split(path), true).location();
  }

  /** Resolves input from {@code base}, a location that was resolved under this root. */
  public Place resolve(Path base, Input input, boolean followLast) throws IOException {
    List<Path> path = input.names(platform);
    if (input.isAbsolute() && view == View.STRICT) {
      path = root.strip(input.prefix(), path);
      if (path == null) {
        throw new Refusal(Kind.ESCAPE, "the absolute path does not start with the root");
      }
    }
    standAt(input.isAbsolute() ? root.location() : base);
    Place place =
        input.directory() ? walkToDirectory(path, input, followLast) : walk(path, followLast);
    return path.isEmpty() ? place : place.askedAs(path.get(path.size() - 1));
  }

  private Place walkToDirectory(List<Path> path, Input input, boolean followLast)
      throws IOException {
    Place place = walk(path, true); // a slash makes the kernel follow a link too
    requireDirectory();
    boolean past = !place.entry().equals(place.location()) && (input.dot() || !followLast);
    return new Place(
        place.location(), place.entry(), true, past ? Ending.PAST_LINK : Ending.DIRECTORY);
  }

  /** Follows {@code entry}, a location below the root, if its last name is a link. */
  public Place follow(Path entry) throws IOException {
    standAt(requireNonNull(entry.getParent()));
    return walk(List.of(requireNonNull(entry.getFileName())), true);
  }

  private Place walk(List<Path> path, boolean followLast) throws IOException {
    for (int i = 0; i < path.size(); i++) {
      Path link = step(path.get(i));
      if (link != null && i < path.size() - 1) {
        followLink(link);
      } else if (link != null) {
        Path entry = location().resolve(link);
        if (!followLast) {
          return Place.unfollowed(entry);
        }
        followLink(link);
        return new Place(location(), entry, true, onDots ? Ending.LINK_TO_DIRECTORY : Ending.NAME);
      }
    }
    if (onDots && !path.isEmpty()) {
      return Place.directory(location());
    }
    return followLast ? Place.at(location()) : Place.unfollowed(location());
  }

  private void followLink(Path link) throws IOException {
    Deque<Path> pending = new ArrayDeque<>();
    expand(link, pending);
    while (!pending.isEmpty()) {
      Path next = step(pending.pop());
      if (next != null) {
        expand(next, pending);
      }
    }
  }

  /** Takes one name. Returns it, without moving, if it is a link. */
  private @Nullable Path step(Path name) throws IOException {
    requireDirectory();
    onDots = true;
    switch (name.toString()) {
      case "." -> {}
      case ".." -> climb();
      default -> {
        onDots = false;
        return descend(name);
      }
    }
    return null;
  }

  private @Nullable Path descend(Path name) throws IOException {
    int nameLength = platform.length(name);
    platform.checkPathLength(length + 1 + nameLength);
    Cursor.Step step = null;
    try {
      step = missing > 0 ? new Cursor.Step(EntryKind.MISSING, name) : cursor.step(name);
    } finally {
      if (step == null || step.kind() == EntryKind.MISSING) { // some mounts do hold longer names
        platform.checkNameLength(nameLength);
      }
    }
    switch (step.kind()) {
      case LINK -> {
        return step.name();
      }
      case MISSING -> missing++;
      case FILE, SPECIAL -> onFile = true;
      case DIRECTORY -> {}
    }
    names.add(step.name());
    length += 1 + (step.name().equals(name) ? nameLength : platform.length(step.name()));
    return null;
  }

  private void climb() throws IOException {
    if (names.size() == root.location().getNameCount() - root.anchor().getNameCount()) {
      if (view == View.STRICT) {
        throw new Refusal(
            Kind.ESCAPE,
            links == 0 ? "\"..\" leads outside the root" : "a link leads outside the root");
      }
      return;
    }
    length -= 1 + platform.length(names.remove(names.size() - 1));
    if (missing > 0) {
      missing--;
    } else {
      cursor.leave();
    }
  }

  /** Puts the target of {@code link} in front of the names still to walk. */
  private void expand(Path link, Deque<Path> pending) throws IOException {
    if (++links > MAX_LINKS) {
      throw new Refusal(Kind.LINK_LOOP, "more than " + MAX_LINKS + " links on the way");
    }
    Path target;
    try {
      target = cursor.readLink(link);
    } catch (NotLinkException e) {
      throw new Refusal(Kind.CHANGED, "a link was replaced while it was being read");
    }
    List<Path> path = RawNames.split(target);
    if (target.getRoot() != null) {
      path = restart(target, path);
    }
    if (target.toString().endsWith("/")) {
      pending.push(platform.path(".")); // only a directory may end in a slash
    }
    for (int i = path.size() - 1; i >= 0; i--) {
      pending.push(path.get(i));
    }
  }

  /** Goes to where an absolute link target starts, and returns the names to walk from there. */
  private List<Path> restart(Path target, List<Path> path) throws IOException {
    if (view == View.UNCONFINED) {
      root = topOf(root.location().resolve(target));
    }
    List<Path> rest = root.strip(target.getRoot(), path);
    if (rest == null && view == View.STRICT) {
      throw new Refusal(Kind.ESCAPE, "a link leads outside the root");
    }
    standAt(root.location());
    return rest == null ? path : rest;
  }

  /** Goes to a location that had no link on it, and refuses if it has one now. */
  private void standAt(Path location) throws IOException {
    EntryKind anchor = cursor.start(root.anchor());
    if (anchor == EntryKind.LINK) {
      throw Refusal.linkAppeared();
    }
    names.clear();
    length = root.anchor().getNameCount() == 0 ? 0 : platform.length(root.anchor());
    missing = anchor == EntryKind.MISSING ? 1 : 0;
    onFile = anchor == EntryKind.FILE || anchor == EntryKind.SPECIAL;
    for (Path name : Root.namesBetween(root.anchor(), location)) {
      if (step(name) != null) {
        throw Refusal.linkAppeared();
      }
    }
  }

  private void requireDirectory() throws NotDirectoryException {
    if (onFile) {
      throw new NotDirectoryException(location().toString());
    }
  }

  private Path location() {
    // From the root as it was resolved, even if its names are stored in another case by now.
    Path location = root.location();
    int depth = location.getNameCount() - root.anchor().getNameCount();
    for (int i = depth; i < names.size(); i++) {
      location = location.resolve(names.get(i));
    }
    return location;
  }

  private static Root topOf(Path path) {
    Path top = requireNonNull(path.getRoot());
    return new Root(Platform.of(top), top, top, top);
  }
}
