package dev.strictpath.overlay;

import static java.util.Objects.requireNonNull;

import dev.strictpath.AuditEvent.Operation;
import dev.strictpath.PathRejectedException;
import dev.strictpath.internal.engine.Operand;
import dev.strictpath.internal.engine.ReversibleSteps;
import dev.strictpath.internal.engine.Scope;
import dev.strictpath.internal.formats.Modes;
import dev.strictpath.internal.io.Directory;
import dev.strictpath.internal.ops.Attributes;
import dev.strictpath.internal.ops.Interrupts;
import dev.strictpath.internal.ops.IoCallable;
import dev.strictpath.internal.ops.IoRunnable;
import dev.strictpath.internal.ops.Permissions;
import dev.strictpath.internal.ops.Site;
import dev.strictpath.internal.parse.Printable;
import dev.strictpath.internal.parse.Refusal;
import dev.strictpath.internal.policy.Admission;
import dev.strictpath.internal.policy.Quotas;
import dev.strictpath.internal.resolve.EntryKind;
import dev.strictpath.internal.resolve.Place;
import dev.strictpath.internal.resolve.View;
import dev.strictpath.internal.undo.UndoLog;
import java.io.IOException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFileAttributes;
import java.nio.file.attribute.PosixFilePermission;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Makes the draft's changes in the base. New entries are first made under temporary names. After
 * that it only renames and sets details, which it can take back, and it deletes last of all.
 */
final class Commit {
  private static final Logger LOG = LoggerFactory.getLogger("dev.strictpath");

  private final Draft draft;
  private final Plan plan;
  private final Scope base;

  /** Only the net effect has to fit a quota, so the steps go beneath the meters. */
  private final Scope steps;

  private final Conflicts conflicts;
  private final UndoLog log = new UndoLog("a commit");
  private final Journal journal;
  private final Staging staging;

  /** The directories whose owner was let in for the commit, with the permissions they had. */
  private final Map<Path, Set<PosixFilePermission>> unlocked = new HashMap<>();

  /** Where each node waits for its first name. */
  private final Map<Node, Path> waiting = new HashMap<>();

  /** Where each further name of a node waits. */
  private final Map<Path, Path> links = new HashMap<>();

  private boolean swapping;

  private Commit(Draft draft, Plan plan, Scope base, Journal journal) {
    this.draft = draft;
    this.plan = plan;
    this.base = base;
    this.journal = journal;
    steps = unmetered(base);
    conflicts = new Conflicts(draft, plan, location -> true);
    staging = new Staging(draft, plan, log, journal, this::at);
  }

  /** Returns {@code base} under its rules, but with no meters. */
  static Scope unmetered(Scope base) {
    Admission rules = base.admission().withoutRateLimits();
    Admission admission = new Admission(Quotas.beneath(rules.tree()), rules.restrictions());
    return new Scope(base.root(), View.STRICT, base.parser(), admission);
  }

  /** The caller holds the draft's lock, and takes the draft back if this fails. */
  static void run(Draft draft, Scope base, Knowledge knowledge) throws IOException {
    if (draft.layer().top() == null) {
      return;
    }
    Operand root = new Operand(base, base.top());
    Survey survey = new Survey(draft);
    ReversibleSteps.unchecked(
        Operation.INSPECT, root, () -> Agreements.apply(draft, survey, all -> true, knowledge));
    Plan plan = ReversibleSteps.get(Operation.INSPECT, root, () -> new Plan(draft));
    requireNone(root, () -> new Conflicts(draft, plan, all -> true).find(survey));
    Map<Node, Long> written;
    try (Journal journal = new Journal(draft.scratch, root)) {
      Commit commit = new Commit(draft, plan, base, journal);
      written = commit.staging.written;
      commit.applyWithinQuotas(root);
    }
    Interrupts.deferred(
        () -> {
          knowledge.committed(plan, written);
          return true;
        });
  }

  private void applyWithinQuotas(Operand root) throws IOException {
    boolean kept = false;
    try {
      IoCallable<Quotas.Growth> growth =
          () -> ReversibleSteps.get(Operation.INSPECT, root, plan::growth);
      kept =
          Interrupts.deferred(
              () -> {
                Quotas.absorb(base.admission().tree(), growth, this::apply);
                return true;
              });
    } catch (Refusal e) {
      throw new PathRejectedException(e.kind(), ".", "commit: " + e.getMessage());
    } finally {
      if (!kept) {
        afterUndoing();
      }
    }
  }

  private void apply() throws IOException {
    try (log) {
      unlock();
      stage();
      // Again, since staging can take long.
      requireNone(
          at(base.root().location()),
          () -> conflicts.amongTaken(new Survey(draft), unlocked.keySet()));
      swapping = true;
      stageLinks();
      swap();
      setDetails();
      journal.flush();
      journal.deleteRenames();
      log.keep();
      log.attempt(at(base.root().location()), journal::deleteNotes);
    }
  }

  private static void requireNone(Operand root, IoCallable<Set<Path>> conflicts)
      throws IOException {
    Set<Path> found = ReversibleSteps.get(Operation.INSPECT, root, conflicts);
    if (!found.isEmpty()) {
      throw Conflicts.failure(root.scope(), found);
    }
  }

  /**
   * The draft may have opened a read-only directory for a while, or written a file in one. And
   * renaming one needs it open.
   */
  private void unlock() throws IOException {
    if (draft.account.privileged) {
      return;
    }
    Set<Path> candidates = new TreeSet<>(draft.layer().reset.keySet());
    candidates.addAll(plan.departures);
    for (Path origin : candidates) {
      Stamp now =
          ReversibleSteps.get(
                  Operation.INSPECT,
                  at(origin),
                  () -> Optional.ofNullable(draft.base.stampIfAny(origin)))
              .orElse(null);
      if (now != null
          && now.attributes instanceof PosixFileAttributes old
          && old.isDirectory()
          && !old.permissions().equals(Permissions.withOwner(old.permissions()))) {
        noteMode(Journal.Note.OLD_MODE, old.permissions(), origin);
        try {
          chmod(origin, Permissions.withOwner(old.permissions()));
        } catch (FileSystemException notOurs) {
          continue; // so its owner's permissions are not the ones that count
        }
        unlocked.put(origin, old.permissions());
        log.onUndo(at(origin), () -> chmod(origin, old.permissions()));
      }
    }
  }

  private void stage() throws IOException {
    List<Plan.Entry> fresh = new ArrayList<>();
    for (Plan.Entry arrival : plan.arrivals) {
      if (!plan.survives(arrival.node()) && !waiting.containsKey(arrival.node())) {
        waiting.put(arrival.node(), staging.temporaryFor(arrival.location()));
        fresh.add(arrival);
      }
    }
    journal.flush();
    try (Directory scratch =
        ReversibleSteps.get(Operation.READ, at(base.root().location()), draft.scratch::open)) {
      for (Plan.Entry arrival : fresh) {
        staging.create(arrival, requireNonNull(waiting.get(arrival.node())), scratch);
      }
    }
  }

  /** A new link changes a file of the base, so it comes after the last check. */
  private void stageLinks() throws IOException {
    Set<Node> named = new HashSet<>();
    for (Plan.Entry arrival : plan.arrivals) {
      Node node = arrival.node();
      Path existing = requireNonNull(plan.survives(node) ? node.origin : waiting.get(node));
      if (!named.add(node) || plan.stays(existing)) {
        links.put(arrival.location(), staging.link(arrival, existing));
      }
    }
  }

  private void swap() throws IOException {
    // A file that is simply replaced leaves at the last moment, so that its name is hardly missed.
    Set<Path> replaced = new HashSet<>();
    plan.arrivals.forEach(arrival -> replaced.add(arrival.location()));
    replaced.retainAll(new HashSet<>(plan.departures));
    replaced.removeIf(
        origin ->
            plan.survivors.containsKey(origin)
                || requireNonNull(draft.layer().taken.get(origin)).kind() == EntryKind.DIRECTORY
                || !plan.stableAbove(origin).equals(origin.getParent()));
    for (Path origin : plan.departures) {
      if (!replaced.contains(origin)) {
        moveAside(origin);
      }
    }
    for (Plan.Entry arrival : plan.arrivals) {
      Path location = arrival.location();
      if (replaced.contains(location)) {
        moveAside(location);
      }
      Path temporary = requireNonNull(links.getOrDefault(location, waiting.get(arrival.node())));
      IoCallable<IoRunnable> rename =
          () -> ReversibleSteps.moveIn(temporary, at(location), reported(arrival));
      try {
        log.onUndo(at(location), journal.rename(temporary, location, rename));
      } catch (FileAlreadyExistsException e) {
        throw Conflicts.failure(base, Set.of(location));
      }
    }
    staging.tidyOnKeep();
  }

  private void moveAside(Path origin) throws IOException {
    Node survivor = plan.survivors.get(origin);
    Stamp then = requireNonNull(draft.layer().taken.get(origin));
    if (survivor == null && then.kind() == EntryKind.DIRECTORY) {
      if (draft.platform.isStore() && draft.base.kind(origin) == EntryKind.MISSING) {
        return; // it was only the prefix of its keys
      }
      if (!ReversibleSteps.get(Operation.LIST, at(origin), () -> draft.base.isEmpty(origin))) {
        throw Conflicts.failure(base, Set.of(origin));
      }
    }
    // Many renames take long too, so each file is checked once more just before it goes.
    if (survivor == null
        && then.kind() != EntryKind.DIRECTORY
        && !ReversibleSteps.get(
            Operation.INSPECT, at(origin), () -> draft.base.stillHas(origin, then))) {
      throw Conflicts.failure(base, Set.of(origin));
    }
    Path aside = staging.temporaryFor(origin);
    IoCallable<IoRunnable> rename =
        () -> {
          ReversibleSteps.Aside moved = ReversibleSteps.moveAside(at(origin), aside);
          if (survivor == null) {
            log.onKeep(at(origin), moved.discard());
          } else {
            waiting.put(survivor, aside);
          }
          return moved.restore();
        };
    log.onUndo(at(origin), journal.rename(origin, aside, rename));
  }

  /**
   * A directory must stay open to its owner while the commit can still be taken back, and its time
   * changes until the last temporary name has gone. So it gets its details twice.
   */
  private void setDetails() throws IOException {
    List<Map.Entry<Node, Path>> nodes = new ArrayList<>(plan.nodes.entrySet());
    Collections.reverse(nodes);
    for (Map.Entry<Node, Path> entry : nodes) {
      Node node = entry.getKey();
      Path location = entry.getValue();
      Details last = node.set.copy();
      last.permissions = Details.first(last.permissions, unlocked.get(node.origin));
      if (last.isEmpty() || (node.content != null && !plan.survives(node))) {
        continue;
      }
      Details first = last.copy();
      if (node.kind == EntryKind.DIRECTORY) {
        first.permissions =
            last.permissions == null ? null : Permissions.withOwner(last.permissions);
        log.onKeep(at(location), () -> set(node, location, last));
        noteMode(Journal.Note.NEW_MODE, last.permissions, location);
      }
      Details old =
          Details.of(
              ReversibleSteps.get(
                  Operation.INSPECT, at(location), () -> draft.base.attributes(location)));
      if (!last.hasTimes()) {
        old.modified = null;
        old.accessed = null;
      }
      old.created = last.created == null ? null : old.created;
      if (plan.survives(node)) {
        log.onUndo(at(location), () -> set(node, location, old));
        if (last.permissions != null) {
          noteMode(Journal.Note.OLD_MODE, old.permissions, requireNonNull(node.origin));
        }
      }
      set(node, location, first);
    }
  }

  private void noteMode(Journal.Note note, @Nullable Set<PosixFilePermission> mode, Path path)
      throws IOException {
    if (mode != null) {
      journal.note(note, Modes.of(mode), path);
      journal.flush();
    }
  }

  private void afterUndoing() {
    if (swapping && !log.isTidy()) {
      draft.scratch.holdsRenames = true;
      Site scratch = draft.scratch.top();
      LOG.warn(
          "a commit could not be taken back; close the overlay, and give Overlay.recover the directory {}",
          Printable.escape(scratch.tree().outward(scratch.location()).toString()));
      return;
    }
    try {
      for (Path origin : swapping ? draft.layer().taken.keySet() : Set.<Path>of()) {
        Stamp then = requireNonNull(draft.layer().taken.get(origin));
        Stamp now = draft.base.stampIfAny(origin);
        if (now != null && then.hasContentOf(now)) {
          then.changeTime = now.changeTime;
        }
      }
      journal.deleteNotes();
      journal.deleteRenames();
    } catch (IOException e) {
      LOG.warn("a commit failed, and may not be repeatable: {}", Printable.escape(e.toString()));
    }
  }

  private Operation reported(Plan.Entry arrival) {
    if (links.containsKey(arrival.location()) || arrival.node().linkText != null) {
      return Operation.CREATE_LINK;
    }
    if (plan.survives(arrival.node())) {
      return Operation.MOVE;
    }
    return arrival.node().kind == EntryKind.DIRECTORY
        ? Operation.CREATE_DIRECTORY
        : Operation.WRITE;
  }

  private void set(Node node, Path location, Details details) throws IOException {
    ReversibleSteps.unchecked(
        details.hasTimes() ? Operation.SET_TIME : Operation.SET_PERMISSIONS,
        at(location),
        () -> staging.change(node, location, details::applyTo));
  }

  private void chmod(Path location, Set<PosixFilePermission> permissions) throws IOException {
    ReversibleSteps.unchecked(
        Operation.SET_PERMISSIONS,
        at(location),
        () -> Attributes.setPermissions(draft.base.site(location), permissions));
  }

  private Operand at(Path location) {
    return new Operand(steps, Place.unfollowed(location));
  }
}
