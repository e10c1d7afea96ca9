package dev.strictpath.overlay;

import static java.util.Objects.requireNonNull;

import dev.strictpath.AuditEvent.Operation;
import dev.strictpath.internal.engine.Operand;
import dev.strictpath.internal.engine.ReversibleSteps;
import dev.strictpath.internal.engine.Scope;
import dev.strictpath.internal.ops.Links;
import dev.strictpath.internal.ops.Site;
import dev.strictpath.internal.resolve.EntryKind;
import dev.strictpath.internal.resolve.Place;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.AccessDeniedException;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Compares the draft with its base, and looks only where the draft has changed something. */
final class Difference {
  private static final int BUFFER = 1 << 16;

  /** A location to compare. {@code inBase} and {@code inDraft} say which side has its directory. */
  private record Pending(Path location, boolean inBase, boolean inDraft) {}

  private final Draft draft;
  private final Scope scope;
  private final List<Change> changes = new ArrayList<>();
  private final Deque<Pending> pending = new ArrayDeque<>();

  /** {@code scope} is the base's. */
  Difference(Draft draft, Scope scope) {
    this.draft = draft;
    this.scope = scope;
  }

  List<Change> list() throws IOException {
    if (draft.layer().top() != null) {
      pending.add(new Pending(scope.root().location(), true, true));
    }
    while (!pending.isEmpty()) {
      Pending next = pending.pop();
      ReversibleSteps.unchecked(
          Operation.INSPECT,
          new Operand(scope, Place.unfollowed(next.location())),
          () -> compare(next));
    }
    changes.sort(Comparator.comparing(Change::path));
    return List.copyOf(changes);
  }

  private void compare(Pending entry) throws IOException {
    Path location = entry.location();
    EntryKind before = entry.inBase() ? draft.base.kind(location) : EntryKind.MISSING;
    EntryKind after = entry.inDraft() ? draft.merged.kind(location) : EntryKind.MISSING;
    if (!scope.admission().shows(location, after == EntryKind.MISSING ? before : after)) {
      return;
    }
    Layer.Found found =
        entry.inDraft() ? draft.layer().find(location) : new Layer.Found(null, null);
    boolean inPlace = entry.inBase() && location.equals(found.lower());
    if (inPlace && found.node() == null) {
      return;
    }
    if (before == EntryKind.MISSING) {
      if (after != EntryKind.MISSING) {
        note(location, Change.Kind.ADDED);
      }
    } else if (after == EntryKind.MISSING) {
      note(location, Change.Kind.DELETED);
    } else if (before != after || differs(location, found.node(), inPlace)) {
      note(location, Change.Kind.MODIFIED);
    }
    Set<Path> names = new HashSet<>();
    if (inPlace && before == EntryKind.DIRECTORY) {
      names.addAll(requireNonNull(found.node()).children.keySet());
    } else {
      try {
        names.addAll(after == EntryKind.DIRECTORY ? draft.merged.names(location) : List.of());
        names.addAll(before == EntryKind.DIRECTORY ? draft.base.names(location) : List.of());
      } catch (AccessDeniedException e) {
        if (before == after || (found.node() != null && !found.node().children.isEmpty())) {
          throw e;
        }
        // It moves whole, with entries that nobody here can see.
      }
    }
    descend(location, names, before == EntryKind.DIRECTORY, after == EntryKind.DIRECTORY);
  }

  /** A name whose spelling has changed is two names: one that goes, and one that comes. */
  private void descend(Path directory, Set<Path> names, boolean inBase, boolean inDraft)
      throws IOException {
    boolean compareSpellings = inBase && inDraft;
    Map<String, Pending> entries = new HashMap<>();
    for (Path name : names) {
      Path was = compareSpellings ? draft.base.storedName(directory.resolve(name)) : name;
      Path is = compareSpellings ? draft.layer().stored(directory, name) : name;
      if (was.toString().equals(is.toString())) {
        entries.put(is.toString(), new Pending(directory.resolve(is), inBase, inDraft));
      } else {
        entries.putIfAbsent(was.toString(), new Pending(directory.resolve(was), true, false));
        entries.putIfAbsent(is.toString(), new Pending(directory.resolve(is), false, true));
      }
    }
    entries.values().forEach(pending::push);
  }

  /** Compares two entries of one kind. */
  private boolean differs(Path location, @Nullable Node node, boolean inPlace) throws IOException {
    BasicFileAttributes before = draft.base.attributes(location);
    DraftAttributes after = draft.merged.attributes(location);
    if (!after.details.givesAccessAs(Details.of(before))
        || (node != null
            && node.set.modified != null
            && !node.set.modified.equals(before.lastModifiedTime()))) {
      return true;
    }
    if (inPlace || after.isDirectory()) {
      return false;
    }
    Site lower = draft.base.site(location);
    if (after.isSymbolicLink()) {
      return !draft.merged.linkText(location).equals(Links.read(lower));
    }
    return after.isOther()
        || before.size() != after.size()
        || !haveSameContent(lower, draft.merged.content(location));
  }

  static boolean haveSameContent(Site one, Site other) throws IOException {
    try (InputStream first = Base.read(one);
        InputStream second = Base.read(other)) {
      byte[] part;
      do {
        part = first.readNBytes(BUFFER);
        if (!Arrays.equals(part, second.readNBytes(BUFFER))) {
          return false;
        }
      } while (part.length == BUFFER);
      return true;
    } catch (AccessDeniedException e) {
      return false; // a file that cannot be read can still be replaced
    }
  }

  private void note(Path location, Change.Kind kind) {
    changes.add(new Change(scope.root().relativePath(location), kind));
  }
}
