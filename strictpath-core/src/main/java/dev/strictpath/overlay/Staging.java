package dev.strictpath.overlay;

import static java.nio.file.StandardOpenOption.WRITE;
import static java.util.Objects.requireNonNull;

import dev.strictpath.AuditEvent.Operation;
import dev.strictpath.internal.engine.Operand;
import dev.strictpath.internal.engine.ReversibleSteps;
import dev.strictpath.internal.io.Directory;
import dev.strictpath.internal.io.OpenMode;
import dev.strictpath.internal.io.Pin;
import dev.strictpath.internal.io.Syncable;
import dev.strictpath.internal.io.TemporaryNames;
import dev.strictpath.internal.ops.Attributes;
import dev.strictpath.internal.ops.ChannelInput;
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
import java.nio.file.attribute.BasicFileAttributes;
import java.nio.file.attribute.FileTime;
import java.nio.file.attribute.PosixFileAttributes;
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

  private static final Set<PosixFilePermission> WHILE_WRITING =
      PosixFilePermissions.fromString("rw-------");
  private static final OpenMode NEW = OpenMode.of(Set.of(WRITE), 0);

  private final Draft draft;
  private final Plan plan;
  private final UndoLog log;
  private final Journal journal;
  private final Function<Path, Operand> operands;

  /** For each stable directory, one in it that only its owner can enter. */
  private final Map<Path, Path> holders = new HashMap<>();

  /** The file key of each entry that was made here. */
  private final Map<Node, @Nullable Object> keys = new HashMap<>();

  /** The fingerprint of each file that was made here. */
  final Map<Node, Long> written = new HashMap<>();

  /** What the first new file in each directory got from the system. */
  private final Map<Path, Details> defaults = new HashMap<>();

  Staging(Draft draft, Plan plan, UndoLog log, Journal journal, Function<Path, Operand> operands) {
    this.journal = journal;
    this.draft = draft;
    this.plan = plan;
    this.log = log;
    this.operands = operands;
  }

  /**
   * Returns a temporary name, which no rename of the commit moves, for an entry on its way to or
   * from {@code location}. Away from its own directory, others may have no right to see it. The
   * journal must be flushed before the name is used.
   */
  Path temporaryFor(Path location) throws IOException {
    Path directory = plan.stableAbove(location);
    if (!directory.equals(location.getParent())) {
      if (!holders.containsKey(directory)) {
        Path holder = temporaryIn(directory, location);
        journal.flush();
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

  private Path temporaryIn(Path directory, Path location) {
    Path temporary = directory.resolve(TemporaryNames.beside(location));
    journal.note(Journal.Note.TEMPORARY, 0, temporary);
    return temporary;
  }

  /** Makes a node that the base does not have, under its temporary name. */
  void create(Plan.Entry entry, Path temporary, Directory scratch) throws IOException {
    Node node = entry.node();
    Site site = site(temporary);
    deleteOnUndo(entry.location(), temporary);
    run(
        entry.location(),
        () -> {
          if (node.content != null) {
            write(node, scratch, node.content.site.name(), site);
          } else {
            if (node.linkText != null) {
              Links.createVerbatim(site, node.linkText);
            } else {
              Create.directory(site, node.set.permissions != null ? PRIVATE : node.asked);
            }
            keys.put(node, Attributes.read(site, true).fileKey());
          }
        });
  }

  /** Gives the file at {@code existing} one more name, a temporary one, and returns it. */
  Path link(Plan.Entry entry, Path existing) throws IOException {
    Path temporary = temporaryFor(entry.location());
    journal.flush();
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

  private void write(Node node, Directory scratch, Path content, Site site) throws IOException {
    Details wanted = node.set;
    if (node.origin != null) {
      wanted =
          wanted.over(
              Details.of(requireNonNull(draft.layer().taken.get(node.origin)).attributes)
                  .withoutTimes());
    }
    Path parent = requireNonNull(site.location().getParent());
    Set<PosixFilePermission> mode =
        wanted.permissions == null || !draft.platform.hasPermissions()
            ? node.asked
            : firstMode(wanted, parent);
    try (Pin source = scratch.pin(content);
        Directory directory = site.openParentToCreate()) {
      Open.requireRegularFile(source.kind());
      long checksum;
      BasicFileAttributes made;
      try (InputStream in = new ChannelInput(source.open(OpenMode.READING));
          SeekableByteChannel out =
              directory.createFile(site.name(), NEW, Permissions.atCreation(mode))) {
        made = Attributes.ofNew(directory, site.name());
        checksum = Fingerprint.copy(in, new ChannelOutput(out));
        Syncable.force(out);
      }
      journal.note(Journal.Note.CHECKSUM, checksum, site.location());
      keys.put(node, made == null ? null : made.fileKey());
      if (draft.platform.isStore()) {
        return;
      }
      // The times come first, since the JDK sets them only on a file that it can read.
      FileTime modified = Details.first(wanted.modified, source.attributes().lastModifiedTime());
      FileTime accessed =
          Details.first(wanted.accessed, made == null ? null : made.lastAccessTime());
      Attributes.changeNew(
          directory,
          site.name(),
          keys.get(node),
          view -> view.setTimes(modified, accessed, node.set.created));
      if (made == null || !hasAccess(made, wanted, parent)) {
        giveAccess(node, wanted, directory, site);
        made = Attributes.read(site, false);
      }
      written.put(node, Fingerprint.ofContent(checksum, made));
    }
  }

  /** Returns the permissions that a file starts with, which never open it to more users. */
  private Set<PosixFilePermission> firstMode(Details wanted, Path directory) {
    Set<PosixFilePermission> mode = requireNonNull(wanted.permissions);
    Details usual = defaults.get(directory);
    return usual != null && wanted.over(usual).hasOwnersOf(usual) && mode.containsAll(WHILE_WRITING)
        ? mode
        : WHILE_WRITING;
  }

  private boolean hasAccess(BasicFileAttributes made, Details wanted, Path directory) {
    Details usual = defaults.computeIfAbsent(directory, first -> Details.of(made)).copy();
    usual.permissions = made instanceof PosixFileAttributes posix ? posix.permissions() : null;
    return wanted.over(usual).givesAccessAs(usual);
  }

  private void giveAccess(Node node, Details wanted, Directory directory, Site site)
      throws IOException {
    Details last = node.set.withoutTimes();
    if (node.origin != null) {
      // With the permissions that it is to have, so that it is never open to more users.
      Details model = wanted.copy();
      model.readOnly = false; // which would stop the rest from being set
      last.readOnly = wanted.readOnly;
      Attributes.inheritAsReplacement(
          directory,
          site.name(),
          keys.get(node),
          DraftAttributes.of(draft.platform, node.kind, 0, node.key, model));
    }
    change(node, site.location(), last::applyTo);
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
