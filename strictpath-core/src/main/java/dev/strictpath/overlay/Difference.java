package dev.strictpath.overlay;

import dev.strictpath.AuditEvent.Operation;
import dev.strictpath.internal.engine.Operand;
import dev.strictpath.internal.engine.ReversibleSteps;
import dev.strictpath.internal.engine.Scope;
import dev.strictpath.internal.ops.Children;
import dev.strictpath.internal.ops.IoRunnable;
import dev.strictpath.internal.ops.Links;
import dev.strictpath.internal.ops.Site;
import dev.strictpath.internal.resolve.EntryKind;
import dev.strictpath.internal.resolve.Place;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Compares the draft with its base, and looks only where the draft has changed something. */
final class Difference {
  private static final int BUFFER = 1 << 16;

  /** What a path of no length takes in the list, and while that is sorted. */
  private static final int BYTES_PER_CHANGE = 88;

  /** A location at which the two sides differ. */
  record Item(Change change, Path location, EntryKind before, EntryKind after) {
    @Override
    public boolean equals(@Nullable Object other) {
      return other instanceof Item that
          && location.equals(that.location)
          && change.equals(that.change);
    }

    @Override
    public int hashCode() {
      return change.hashCode();
    }
  }

  /** A directory to go through. {@code inBase} and {@code inDraft} say which side has it. */
  private record Pending(Path location, boolean inBase, boolean inDraft) {}

  private final Draft draft;
  private final Scope scope;
  private final Consumer<Item> sink;
  private final int weight;
  private final Deque<Pending> pending = new ArrayDeque<>();
  private long room = Runtime.getRuntime().maxMemory() / 2;
  private long count;

  private Difference(Draft draft, Scope scope, Consumer<Item> sink, int weight) {
    this.draft = draft;
    this.scope = scope;
    this.sink = sink;
    this.weight = weight;
  }

  /** {@code scope} is the base's. */
  static List<Change> changes(Draft draft, Scope scope) throws IOException {
    List<Change> changes = new ArrayList<>();
    new Difference(draft, scope, item -> changes.add(item.change), 1).run();
    changes.sort(Comparator.comparing(Change::path));
    return withoutRepeats(changes);
  }

  /** As {@link #changes}, with what is needed to read both sides. */
  static List<Item> items(Draft draft, Scope scope) throws IOException {
    List<Item> items = new ArrayList<>();
    new Difference(draft, scope, items::add, 4).run();
    items.sort(Comparator.comparing(item -> item.change.path()));
    return withoutRepeats(items);
  }

  /** A store lists a name twice if it is both a key and a prefix. */
  private static <T> List<T> withoutRepeats(List<T> sorted) {
    return IntStream.range(0, sorted.size())
        .filter(i -> i == 0 || !sorted.get(i).equals(sorted.get(i - 1)))
        .mapToObj(sorted::get)
        .toList();
  }

  private void run() throws IOException {
    if (draft.layer().top() != null) {
      Path root = scope.root().location();
      at(root, () -> compare(root, true, true));
    }
    for (Pending next; (next = pending.poll()) != null; ) {
      Pending directory = next;
      at(directory.location, () -> goThrough(directory));
    }
  }

  private void at(Path location, IoRunnable step) throws IOException {
    ReversibleSteps.unchecked(
        Operation.INSPECT, new Operand(scope, Place.unfollowed(location)), step);
  }

  private void compare(Path location, boolean inBase, boolean inDraft) throws IOException {
    EntryKind before = inBase ? draft.base.kind(location) : EntryKind.MISSING;
    EntryKind after = inDraft ? draft.merged.kind(location) : EntryKind.MISSING;
    if (!scope.admission().shows(location, after == EntryKind.MISSING ? before : after)) {
      return;
    }
    Layer.Found found = inDraft ? draft.layer().find(location) : new Layer.Found(null, null);
    boolean inPlace = inBase && location.equals(found.lower());
    if (inPlace && found.node() == null) {
      return;
    }
    if (before != after
        || (after != EntryKind.MISSING && differs(location, found.node(), inPlace))) {
      note(location, before, after);
    }
    if (before == EntryKind.DIRECTORY || after == EntryKind.DIRECTORY) {
      pending.push(
          new Pending(location, before == EntryKind.DIRECTORY, after == EntryKind.DIRECTORY));
    }
  }

  /** A name whose spelling has changed is two names: one that goes, and one that comes. */
  private void goThrough(Pending entry) throws IOException {
    Path directory = entry.location;
    Node node = entry.inDraft ? draft.layer().find(directory).node() : null;
    if (entry.inBase && node != null && directory.equals(node.origin)) {
      Set<Path> stored = new HashSet<>();
      for (Node.Child child : node.children.values()) {
        Path was = draft.base.storedName(directory.resolve(child.name()));
        if (child.node() != null) {
          compare(directory.resolve(child.name()), isSame(child.name(), was), true);
        }
        if (isOnlyInBase(directory, was) && stored.add(was)) {
          compare(directory.resolve(was), true, false);
        }
      }
      return;
    }
    try (MergedNames own = entry.inDraft ? draft.merged.names(directory) : null;
        Children old = entry.inBase ? draft.base.list(directory) : null) {
      for (Path name; own != null && (name = own.next()) != null; ) {
        Path location = directory.resolve(name);
        compare(location, entry.inBase && isSame(name, draft.base.storedName(location)), true);
      }
      for (Path name; old != null && (name = old.next()) != null; ) {
        if (!entry.inDraft || isOnlyInBase(directory, name)) {
          compare(directory.resolve(name), true, false);
        }
      }
    } catch (AccessDeniedException e) {
      if (entry.inBase == entry.inDraft || (node != null && !node.children.isEmpty())) {
        throw e;
      }
      // It moves whole, with entries that nobody here can see.
    }
  }

  private boolean isOnlyInBase(Path directory, Path name) throws IOException {
    return draft.merged.kind(directory.resolve(name)) == EntryKind.MISSING
        || !isSame(name, draft.layer().stored(directory, name));
  }

  private static boolean isSame(Path name, Path other) {
    return name.toString().equals(other.toString());
  }

  /** Compares two entries of one kind. */
  private boolean differs(Path location, @Nullable Node node, boolean inPlace) throws IOException {
    if (node != null && node.content == null && draft.grafts.hasLostOrigin(node)) {
      return true;
    }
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

  private void note(Path location, EntryKind before, EntryKind after) throws IOException {
    String path = scope.root().relativePath(location);
    room -= (long) weight * (BYTES_PER_CHANGE + path.length());
    if (room < 0) {
      throw new FileSystemException(
          null,
          null,
          "there are more than "
              + count
              + " changes, and their list would take over half of the heap; raise -Xmx, or commit without listing them");
    }
    count++;
    Change.Kind kind =
        before == EntryKind.MISSING
            ? Change.Kind.ADDED
            : after == EntryKind.MISSING ? Change.Kind.DELETED : Change.Kind.MODIFIED;
    sink.accept(new Item(new Change(path, kind), location, before, after));
  }
}
