package dev.strictpath;

import static java.nio.file.StandardOpenOption.WRITE;
import static java.util.Objects.requireNonNull;

import dev.strictpath.AuditEvent.Operation;
import dev.strictpath.PathRejectedException.Kind;
import dev.strictpath.internal.io.TemporaryNames;
import dev.strictpath.internal.ops.Attributes;
import dev.strictpath.internal.ops.Links;
import dev.strictpath.internal.ops.Selection;
import dev.strictpath.internal.ops.Site;
import dev.strictpath.internal.ops.Walk;
import dev.strictpath.internal.parse.Refusal;
import dev.strictpath.internal.policy.Filter;
import dev.strictpath.internal.policy.Filter.Access;
import dev.strictpath.internal.quota.Limits;
import dev.strictpath.internal.quota.MeteredTree;
import dev.strictpath.internal.resolve.EntryKind;
import dev.strictpath.internal.resolve.Root;
import java.io.IOException;
import java.nio.file.Path;
import java.util.function.Predicate;

/**
 * Every decision that the policies of one scope make before an operation runs, except on quotas.
 */
record Admission(Scope scope) {
  /** Admits {@code operation} on the entry at {@code location}. */
  void admit(Operation operation, Path location) throws IOException {
    if (operation.changesSubject()) {
      requireWritable();
    }
    requireAccess(location, operation.suitsPassage());
    switch (operation) {
      case WRITE, CREATE_DIRECTORY -> requireRoom(location);
      case CREATE_LINK -> {
        requireLinks();
        requireRoom(location);
      }
      case SET_PERMISSIONS -> requirePermissionChanges();
      default -> {}
    }
  }

  /** Admits deleting or moving all below {@code site}, which must hide nothing. */
  void admitRemoval(Site site) throws IOException {
    if (any(policy -> policy.filter.isSelective())) {
      below(
          site,
          (location, kind) -> {
            if (!access(location).permits(kind)) {
              throw new Refusal(Kind.DENIED, "it holds something that the policy denies");
            }
          });
    }
  }

  /** Admits {@code from}, and if it moves all below it, under the name {@code to}. */
  void admitArrival(Scope origin, Site from, Path to, boolean moves) throws IOException {
    if (scope.restrictions().isEmpty()) {
      return;
    }
    requireWritable();
    requireAccess(to, true); // what is there now may be replaced
    boolean newLinks =
        !moves
            || scope.restrictions().stream()
                .anyMatch(r -> r.policy().deniesLinks && !origin.restrictions().contains(r));
    boolean byPath =
        any(policy -> policy.filter.isSelective() || policy.maxDepth != Limits.UNLIMITED);
    Visitor arrival =
        (location, kind) -> {
          Path target = to;
          for (Path name : Root.namesBetween(from.location(), location)) {
            target =
                target.resolve(
                    name.getFileSystem().equals(to.getFileSystem())
                        ? name
                        : scope.root().platform().path(name.toString()));
          }
          if (kind == EntryKind.LINK && newLinks) {
            requireLinks();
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
          scope.root().platform().checkPathLength(scope.root().platform().length(target));
          requireDepth(target);
        };
    requireRoom(to);
    arrival.visit(from.location(), Attributes.kind(from, true));
    if (moves
        && (byPath
            || scope.tree() instanceof MeteredTree
            || (newLinks && any(policy -> policy.deniesLinks)))) {
      below(from, arrival);
    }
  }

  /** A second name could change the file behind its policy's back, and would be counted twice. */
  void admitHardLink(Path existing) throws IOException {
    requireWritable();
    requireLinks();
    requireAccess(existing, false);
    requireUnmetered("a hard link");
  }

  /** Admits a link at {@code link} that stores {@code text}. Other programs will follow it. */
  void admitLink(Path link, Path text) throws Refusal {
    Path target = Links.destination(link, text);
    // After a name, ".." leads wherever that name does.
    boolean certain = target != null && text.normalize().equals(text);
    for (Restriction restriction : scope.restrictions()) {
      Filter filter = restriction.policy().filter;
      Path known = certain && restriction.covers(requireNonNull(target)) ? target : null;
      if (filter.isSelective()
          && restriction.covers(link)
          && filter.isBypassedBy(restriction.root(), link, known, this::isVolume)) {
        throw new Refusal(
            Kind.DENIED, "a link there could make a path exist that the policy denies");
      }
    }
  }

  /** Admits the link at {@code from} under the name {@code to}, where it may lead elsewhere. */
  void admitLinkAgain(Site from, Path to, boolean moves) throws IOException {
    if (!any(policy -> policy.filter.isSelective())) {
      return;
    }
    Path text = Links.textFor(from, to);
    admitLink(to, text);
    Path target = Links.destination(to, text);
    if (target == null || (moves && target.equals(Links.destination(from.location(), text)))) {
      return;
    }
    for (Restriction restriction : scope.restrictions()) {
      if (restriction.covers(target)
          && restriction.policy().filter.isSelective()
          && restriction.policy().filter.from(restriction.root(), target, this::isVolume).access()
              == Access.HIDDEN) {
        throw new Refusal(Kind.DENIED, "a link would lead to a path that the policy denies");
      }
    }
  }

  /** Tells whether {@code directory} is a Kubernetes volume, which has a link named ..data. */
  boolean isVolume(Path directory) {
    try {
      return Attributes.kind(scope.site(directory.resolve("..data")), true) == EntryKind.LINK;
    } catch (IOException e) {
      return false;
    }
  }

  void requireUnmetered(String route) throws Refusal {
    if (scope.tree() instanceof MeteredTree) {
      throw new Refusal(Kind.QUOTA, route + " cannot be metered, so it is refused under a quota");
    }
  }

  void requirePermissionChanges() throws Refusal {
    if (any(policy -> policy.deniesPermissionChanges)) {
      throw new Refusal(Kind.DENIED, "the policy denies permission changes");
    }
  }

  /**
   * Refuses a hidden entry. A name that only leads to allowed ones must be a directory, or free.
   */
  void requireAccess(Path location, boolean passageWillDo) throws IOException {
    Access access = access(location);
    if (access != Access.FULL
        && !(access == Access.PASSAGE
            && passageWillDo
            && access.permits(Attributes.kind(scope.site(location), true)))) {
      throw Filter.denial();
    }
  }

  /** Returns all the policies' globs, as they stand at {@code location}. */
  Filter filterAt(Path location) {
    Filter filter = Filter.none();
    for (Restriction restriction : scope.restrictions()) {
      if (restriction.policy().filter.isSelective()) {
        filter =
            filter.and(
                restriction.policy().filter.from(restriction.root(), location, this::isVolume));
      }
    }
    return filter;
  }

  private Access access(Path location) {
    return filterAt(location).access();
  }

  private void requireWritable() throws Refusal {
    if (any(policy -> policy.readOnly)) {
      throw new Refusal(Kind.READ_ONLY, "the boundary is read-only");
    }
  }

  private void requireLinks() throws Refusal {
    if (any(policy -> policy.deniesLinks)) {
      throw new Refusal(Kind.DENIED, "the policy denies creating links");
    }
  }

  private void requireRoom(Path location) throws IOException {
    if (scope.tree() instanceof MeteredTree && TemporaryNames.isTemporary(location)) {
      // The ledger knows its own temporary files by name.
      throw new Refusal(Kind.DENIED, "names like .strictpath-*.tmp are reserved under a quota");
    }
    requireDepth(location);
  }

  private void requireDepth(Path location) throws IOException {
    for (Restriction restriction : scope.restrictions()) {
      long limit = restriction.policy().maxDepth;
      if (location.getNameCount() - restriction.root().getNameCount() > limit
          && Attributes.kind(scope.site(location), true) == EntryKind.MISSING) {
        throw new Refusal(Kind.QUOTA, "it would be deeper than the limit of " + limit + " names");
      }
    }
  }

  private boolean any(Predicate<Policy> test) {
    return scope.restrictions().stream().anyMatch(restriction -> test.test(restriction.policy()));
  }

  private interface Visitor {
    void visit(Path location, EntryKind kind) throws IOException;
  }

  private static void below(Site top, Visitor visitor) throws IOException {
    if (Attributes.kind(top, true) == EntryKind.DIRECTORY) {
      try (Walk walk = new Walk(top, Selection.all())) {
        for (Path location; (location = walk.next()) != null; ) {
          visitor.visit(location, Attributes.kind(new Site(top.tree(), location), true));
        }
      }
    }
  }
}
