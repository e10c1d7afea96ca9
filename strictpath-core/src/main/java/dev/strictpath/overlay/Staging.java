package dev.strictpath.overlay;

import static java.nio.file.StandardOpenOption.CREATE_NEW;
import static java.nio.file.StandardOpenOption.WRITE;
import static java.util.Objects.requireNonNull;

import dev.strictpath.AuditEvent.Operation;
import dev.strictpath.internal.engine.Operand;
import dev.strictpath.internal.engine.ReversibleSteps;
import dev.strictpath.internal.io.Directory;
import dev.strictpath.internal.io.OpenMode;
import dev.strictpath.internal.io.Syncable;
import dev.strictpath.internal.io.TemporaryNames;
import dev.strictpath.internal.ops.Attributes;
import dev.strictpath.internal.ops.ChannelOutput;
import dev.strictpath.internal.ops.Create;
import dev.strictpath.internal.ops.Delete;
import dev.strictpath.internal.ops.IoRunnable;
import dev.strictpath.internal.ops.Links;
import dev.strictpath.internal.ops.Open;
import dev.strictpath.internal.ops.Permissions;
import dev.strictpath.internal.ops.Site;
import dev.strictpath.internal.resolve.EntryKind;
import dev.strictpath.internal.undo.UndoLog;
import java.io.IOException;
import java.io.InputStream;
import java.nio.channels.SeekableByteChannel;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.nio.file.attribute.PosixFilePermission;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Makes a commit's new entries under temporary names in the base, where they change nothing yet.
 */
final class Staging {
  private static final Set<PosixFilePermission> PRIVATE =
      PosixFilePermissions.fromString("rwx------");

  private final Draft draft;
  private final Plan plan;
  private final UndoLog log;
  private final Journal journal;
  private final Function<Path, Operand> operands;

  /** For each stable directory, one in it that only its owner can enter. */
  private final Map<Path, Path> holders = new HashMap<>();

  /** The file key of each entry that was made here. */
  private final Map<Node, @Nullable Object> keys = new HashMap<>();

  /** The checksum of each file that was made here. */
  final Map<Node, Long> checksums = new HashMap<>();

  Staging(Draft draft, Plan plan, UndoLog log, Journal journal, Function<Path, Operand> operands) {
    this.journal = journal;
    this.draft = draft;
    this.plan = plan;
    this.log = log;
    this.operands = operands;
  }

  /**
   * Returns a temporary name, which no rename of the commit moves, for an entry on its way to or
   * from {@code location}. Away from its own directory, others may have no right to see it.
   */
  Path temporaryFor(Path location) throws IOException {
    Path directory = plan.stableAbove(location);
    if (!directory.equals(location.getParent())) {
      if (!holders.containsKey(directory)) {
        Path holder = temporaryIn(directory, location);
        run(
            location,
            () -> Create.directory(site(holder), draft.platform.hasPermissions() ? PRIVATE : null));
        deleteOnUndo(location, holder);
        holders.put(directory, holder);
      }
      directory = requireNonNull(holders.get(directory));
    }
    return temporaryIn(directory, location);
  }

  private Path temporaryIn(Path directory, Path location) throws IOException {
    Path temporary = directory.resolve(TemporaryNames.beside(location));
    journal.note(Journal.Note.TEMPORARY, 0, temporary);
    journal.flush();
    return temporary;
  }

  /** Makes a node that the base does not have, and returns its temporary name. */
  Path create(Plan.Entry entry) throws IOException {
    Node node = entry.node();
    Path temporary = temporaryFor(entry.location());
    Site site = site(temporary);
    deleteOnUndo(entry.location(), temporary);
    run(
        entry.location(),
        () -> {
          if (node.content != null) {
            write(node, node.content, site);
          } else {
            if (node.linkText != null) {
              Links.createVerbatim(site, node.linkText);
            } else {
              Create.directory(site, node.set.permissions != null ? PRIVATE : node.asked);
            }
            keys.put(node, Attributes.read(site, true).fileKey());
          }
        });
    return temporary;
  }

  /** Gives the file at {@code existing} one more name, a temporary one, and returns it. */
  Path link(Plan.Entry entry, Path existing) throws IOException {
    Path temporary = temporaryFor(entry.location());
    deleteOnUndo(entry.location(), temporary);
    run(
        entry.location(),
        () -> Links.createHard(site(temporary), existing, entry.node().kind == EntryKind.LINK));
    return temporary;
  }

  /** Changes the entry of {@code node} at {@code location}, unless another has taken its place. */
  void change(Node node, Path location, Attributes.Change change) throws IOException {
    Stamp stamp = plan.survives(node) ? draft.layer().taken.get(node.origin) : null;
    Object key = stamp != null ? stamp.attributes.fileKey() : keys.get(node);
    Attributes.change(
        site(location),
        node.kind == EntryKind.LINK,
        view -> {
          if (key != null && !key.equals(view.readAttributes().fileKey())) {
            throw Layer.replaced();
          }
          change.apply(view);
        });
  }

  /** Has the private directories deleted, once what they hold has been. */
  void tidyOnKeep() {
    holders.forEach(
        (directory, holder) ->
            log.onKeep(operands.apply(directory), () -> delete(directory, holder)));
  }

  private void write(Node node, Scratch.Blob content, Site site) throws IOException {
    boolean inherits = node.origin != null && draft.platform.hasPermissions();
    Set<PosixFilePermission> mode =
        inherits || node.set.permissions != null
            ? PosixFilePermissions.fromString("rw-------")
            : node.asked;
    try (InputStream in = Base.read(content.site);
        SeekableByteChannel out =
            Open.channel(
                site, OpenMode.of(Set.of(CREATE_NEW, WRITE), 0), Permissions.atCreation(mode))) {
      try (Directory directory = site.openParent()) {
        keys.put(node, Attributes.identify(directory, site.name()));
      }
      long checksum = Fingerprint.copy(in, new ChannelOutput(out));
      journal.note(Journal.Note.CHECKSUM, checksum, site.location());
      checksums.put(node, checksum);
      Syncable.force(out);
    }
    if (draft.platform.isStore()) {
      return;
    }
    Details details = node.set.copy();
    // The times come first, since the JDK sets them only on a file that it can read.
    FileTime modified = draft.merged.attributes(node).lastModifiedTime();
    change(
        node,
        site.location(),
        view -> view.setTimes(modified, node.set.accessed, node.set.created));
    details.modified = null;
    details.accessed = null;
    details.created = null;
    if (node.origin != null) {
      // With the permissions that it is to have, so that it is never open to more users.
      Details old = Details.of(requireNonNull(draft.layer().taken.get(node.origin)).attributes);
      Details model = node.set.over(old);
      model.readOnly = false; // which would stop the rest from being set
      details.readOnly = node.set.over(old).readOnly;
      try (Directory directory = site.openParent()) {
        Attributes.inheritAsReplacement(
            directory,
            site.name(),
            keys.get(node),
            DraftAttributes.of(draft.platform, node.kind, 0, node.key, model));
      }
    }
    change(node, site.location(), details::applyTo);
  }

  private void deleteOnUndo(Path location, Path temporary) {
    log.onUndo(operands.apply(location), () -> delete(location, temporary));
  }

  private void delete(Path location, Path temporary) throws IOException {
    try {
      ReversibleSteps.unchecked(
          Operation.DELETE, operands.apply(location), () -> Delete.own(site(temporary)));
    } catch (NoSuchFileException e) {
      // It was never made.
    }
  }

  private void run(Path location, IoRunnable step) throws IOException {
    ReversibleSteps.unchecked(Operation.WRITE, operands.apply(location), step);
  }

  private Site site(Path location) {
    return draft.base.site(location);
  }
}
