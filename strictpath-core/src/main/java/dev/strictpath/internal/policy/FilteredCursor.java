package dev.strictpath.internal.policy;

import dev.strictpath.internal.resolve.Cursor;
import dev.strictpath.internal.resolve.EntryKind;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.function.Predicate;

/** Stops the resolver at a hidden name, so that no link or {@code ..} passes through one. */
final class FilteredCursor implements Cursor {
  private record Level(Path location, Filter filter) {}

  private final Cursor cursor;
  private final Filter atAnchor;
  private final Predicate<Path> isVolume;
  private final StoredNames names;
  private final Deque<Level> trail = new ArrayDeque<>();

  /** Takes over {@code cursor}, which must only ever start at the anchor. */
  FilteredCursor(Cursor cursor, Filter atAnchor, Predicate<Path> isVolume, StoredNames names) {
    this.names = names;
    this.isVolume = isVolume;
    this.cursor = cursor;
    this.atAnchor = atAnchor;
  }

  @Override
  public EntryKind start(Path directory) throws IOException {
    trail.clear();
    trail.push(new Level(directory, atAnchor));
    return cursor.start(directory);
  }

  @Override
  public Step step(Path name) throws IOException {
    Step step = cursor.step(name);
    Level here = trail.element();
    Path stored =
        step.kind() == EntryKind.MISSING ? name : names.in(here.location(), step.name(), false);
    Filter filter = here.filter().child(stored, () -> isVolume.test(here.location()));
    // A link may be the way to something allowed; where it leads is checked next.
    Filter.Access access =
        filter.access() == Filter.Access.THROUGH ? Filter.Access.PASSAGE : filter.access();
    if (!access.permits(step.kind() == EntryKind.LINK ? EntryKind.DIRECTORY : step.kind())) {
      throw Filter.denial();
    }
    if (step.kind() == EntryKind.DIRECTORY) {
      trail.push(new Level(here.location().resolve(step.name()), filter));
    }
    return step;
  }

  @Override
  public void leave() throws IOException {
    cursor.leave();
    trail.pop();
  }

  @Override
  public Path readLink(Path name) throws IOException {
    return cursor.readLink(name);
  }

  @Override
  public void close() throws IOException {
    cursor.close();
  }
}
