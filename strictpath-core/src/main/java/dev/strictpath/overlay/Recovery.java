package dev.strictpath.overlay;

import static java.nio.file.StandardOpenOption.WRITE;

import dev.strictpath.AuditEvent.Operation;
import dev.strictpath.PathRejectedException;
import dev.strictpath.internal.engine.Operand;
import dev.strictpath.internal.engine.ReversibleSteps;
import dev.strictpath.internal.engine.Scope;
import dev.strictpath.internal.formats.Modes;
import dev.strictpath.internal.io.OpenMode;
import dev.strictpath.internal.io.TemporaryNames;
import dev.strictpath.internal.ops.Attributes;
import dev.strictpath.internal.ops.Children;
import dev.strictpath.internal.ops.Delete;
import dev.strictpath.internal.ops.IoCallable;
import dev.strictpath.internal.ops.IoRunnable;
import dev.strictpath.internal.ops.Open;
import dev.strictpath.internal.ops.Site;
import dev.strictpath.internal.ops.Walk;
import dev.strictpath.internal.parse.Printable;
import dev.strictpath.internal.policy.Quotas;
import dev.strictpath.internal.resolve.EntryKind;
import dev.strictpath.internal.resolve.Place;
import dev.strictpath.overlay.Journal.Note;
import dev.strictpath.overlay.JournalReader.Noted;
import dev.strictpath.overlay.JournalReader.Rename;
import java.io.IOException;
import java.nio.channels.SeekableByteChannel;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * Undoes the commit of a killed process, or finishes it if it was final. Each rename is struck out
 * once it is undone, so a recovery that fails or is killed can be run again.
 */
final class Recovery {
  private final Scope scope;
  private final Scope steps;
  private final Base base;
  private final Operand scratch;

  /** {@code scope} is the base's. */
  Recovery(Scope scope, Operand scratch) {
    this.scope = scope;
    this.scratch = scratch;
    base = new Base(Quotas.beneath(scope.admission().tree()));
    steps = Commit.unmetered(scope);
  }

  void run() throws IOException {
    Set<String> files = inScratch(this::files);
    Path root = scope.root().location();
    JournalReader reader = new JournalReader(root);
    boolean undoing = files.contains(Journal.RENAMES);
    List<Rename> renames =
        undoing ? inScratch(() -> reader.renames(file(Journal.RENAMES))) : List.of();
    List<Noted> notes =
        files.contains(Journal.NOTES)
            ? inScratch(() -> reader.notes(file(Journal.NOTES)))
            : List.of();
    requireSameDatabase(notes, renames);
    if (scope.admission().isReadOnly(root)) {
      throw new PathRejectedException(
          PathRejectedException.Kind.READ_ONLY, ".", "recover: the boundary is read-only");
    }
    if (!renames.isEmpty()) {
      undo(renames, notes);
    }
    List<Path> temporaries = new ArrayList<>();
    notes.stream().filter(n -> n.note() == Note.TEMPORARY).forEach(n -> temporaries.add(n.path()));
    if (files.stream().noneMatch(Owner::isMark)) {
      at(root, () -> findTemporaries(temporaries)); // format 2 has no notes
    }
    for (int i = temporaries.size() - 1; i >= 0; i--) {
      Path temporary = temporaries.get(i);
      at(temporary, () -> delete(temporary));
    }
    for (int i = notes.size() - 1; i >= 0; i--) {
      Noted note = notes.get(i);
      if (note.note() == (undoing ? Note.OLD_MODE : Note.NEW_MODE)) {
        at(note.path(), () -> setMode(note.path(), (int) note.number()));
      }
    }
    at(root, () -> Quotas.recount(scope.admission().tree(), root));
    ReversibleSteps.unchecked(Operation.DELETE, scratch, this::deleteScratch);
  }

  /** Every database has the same paths, and any host path is one of them. */
  private void requireSameDatabase(List<Noted> notes, List<Rename> renames) throws IOException {
    List<Long> noted =
        notes.stream().filter(note -> note.note() == Note.DATABASE).map(Noted::number).toList();
    List<Long> ours =
        scope.root().platform().isDatabase()
            ? List.of(Journal.database(new Operand(scope, scope.top())))
            : List.of();
    if (!noted.equals(ours) && !(notes.isEmpty() && renames.isEmpty())) {
      throw JournalReader.anotherBase();
    }
  }

  /** Returns the names in the scratch directory, but for those of content. */
  private Set<String> files() throws IOException {
    Set<String> names = new HashSet<>();
    try (Children entries = new Base(scratch.site().tree()).list(scratch.location())) {
      for (Path name; (name = entries.next()) != null; ) {
        if (Owner.isAtWork(scratch.site(), name.toString())) {
          throw new FileSystemException(null, null, "its overlay is still open; nothing was done");
        }
        if (!Character.isDigit(name.toString().charAt(0))) {
          names.add(name.toString());
        }
      }
    }
    if (!names.contains(Scratch.DEAD_END)) {
      throw new FileSystemException(
          null, null, "it is not a " + Scratch.PREFIX + "* directory; nothing was done");
    }
    return names;
  }

  private void undo(List<Rename> renames, List<Noted> notes) throws IOException {
    Map<Path, Long> checksums = new HashMap<>();
    notes.stream()
        .filter(note -> note.note() == Note.CHECKSUM)
        .forEach(note -> checksums.put(note.path(), note.number()));
    Set<Path> aside = new HashSet<>();
    renames.forEach(rename -> aside.add(rename.to()));
    requireOldVersions(renames);
    OpenMode mode = OpenMode.of(Set.of(WRITE), 0);
    try (SeekableByteChannel log = inScratch(() -> Open.channel(file(Journal.RENAMES), mode))) {
      for (int i = renames.size() - 1; i >= 0; i--) {
        Rename rename = renames.get(i);
        Path from = rename.from();
        Path to = rename.to();
        if (TemporaryNames.isTemporary(to) && !TemporaryNames.isTemporary(from)) {
          bringBack(from, to, i == renames.size() - 1);
        } else if (exists(to) && !exists(from)) {
          if (!aside.contains(from)) {
            at(to, () -> requireAsCommitted(to, checksums, from));
          }
          ReversibleSteps.moveAside(operand(to), from);
        }
        ReversibleSteps.unchecked(
            Operation.WRITE,
            scratch,
            () -> Journal.strikeOut(log, rename.start(), rename.fromLength(), rename.toLength()));
      }
    }
  }

  /** Without its old version, undoing would delete the only one that a file has. */
  private void requireOldVersions(List<Rename> renames) throws IOException {
    Set<Path> movedOn = new HashSet<>();
    renames.forEach(rename -> movedOn.add(rename.from()));
    for (Rename rename : renames.subList(0, renames.size() - 1)) { // the last may not be made
      Path aside = rename.to();
      if (TemporaryNames.isTemporary(aside) && !movedOn.contains(aside) && !exists(aside)) {
        throw new FileSystemException(
            Printable.escape(scope.root().relativePath(rename.from())),
            null,
            "its old version has been deleted, so the commit cannot be undone; to keep the base as it is, delete the scratch directory");
      }
    }
  }

  private void bringBack(Path origin, Path aside, boolean last) throws IOException {
    if (!exists(aside)) {
      return;
    }
    if (!exists(origin)) {
      ReversibleSteps.moveIn(aside, operand(origin), Operation.MOVE);
    } else if (!(last && scope.root().platform().isStore())) { // which renames by copying
      throw inTheWay(origin);
    }
  }

  /** What the commit added is about to be deleted, so nobody must have worked on it since. */
  private void requireAsCommitted(Path location, Map<Path, Long> checksums, Path temporary)
      throws IOException {
    EntryKind kind = base.kind(location);
    Long checksum = checksums.get(temporary);
    if ((kind == EntryKind.DIRECTORY && !base.isEmpty(location))
        || (checksum != null && (kind != EntryKind.FILE || !hasChecksum(location, checksum)))) {
      throw inTheWay(location);
    }
  }

  private boolean hasChecksum(Path file, long checksum) throws IOException {
    try {
      return Fingerprint.checksum(base.site(file)) == checksum;
    } catch (AccessDeniedException e) {
      return true; // the draft made it so
    }
  }

  private FileSystemException inTheWay(Path location) {
    return new FileSystemException(
        Printable.escape(scope.root().relativePath(location)),
        null,
        "it has changed since the commit was killed; move it away, and recover again");
  }

  private void findTemporaries(List<Path> found) throws IOException {
    Walk.below(
        base.site(scope.root().location()),
        (location, kind) -> {
          if (TemporaryNames.isTemporary(location) && !TemporaryNames.isForNewContent(location)) {
            found.add(location);
          }
        });
  }

  private void delete(Path temporary) throws IOException {
    if (base.kindIfAny(temporary) != EntryKind.MISSING) {
      Delete.own(base.site(temporary));
    }
  }

  private void setMode(Path location, int mode) throws IOException {
    scope.admission().requireAccess(location, true);
    EntryKind kind = base.kindIfAny(location);
    if (kind != EntryKind.MISSING && kind != EntryKind.LINK) {
      Attributes.setPermissions(base.site(location), Modes.permissions(mode));
    }
  }

  /** The notes go first, or they would be read as those of a commit that was final. */
  private void deleteScratch() throws IOException {
    if (Attributes.kind(file(Journal.NOTES), true) != EntryKind.MISSING) {
      Delete.own(file(Journal.NOTES));
    }
    Delete.tree(scratch.site());
  }

  private boolean exists(Path location) throws IOException {
    return ReversibleSteps.get(
        Operation.INSPECT, operand(location), () -> base.kind(location) != EntryKind.MISSING);
  }

  private Site file(String name) {
    return new Site(scratch.site().tree(), scratch.location().resolve(name));
  }

  private <T> T inScratch(IoCallable<T> step) throws IOException {
    return ReversibleSteps.get(Operation.READ, scratch, step);
  }

  private void at(Path location, IoRunnable step) throws IOException {
    ReversibleSteps.unchecked(Operation.WRITE, operand(location), step);
  }

  private Operand operand(Path location) {
    return new Operand(steps, Place.unfollowed(location));
  }
}
