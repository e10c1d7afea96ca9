package dev.strictpath.roots;

import dev.strictpath.internal.engine.Operand;
import dev.strictpath.internal.engine.Scope;
import dev.strictpath.internal.parse.Input;
import dev.strictpath.internal.parse.Name;
import dev.strictpath.internal.parse.RawNames;
import dev.strictpath.internal.parse.Refusal;
import dev.strictpath.internal.policy.Admission;
import dev.strictpath.internal.resolve.Place;
import dev.strictpath.internal.resolve.Root;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Set;

/** How the roots of a set lie in one another, while none of them moves. */
final class Nesting {
  private record Start(Scope scope, int namesLeft) {}

  private final List<Scope> given;

  /** Each with the policies of the roots inside it. */
  private final List<Scope> guarded = new ArrayList<>();

  Nesting(List<Scope> given) throws IOException {
    this.given = given;
    for (Scope outer : given) {
      Admission admission = outer.admission();
      for (Scope inner : given) {
        requireLinkOutOfReach(inner, outer);
        if (top(inner).equals(top(outer))) {
          requireSamePolicies(inner, outer);
        } else if (top(inner).startsWith(top(outer))) {
          admission = admission.around(inner.root().location(), inner.admission());
        }
      }
      guarded.add(
          admission.restrictions().size() == outer.admission().restrictions().size()
              ? outer
              : new Scope(outer.root(), outer.view(), outer.parser(), admission));
    }
  }

  boolean isOf(List<Scope> scopes) {
    for (int i = 0; i < scopes.size(); i++) {
      if (!scopes.get(i).id().equals(given.get(i).id())) {
        return false;
      }
    }
    return true;
  }

  Scope scope(int index) {
    return guarded.get(index);
  }

  boolean holdsInnerPolicy(int index) {
    return !guarded.get(index).id().equals(given.get(index).id());
  }

  /**
   * Returns the roots that an absolute path starts with, the innermost first; or else the first
   * root.
   */
  List<Scope> startsOf(String untrusted) {
    List<Start> starts = new ArrayList<>();
    for (Scope scope : guarded) {
      try {
        Input input = scope.parser().parse(untrusted);
        List<Path> rest =
            input.isAbsolute()
                ? spelled(scope.root()).strip(input.prefix(), input.names(scope.root().platform()))
                : null;
        if (rest != null) {
          starts.add(new Start(scope, rest.size()));
        }
      } catch (Refusal e) {
        // No path of this root. If it is none of another's either, the first root explains why.
      }
    }
    starts.sort(Comparator.comparingInt(Start::namesLeft));
    return starts.isEmpty() ? guarded.subList(0, 1) : starts.stream().map(Start::scope).toList();
  }

  /**
   * Gives {@code path} to the innermost root that holds it. A last name that is a link must be held
   * too, since deleting the path deletes that link.
   */
  Operand innermost(Operand path) throws IOException {
    Operand entry = new Operand(path.scope(), Place.unfollowed(path.place().entry()));
    Scope best = path.scope();
    for (Scope scope : guarded) {
      if (depth(scope) > depth(best)
          && path.startsWith(top(scope))
          && entry.startsWith(top(scope))) {
        best = scope;
      }
    }
    if (depth(best) == depth(path.scope())) {
      return path;
    }
    Operand found = new Operand(best, path.place());
    List<Name> names =
        Name.allOf(Root.namesBetween(best.root().location(), path.location())).stream()
            .map(Name::untrusted)
            .toList();
    best.join(best.top(), names, false, found.relativePath()); // for its own name rules
    return found;
  }

  /** Every absolute path is one of a database's, so here it takes only those with its own text. */
  private static Root spelled(Root root) {
    return root.platform().isDatabase()
        ? new Root(root.platform(), root.anchor(), root.alias(), root.alias())
        : root;
  }

  /** One of the two would be ignored. */
  private static void requireSamePolicies(Scope one, Scope other) {
    if (!Set.copyOf(one.admission().restrictions())
        .equals(Set.copyOf(other.admission().restrictions()))) {
      throw new IllegalArgumentException(
          "two roots are the same directory under different policies; restrict one boundary with both");
    }
  }

  /** A root that is resolved for each join takes its policy wherever its link is made to lead. */
  private static void requireLinkOutOfReach(Scope moving, Scope other) {
    if (moving.stableId().equals(moving.id())
        || moving.admission().restrictions().isEmpty()
        || other.admission().isReadOnly(other.root().location())
        || !top(moving).site().sharesFileSystemWith(top(other).site())) {
      return;
    }
    Path spelling = moving.root().alias().normalize();
    List<Path> names = other.root().strip(spelling.getRoot(), RawNames.split(spelling));
    if (names != null
        && !names.stream()
            .reduce(other.root().location(), Path::resolve)
            .equals(moving.root().location())) {
      throw new IllegalArgumentException(
          "a root that is resolved for each join has its link in another root, whose paths could re-point it");
    }
  }

  private static Operand top(Scope scope) {
    return new Operand(scope, scope.top());
  }

  private static int depth(Scope scope) {
    return scope.root().location().getNameCount();
  }
}
