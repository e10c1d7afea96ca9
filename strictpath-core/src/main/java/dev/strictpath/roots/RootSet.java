package dev.strictpath.roots;

import com.google.errorprone.annotations.CheckReturnValue;
import dev.strictpath.PathBoundary;
import dev.strictpath.PathRejectedException;
import dev.strictpath.PathRejectedException.Kind;
import dev.strictpath.StrictPath;
import dev.strictpath.internal.door.Door;
import dev.strictpath.internal.engine.Operand;
import dev.strictpath.internal.engine.Scope;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;

/**
 * Several allowed directories, each with its own policy. Immutable and thread-safe.
 *
 * <pre>{@code
 * RootSet<Work> allowed = RootSet.of(List.of(project, scratch));
 * allowed.join("src/Main.java").readString();            // in project
 * allowed.join("/tmp/scratch/a.txt").writeString("ok");  // in scratch
 * }</pre>
 *
 * <p>One root may lie inside another. The inner root's policy then also holds, below the inner
 * root, for the outer root's paths that come from this set: in their joins, walks, copies and file
 * system. Those paths cannot delete or move an inner root that has a policy, nor change anything in
 * it if the two are under different quotas. As with a deny, the inner root's policy also covers
 * other spellings of its name, such as {@code Vendor} for {@code vendor}.
 *
 * <p>The outer root's policy does not hold for the inner root's own paths, which an absolute path
 * reaches directly. To have it hold, narrow the outer root with {@link StrictPath#asBoundary}.
 *
 * @param <M> the marker that the roots share
 */
@SuppressWarnings("exports") // no annotation is needed to compile against this
public final class RootSet<M> {
  private final List<PathBoundary<M>> given;
  private volatile Nesting nesting;

  private RootSet(List<PathBoundary<M>> given) throws IOException {
    this.given = given;
    nesting = new Nesting(scopes());
  }

  /**
   * Takes the roots, of which the first is where relative paths start.
   *
   * @throws IllegalArgumentException if there is none, one directory is there twice with different
   *     policies, or one root could re-point the link of another that has a policy and is resolved
   *     for each join
   */
  public static <M> RootSet<M> of(List<PathBoundary<M>> roots) {
    if (roots.isEmpty()) {
      throw new IllegalArgumentException("a set of roots needs at least one");
    }
    try {
      return new RootSet<>(List.copyOf(roots));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /**
   * Joins a relative path to the first root, and an absolute path to the root that it starts with.
   * The result belongs to the innermost root that holds it. As in {@link PathBoundary#join}, a path
   * cannot leave on its way, even to come back into another root. A root in a SQLite file that is
   * not the first takes the paths that start with its {@code toString()}.
   *
   * @throws PathRejectedException if it leads outside, is malformed, or a policy denies it
   */
  @CheckReturnValue
  public StrictPath<M> join(String untrusted) throws IOException {
    Nesting now = current();
    List<Scope> starts = now.startsOf(untrusted);
    for (int i = 0; ; i++) {
      Scope start = starts.get(i);
      try {
        return Door.path(
            now.innermost(new Operand(start, start.top()).join(untrusted, Scope.Join.FOLLOW)));
      } catch (PathRejectedException e) {
        // What leaves an inner root may stay in the one around it.
        if (e.kind() != Kind.ESCAPE || i == starts.size() - 1) {
          throw e;
        }
      }
    }
  }

  /**
   * Returns the roots in their order. A root that holds another's policy is a new boundary under
   * that policy too, so that a search of each root finds nothing that a join would refuse.
   */
  public List<PathBoundary<M>> roots() {
    try {
      Nesting now = current();
      List<PathBoundary<M>> roots = new ArrayList<>(given);
      for (int i = 0; i < roots.size(); i++) {
        if (now.holdsInnerPolicy(i)) {
          roots.set(i, Door.boundary(now.scope(i)));
        }
      }
      return List.copyOf(roots);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Returns the text of each root. */
  @Override
  public String toString() {
    return given.toString();
  }

  /** A root that is resolved for each join can move into or out of another. */
  private Nesting current() throws IOException {
    List<Scope> scopes = scopes();
    Nesting known = nesting;
    if (!known.isOf(scopes)) {
      known = new Nesting(scopes);
      nesting = known;
    }
    return known;
  }

  private List<Scope> scopes() throws IOException {
    List<Scope> scopes = new ArrayList<>(given.size());
    for (PathBoundary<M> root : given) {
      scopes.add(Door.scope(root));
    }
    return scopes;
  }
}
