package dev.strictpath.internal.policy;

import static java.nio.file.StandardOpenOption.WRITE;
import static java.util.Objects.requireNonNull;

import dev.strictpath.AuditEvent.Operation;
import dev.strictpath.PathRejectedException.Kind;
import dev.strictpath.Usage;
import dev.strictpath.internal.io.TemporaryNames;
import dev.strictpath.internal.io.Tree;
import dev.strictpath.internal.ops.Attributes;
import dev.strictpath.internal.ops.Links;
import dev.strictpath.internal.ops.Selection;
import dev.strictpath.internal.ops.Site;
import dev.strictpath.internal.ops.Walk;
import dev.strictpath.internal.parse.Platform;
import dev.strictpath.internal.parse.Refusal;
import dev.strictpath.internal.policy.Filter.Access;
import dev.strictpath.internal.resolve.Cursor;
import dev.strictpath.internal.resolve.EntryKind;
import dev.strictpath.internal.resolve.Root;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * The one place where policy is asked.
 *
 * @param tree the tree to act on, which meters each step if there is a quota
 * @param restrictions the policies in force, oldest first
 */
public record Admission(Tree tree, List<Restriction> restrictions) {
  /** Returns this admission with {@code rules} in force below {@code root} as well. */
  public Admission and(Path root, Rules rules, RateLimit rate) throws IOException {
    List<Restriction> all = new ArrayList<>(restrictions);
    all.add(new Restriction(root, rules, rate, true, null));
    return new Admission(
        rules.limits().areSet() ? MeteredTree.of(tree, root, rules.limits()) : tree,
        List.copyOf(all));
  }

  /**
   * Returns this admission with the policies of {@code other} in force too, from its root {@code
   * top} down.
   */
  public Admission around(Path top, Admission other) throws IOException {
    InnerRoot inner = new InnerRoot(new StoredNames(tree).of(top, false));
    return new Admission(tree, InnerPolicies.add(restrictions, inner, other.restrictions));
  }

  /** Returns the policies that hold at {@code location}. */
  public List<Restriction> at(Path location) {
    return InnerPolicies.areIn(restrictions)
        ? InnerPolicies.at(restrictions, storedIfKnown(location))
        : restrictions;
  }

  /** Returns the policies that hold at {@code location}, or anywhere below it. */
  public List<Restriction> atOrBelow(Path location) {
    return InnerPolicies.areIn(restrictions)
        ? InnerPolicies.atOrBelow(restrictions, storedIfKnown(location))
        : restrictions;
  }

  /** Returns the same rules, except that operations are not counted. */
  public Admission withoutRateLimits() {
    return new Admission(tree, restrictions.stream().map(Restriction::withoutRateLimit).toList());
  }

  /** Returns the usage under the latest limit on totals. */
  public Optional<Usage> usage() {
    return MeteredTree.usage(tree);
  }

  /** Tells whether no rule minds a path that passes the link or directory at {@code location}. */
  public boolean mayPass(Path location) {
    return access(location) == Access.FULL && !any(location, Rules::deniesLinkFollowing);
  }

  /** Tells whether {@code location} is a temporary entry that may be listed, but not read. */
  public boolean seals(Path location) {
    return TemporaryNames.isTemporary(location) && hidesNames();
  }

  /** Tells whether an entry of this kind at {@code location} may be seen. */
  public boolean shows(Path location, EntryKind kind) {
    return access(location).permits(kind);
  }

  /** Returns a cursor for the resolver that stops at hidden names and denied links. */
  public Cursor cursor() {
    Filter filter = filterAt(tree.anchor());
    Cursor cursor =
        anywhere(Rules::deniesLinkFollowing)
            ? new LinklessCursor(tree.cursor(), link -> any(link, Rules::deniesLinkFollowing))
            : tree.cursor();
    return filter.isSelective()
        ? new FilteredCursor(cursor, filter, this::isVolume, new StoredNames(tree))
        : cursor;
  }

  /** Returns {@code wanted}, a selection below {@code directory}, without what is hidden. */
  public Selection visible(Path directory, Selection wanted) throws IOException {
    Filter filter = filterAt(stored(directory, true));
    return filter.isSelective() ? new FilteredSelection(wanted, filter, this::isVolume) : wanted;
  }

  /** Admits {@code operation} on the entry at {@code location}. */
  public void admit(Operation operation, Path location) throws IOException {
    tree.admitting(operation, location);
    if (restrictions.isEmpty()) {
      return;
    }
    if (changesSubject(operation)) {
      requireWritable(location);
    }
    Path stored = stored(location, needsSubject(operation));
    requireAccess(stored, filterAt(stored).access(), suitsPassage(operation));
    if (usesContent(operation)) {
      requireNotTemporary(stored);
    }
    switch (operation) {
      case WRITE, CREATE_DIRECTORY -> requireRoom(location);
      case CREATE_LINK -> {
        requireLinks(location);
        requireRoom(location);
      }
      case DELETE, MOVE -> InnerPolicies.requireNoRoot(restrictions, stored);
      case SET_PERMISSIONS -> requirePermissionChanges(location);
      default -> {}
    }
  }

  /** Admits deleting or moving all below {@code site}, which must hide nothing. */
  public void admitRemoval(Site site) throws IOException {
    if (hidesNames()) {
      Walk.below(
          site,
          (location, kind) -> {
            if (!access(location).permits(kind)) {
              throw new Refusal(Kind.DENIED, "it holds something that the policy denies");
            }
          });
    }
  }

  /** Admits {@code from}, and if it moves all below it, under the name {@code to}. */
  public void admitArrival(Admission origin, Site from, Path to, boolean moves) throws IOException {
    if (restrictions.isEmpty()) {
      return;
    }
    requireWritable(to);
    requireAccess(to, true); // what is there now may be replaced
    InnerPolicies.requireNoRoot(restrictions, stored(to, false));
    boolean newLinks =
        !moves
            || at(to).stream()
                .anyMatch(
                    r -> r.rules().deniesLinkCreation() && !origin.at(from.location()).contains(r));
    boolean byPath =
        any(to, rules -> rules.filter().isSelective() || rules.maxDepth() != Limits.UNLIMITED);
    Platform platform = Platform.of(to);
    Walk.Visitor arrival =
        (location, kind) -> {
          Path target = to;
          for (Path name : Root.namesBetween(from.location(), location)) {
            target =
                target.resolve(
                    name.getFileSystem().equals(to.getFileSystem())
                        ? name
                        : platform.path(name.toString()));
          }
          if (kind == EntryKind.LINK && newLinks) {
            requireLinks(to);
          }
          if (!access(target).permits(kind)) {
            throw Filter.denial();
          }
          if (kind == EntryKind.LINK) {
            admitLinkAgain(new Site(from.tree(), location), target, moves);
          }
          // A write in progress ends under a name that this check cannot see.
          if (byPath && TemporaryNames.isTemporary(target)) {
            throw new Refusal(
                Kind.DENIED,
                "a .strictpath-*.tmp file cannot be moved; wait for its write, or delete it");
          }
          // A tree that is too deep to walk could never be counted again.
          platform.checkPathLength(platform.length(target));
          requireDepth(target);
        };
    requireRoom(to);
    arrival.visit(from.location(), Attributes.kind(from, true));
    if (moves && (byPath || isMetered(to) || newLinks)) {
      Walk.below(from, arrival);
    }
  }

  /** A second name could change the file behind its policy's back, and would be counted twice. */
  public void admitHardLink(Path link, Path existing) throws IOException {
    requireWritable(existing);
    requireLinks(existing);
    requireAccess(existing, false);
    requireNotTemporary(stored(existing, true));
    if (!at(link).equals(at(existing))) {
      throw new Refusal(
          Kind.DENIED, "a hard link cannot lead into or out of an inner root's policy");
    }
    if (isMetered(existing)) {
      throw new Refusal(
          Kind.QUOTA, "a hard link cannot be metered, so it is refused under a quota");
    }
  }

  /** Admits a link at {@code at} that stores {@code text}. Other programs will follow it. */
  public void admitLink(Path at, Path text) throws IOException {
    Path link = stored(at, false);
    Path target = destination(link, text);
    // After a name, ".." leads wherever that name does.
    boolean certain = target != null && text.normalize().equals(text);
    for (Restriction restriction : restrictions) {
      Filter filter = restriction.rules().filter();
      Path known = certain && restriction.covers(requireNonNull(target)) ? target : null;
      if (filter.isSelective()
          && restriction.covers(at)
          && filter.isBypassedBy(restriction.root(), link, known, this::isVolume)) {
        throw new Refusal(
            Kind.DENIED, "a link there could make a path exist that the policy denies");
      }
    }
  }

  /** Admits the link at {@code from} under the name {@code to}, where it may lead elsewhere. */
  public void admitLinkAgain(Site from, Path to, boolean moves) throws IOException {
    if (!hidesNames()) {
      return;
    }
    Path text = Links.textFor(from, to);
    admitLink(to, text);
    Path target = destination(to, text);
    if (target == null || (moves && target.equals(destination(from.location(), text)))) {
      return;
    }
    for (Restriction restriction : restrictions) {
      if ((restriction.covers(target)
              || restriction.covers(requireNonNull(Links.destination(to, text))))
          && restriction.rules().filter().isSelective()
          && restriction.rules().filter().from(restriction.root(), target, this::isVolume).access()
              == Access.HIDDEN) {
        throw new Refusal(Kind.DENIED, "a link would lead to a path that the policy denies");
      }
    }
  }

  private @Nullable Path destination(Path link, Path text) throws IOException {
    Path target = Links.destination(link, text);
    try {
      return target == null ? null : stored(target, false);
    } catch (Refusal e) {
      if (e.kind() != Kind.CHANGED) {
        throw e;
      }
      return null; // another link is on the way, so it could be anywhere
    }
  }

  /** Returns {@code location} as the globs are to see it. */
  private Path stored(Path location, boolean mustExist) throws IOException {
    boolean suspect = !restrictions.isEmpty() && StoredNames.mayBeShort(location.toString());
    return suspect && (hidesNames() || InnerPolicies.areIn(restrictions))
        ? new StoredNames(tree).of(location, mustExist)
        : location;
  }

  /** A name that cannot be told is refused when it is admitted. */
  private Path storedIfKnown(Path location) {
    try {
      return stored(location, false);
    } catch (IOException e) {
      return location;
    }
  }

  /** Tells whether {@code directory} is a Kubernetes volume, which has a link named ..data. */
  private boolean isVolume(Path directory) {
    try {
      return Attributes.kind(site(directory.resolve("..data")), true) == EntryKind.LINK;
    } catch (IOException e) {
      return false;
    }
  }

  /** Tells whether every change at {@code location} is refused. */
  public boolean isReadOnly(Path location) {
    return any(location, Rules::readOnly);
  }

  /** Refuses if permissions and owners are fixed at {@code location}. */
  public void requirePermissionChanges(Path location) throws Refusal {
    if (any(location, Rules::deniesPermissionChanges)) {
      throw new Refusal(Kind.DENIED, "the policy denies permission changes");
    }
  }

  /**
   * Refuses a hidden entry. A name that only leads to allowed ones must be a directory, or free.
   */
  public void requireAccess(Path location, boolean passageWillDo) throws IOException {
    requireAccess(location, access(location), passageWillDo);
  }

  private void requireAccess(Path location, Access access, boolean passageWillDo)
      throws IOException {
    if (access != Access.FULL
        && !(access == Access.PASSAGE
            && passageWillDo
            && access.permits(Attributes.kind(site(location), true)))) {
      throw Filter.denial();
    }
  }

  /** Returns all the policies' globs, as they stand at {@code location}. */
  private Filter filterAt(Path location) {
    Filter filter = Filter.none();
    for (Restriction restriction : restrictions) {
      if (restriction.rules().filter().isSelective()) {
        filter = filter.and(restriction.filterAt(location, this::isVolume));
      }
    }
    return filter;
  }

  private Access access(Path location) {
    try {
      return filterAt(stored(location, false)).access();
    } catch (IOException e) {
      return Access.HIDDEN;
    }
  }

  private void requireWritable(Path location) throws IOException {
    if (isReadOnly(location)) {
      throw new Refusal(Kind.READ_ONLY, "the boundary is read-only");
    }
    if (InnerPolicies.areIn(restrictions)) {
      InnerPolicies.requireCountable(restrictions, stored(location, false));
    }
  }

  private void requireLinks(Path location) throws Refusal {
    if (any(location, Rules::deniesLinkCreation)) {
      throw new Refusal(Kind.DENIED, "the policy denies creating links");
    }
  }

  /** It may be on its way to or from a denied name, in a write by a less restricted boundary. */
  private void requireNotTemporary(Path location) throws Refusal {
    if (seals(location)) {
      throw new Refusal(
          Kind.DENIED, "under allow or deny, a .strictpath-*.tmp file can only be deleted");
    }
  }

  private void requireRoom(Path location) throws IOException {
    if (isMetered(location) && TemporaryNames.isTemporary(location)) {
      // The ledger knows its own temporary files by name.
      throw new Refusal(Kind.DENIED, "names like .strictpath-*.tmp are reserved under a quota");
    }
    requireDepth(location);
  }

  private void requireDepth(Path location) throws IOException {
    for (Restriction restriction : at(location)) {
      long limit = restriction.rules().maxDepth();
      if (location.getNameCount() - restriction.root().getNameCount() > limit
          && Attributes.kind(site(location), true) == EntryKind.MISSING) {
        throw new Refusal(Kind.QUOTA, "it would be deeper than the limit of " + limit + " names");
      }
    }
  }

  private boolean any(Path location, Predicate<Rules> test) {
    return at(location).stream().anyMatch(restriction -> test.test(restriction.rules()));
  }

  private boolean anywhere(Predicate<Rules> test) {
    return restrictions.stream().anyMatch(restriction -> test.test(restriction.rules()));
  }

  private boolean hidesNames() {
    return anywhere(rules -> rules.filter().isSelective());
  }

  private boolean isMetered(Path location) {
    return any(location, rules -> rules.limits().areSet());
  }

  private Site site(Path location) {
    return new Site(tree, location);
  }

  /** Tells whether it changes the path that it was called on. */
  private static boolean changesSubject(Operation operation) {
    return switch (operation) {
      case JOIN, READ, INSPECT, LIST, COPY -> false;
      case WRITE, CREATE_DIRECTORY, CREATE_LINK, MOVE, DELETE, SET_TIME, SET_PERMISSIONS -> true;
    };
  }

  /** Tells whether it fails if nothing is at the path that it was called on. */
  private static boolean needsSubject(Operation operation) {
    return switch (operation) {
      case JOIN, INSPECT, LIST, WRITE, CREATE_DIRECTORY, CREATE_LINK -> false;
      case READ, COPY, MOVE, DELETE, SET_TIME, SET_PERMISSIONS -> true;
    };
  }

  /** Tells whether it could show, change or open up what a file holds. */
  private static boolean usesContent(Operation operation) {
    return switch (operation) {
      case JOIN, INSPECT, LIST, DELETE -> false;
      case READ, WRITE, COPY, MOVE, CREATE_DIRECTORY, CREATE_LINK, SET_TIME, SET_PERMISSIONS ->
          true;
    };
  }

  /** Tells whether it can apply to a directory that is allowed only as the way to something. */
  private static boolean suitsPassage(Operation operation) {
    return switch (operation) {
      case JOIN, INSPECT, LIST, CREATE_DIRECTORY, COPY, MOVE, DELETE -> true;
      case READ, WRITE, CREATE_LINK, SET_TIME, SET_PERMISSIONS -> false;
    };
  }
}
