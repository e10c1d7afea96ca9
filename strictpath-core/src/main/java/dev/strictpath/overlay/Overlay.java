package dev.strictpath.overlay;

import dev.strictpath.AuditEvent.Operation;
import dev.strictpath.PathBoundary;
import dev.strictpath.PathRejectedException;
import dev.strictpath.internal.door.Door;
import dev.strictpath.internal.engine.Operand;
import dev.strictpath.internal.engine.ReversibleSteps;
import dev.strictpath.internal.engine.Scope;
import dev.strictpath.internal.ops.Site;
import dev.strictpath.internal.policy.Admission;
import dev.strictpath.internal.policy.Quotas;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.FileSystemException;
import java.util.List;

/**
 * A draft of a directory. Reads fall through to the base, and changes stay in the draft until they
 * are committed. Closing discards them.
 *
 * <pre>{@code
 * try (Overlay<Project> draft = Overlay.over(project)) {
 *   tool.run(draft.boundary());
 *   draft.changes().forEach(System.out::println);
 *   draft.commit();
 * }
 * }</pre>
 *
 * <p>It is thread-safe. It does not freeze the base: what others change there shows in the draft,
 * unless the draft has changed it too.
 *
 * @param <M> the marker of the base, which the draft shares
 */
public final class Overlay<M> implements Closeable {
  /** The draft's changes at one moment. It lasts until the next commit. */
  public static final class Snapshot {
    private final Layer layer;

    private Snapshot(Layer layer) {
      this.layer = layer;
    }
  }

  private final Scope base;
  private final Draft draft;
  private final PathBoundary<M> boundary;

  private Overlay(Scope base, Scratch scratch) throws IOException {
    this.base = base;
    Admission rules = base.admission();
    draft = new Draft(new Base(Quotas.beneath(rules.tree())), scratch, base.root());
    Admission admission = new Admission(Quotas.copy(rules.tree(), draft), rules.restrictions());
    boundary = Door.boundary(new Scope(base.root(), base.view(), base.parser(), admission));
  }

  /** Opens a draft of {@code base}, with its files in a private temporary directory. */
  public static <M> Overlay<M> over(PathBoundary<M> base) throws IOException {
    Scope scope = Door.scope(base);
    return new Overlay<>(scope, Scratch.temporary(rootOf(scope)));
  }

  /**
   * Opens a draft of {@code base}, with its files in a new directory under {@code scratch}, whose
   * quotas limit them.
   *
   * @throws FileSystemException if {@code scratch} is inside {@code base}
   */
  public static <M> Overlay<M> over(PathBoundary<M> base, PathBoundary<?> scratch)
      throws IOException {
    Scope scope = Door.scope(base);
    return new Overlay<>(scope, new Scratch(Door.scope(scratch), rootOf(scope)));
  }

  private static Site rootOf(Scope scope) {
    return new Site(scope.admission().tree(), scope.root().location());
  }

  /**
   * Returns the base as it would be after a commit, under the base's policies. Its enforcement is
   * the weaker of the base's and the scratch directory's. After {@link #close}, its operations
   * fail.
   */
  public PathBoundary<M> boundary() {
    return boundary;
  }

  /**
   * Returns the net effect, ordered by path. Each entry of a directory that was added, deleted or
   * renamed is listed. A change that was taken back by hand is not.
   */
  public List<Change> changes() throws IOException {
    return draft.reading(() -> new Difference(draft, base).list());
  }

  /**
   * Remembers the changes so far. No content is copied.
   *
   * @throws FileSystemException if a file is open for writing
   */
  public Snapshot snapshot() throws IOException {
    return draft.writing(
        () -> {
          draft.requireNoWriters("snapshot");
          return new Snapshot(draft.layer().freeze());
        });
  }

  /**
   * Returns the draft to {@code snapshot}, and closes the files that are open for writing. Every
   * snapshot stays usable. A limit on total size or entries counts the tree again.
   *
   * @throws IllegalArgumentException if it is from another overlay, or from before a commit
   */
  public void rollBack(Snapshot snapshot) throws IOException {
    draft.update(
        () -> {
          if (!draft.layer().isRelatedTo(snapshot.layer)) {
            throw new IllegalArgumentException(
                "the snapshot is from another overlay, or from before a commit");
          }
          draft.returnTo(snapshot.layer.freeze());
        });
    ReversibleSteps.unchecked(
        Operation.LIST, new Operand(base, base.top()), () -> Quotas.recount(draft));
  }

  /**
   * Makes the changes in the base, and leaves the draft empty and usable. If it throws, the base
   * and the draft are as they were. Others who read the base meanwhile can see it half done.
   *
   * @throws FileSystemException naming the paths, if something that the commit would replace or
   *     delete has changed in the base since the draft changed it; or if a file is open for writing
   * @throws PathRejectedException if the base's policy refuses the result
   */
  public void commit() throws IOException {
    draft.update(
        () -> {
          draft.requireNoWriters("commit");
          Commit.run(draft, base);
          draft.startAfresh();
        });
  }

  /** Discards what was not committed, and deletes the scratch files. Closing again does nothing. */
  @Override
  public void close() throws IOException {
    draft.close();
  }
}
