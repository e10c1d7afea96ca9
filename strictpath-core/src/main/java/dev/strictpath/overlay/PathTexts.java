package dev.strictpath.overlay;

import dev.strictpath.AuditEvent.Operation;
import dev.strictpath.internal.engine.Operand;
import dev.strictpath.internal.engine.ReversibleSteps;
import dev.strictpath.internal.engine.Scope;
import dev.strictpath.internal.parse.Printable;
import dev.strictpath.internal.parse.RawNames;
import dev.strictpath.internal.parse.Refusal;
import dev.strictpath.internal.resolve.EntryKind;
import java.io.IOException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/**
 * Finds the entries that the paths of changes and conflicts stand for. Such a path follows no link,
 * and can have a name that a join would refuse. The caller holds the draft's lock.
 */
final class PathTexts {
  private final Draft draft;
  private final Scope scope;

  /** Those given so far. Their entries may have gone for that very reason, which is no mistake. */
  private final Set<Path> given = new HashSet<>();

  /** {@code scope} is the draft's. */
  PathTexts(Draft draft, Scope scope) {
    this.draft = draft;
    this.scope = scope;
  }

  /** Returns the locations that {@code text} names in either layer. */
  List<Path> locate(String text) throws IOException {
    Operand root = new Operand(scope, scope.top());
    List<Path> found = ReversibleSteps.get(Operation.INSPECT, root, () -> literally(text));
    if (found.isEmpty()) {
      Path joined = scope.join(scope.top(), text, Scope.Join.NO_FOLLOW).entry();
      if (!ReversibleSteps.get(Operation.INSPECT, root, () -> isKnown(joined))) {
        throw new NoSuchFileException(
            Printable.escape(text), null, "neither the draft nor its base has it");
      }
      found = List.of(joined);
    }
    given.addAll(found);
    return found;
  }

  void forget() {
    given.clear();
  }

  private List<Path> literally(String text) throws IOException {
    Set<Path> found = Set.of(scope.root().location());
    for (String name : text.isEmpty() || text.equals(".") ? new String[0] : text.split("/", -1)) {
      Set<Path> below = new HashSet<>();
      for (Path directory : found) {
        for (Path stored : spellings(directory, name)) {
          below.add(directory.resolve(stored));
        }
      }
      found = below;
    }
    List<Path> known = new ArrayList<>();
    for (Path location : found) {
      if (scope.admission().shows(location, EntryKind.DIRECTORY) && isKnown(location)) {
        known.add(location);
      }
    }
    return known;
  }

  /** Returns the names that {@code text} can be: none, unless it is one plain name. */
  private Set<Path> spellings(Path directory, String text) throws IOException {
    Set<Path> names = new HashSet<>();
    if (draft.platform.storesBytes() && !RawNames.isExact(text)) {
      if (draft.base.kindIfAny(directory) == EntryKind.DIRECTORY) {
        names.addAll(draft.base.names(directory));
      }
      if (draft.merged.kindIfAny(directory) == EntryKind.DIRECTORY) {
        try (MergedNames own = draft.merged.names(directory)) {
          for (Path name; (name = own.next()) != null; ) {
            names.add(name);
          }
        }
      }
      names.removeIf(name -> !name.toString().equals(text));
      return names;
    }
    try {
      Path name = draft.platform.path(text);
      if (Base.isPlainName(name)) {
        names.add(draft.base.storedName(directory.resolve(name)));
        boolean inDraft = draft.merged.kindIfAny(directory) == EntryKind.DIRECTORY;
        names.add(inDraft ? draft.layer().stored(directory, name) : name);
      }
    } catch (Refusal e) {
      // The join says what is wrong with it.
    }
    return names;
  }

  private boolean isKnown(Path location) throws IOException {
    for (Path above = location; above != null; above = above.getParent()) {
      if (given.contains(above)
          && (above.equals(location) || !above.equals(scope.root().location()))) {
        return true;
      }
    }
    return draft.layer().taken.containsKey(location)
        || draft.merged.kindIfAny(location) != EntryKind.MISSING
        || draft.base.kindIfAny(location) != EntryKind.MISSING;
  }
}
