package dev.strictpath.internal.engine;

import java.io.IOException;
import java.nio.file.Path;
import java.util.concurrent.locks.ReentrantLock;
import org.jspecify.annotations.Nullable;

/**
 * A boundary whose root is found again for each join. It is a recipe: a directory to open, and the
 * steps that narrowed or restricted it. What it hands out are ordinary scopes, each with a root
 * that never moves, so nothing below the engine knows of it.
 */
final class MovingRoot {
  /** Makes a scope at the place that the directory leads to now. */
  interface Recipe {
    Scope make() throws IOException;
  }

  /** Makes one scope out of another. */
  interface Step {
    Scope apply(Scope scope) throws IOException;
  }

  private final Path directory;
  private final Recipe recipe;
  private final ScopeIdentity identity = new ScopeIdentity(null);
  private final ReentrantLock making = new ReentrantLock();
  private volatile @Nullable Scope last;

  MovingRoot(Path directory, Recipe recipe) {
    this.directory = directory;
    this.recipe = recipe;
  }

  /** Returns the boundary that {@code step} makes of this one, wherever this one is. */
  MovingRoot then(Step step) {
    return new MovingRoot(directory, () -> step.apply(find()));
  }

  /** Returns what stays the same from one place to the next. */
  ScopeIdentity identity() {
    return identity;
  }

  /** Returns the scope at the root's present place. */
  Scope find() throws IOException {
    Scope known = unmoved();
    if (known != null) {
      return known;
    }
    making.lock(); // a step can count a whole tree, which one thread should do for all
    try {
      Scope found = unmoved();
      if (found == null) {
        found = recipe.make().in(new ScopeIdentity(this));
        last = found;
      }
      return found;
    } finally {
      making.unlock();
    }
  }

  private @Nullable Scope unmoved() throws IOException {
    Scope known = last;
    return known != null && known.root().isAnchoredAt(directory) ? known : null;
  }
}
