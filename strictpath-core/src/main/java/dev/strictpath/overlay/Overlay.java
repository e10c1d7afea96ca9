package dev.strictpath.overlay;

import static java.util.Objects.requireNonNull;

import dev.strictpath.AuditEvent.Operation;
import dev.strictpath.PathBoundary;
import dev.strictpath.PathRejectedException;
import dev.strictpath.internal.door.Door;
import dev.strictpath.internal.engine.Operand;
import dev.strictpath.internal.engine.ReversibleSteps;
import dev.strictpath.internal.engine.Scope;
import dev.strictpath.internal.formats.GitPatch;
import dev.strictpath.internal.io.AutoCloser;
import dev.strictpath.internal.ops.IoCallable;
import dev.strictpath.internal.ops.IoRunnable;
import dev.strictpath.internal.ops.Site;
import dev.strictpath.internal.policy.Admission;
import dev.strictpath.internal.policy.Quotas;
import java.io.BufferedOutputStream;
import java.io.Closeable;
import java.io.IOException;
import java.io.OutputStream;
import java.lang.ref.Cleaner;
import java.lang.ref.Reference;
import java.nio.file.FileSystemException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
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
  /** The draft's changes at one moment. It lasts until it is released, or until the next commit. */
  public static final class Snapshot {
    private final Draft draft;
    private final History.Version version;
    private final Quotas.Totals totals;
    private final Cleaner.Cleanable whenDropped;

    private Snapshot(Draft draft, History.Version version, Quotas.Totals totals) {
      this.draft = draft;
      this.version = version;
      this.totals = totals;
      whenDropped = AutoCloser.closeAfter(this, () -> draft.release(version, false));
    }

    /**
     * Frees the memory and the scratch files that only this snapshot needs. Without this call, that
     * waits until the snapshot is garbage collected. Releasing again does nothing.
     */
    public void release() {
      draft.release(version, true);
      whenDropped.clean();
    }
  }

  private final Scope base;
  private final Draft draft;
  private final PathBoundary<M> boundary;
  private final PathTexts texts;

  private Overlay(Scope base, Scratch scratch) throws IOException {
    this.base = base;
    Admission rules = base.admission();
    draft = new Draft(new Base(Quotas.beneath(rules.tree())), scratch, base.root());
    Admission admission = new Admission(Quotas.copy(rules.tree(), draft), rules.restrictions());
    Scope scope = new Scope(base.root(), base.view(), base.parser(), admission);
    boundary = Door.boundary(scope);
    texts = new PathTexts(draft, scope);
  }

  /** Opens a draft of {@code base}, with its files in a private temporary directory. */
  public static <M> Overlay<M> over(PathBoundary<M> base) throws IOException {
    Scope scope = Door.scope(base).uncached();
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
    Scope scope = Door.scope(base).uncached();
    return new Overlay<>(scope, new Scratch(Door.scope(scratch).uncached(), rootOf(scope)));
  }

  /**
   * Tidies up after a process that was killed with an overlay of {@code base} open. A commit that
   * was under way is undone, or finished if it was final. Then the scratch directory is deleted,
   * and with it the draft. Nobody else should use the base meanwhile. If this fails, it can be
   * called again.
   *
   * @param scratchDirectory the overlay's own {@code strictpath-overlay-*} directory
   * @throws FileSystemException if it is no such directory, is still in use, or is for another
   *     base; or naming a path whose later change the recovery would lose
   */
  public static void recover(PathBoundary<?> base, Path scratchDirectory) throws IOException {
    new Recovery(Door.scope(base).uncached(), Scratch.at(scratchDirectory)).run();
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
   * renamed is listed. A change that was taken back by hand, or that the base has as well, is not.
   *
   * @throws FileSystemException if the list would take over half of the largest heap
   */
  public List<Change> changes() throws IOException {
    return withNetEffect(() -> Difference.changes(draft, base));
  }

  /**
   * Writes the {@link #changes} as a patch that {@code git apply} takes in a copy of the base. A
   * file that is binary, unreadable, or over 16 MiB or a million lines is only named, and Git then
   * refuses the patch. Lines at the end that start with {@code #} tell what Git cannot express,
   * such as an empty directory. The files' lines are written as they are, so escape them for a
   * terminal.
   *
   * <p>The draft's other users wait meanwhile. {@code out} is flushed, and left open.
   *
   * @throws IOException naming the artifact, if java-diff-utils is missing
   */
  public void writeDiff(OutputStream out) throws IOException {
    OutputStream buffered = new BufferedOutputStream(requireNonNull(out));
    GitPatch patch = new GitPatch(buffered);
    withNetEffect(
        () -> {
          new Review(draft, base).write(patch);
          return true;
        });
    buffered.flush();
  }

  /**
   * Returns the paths that would make a commit fail now, in order. At each, the draft has a change,
   * and the base has changed in another way since the draft last looked there. They are the base's
   * paths, in the form of {@link Change#path}, except that the root is {@code .}.
   */
  public List<String> conflicts() throws IOException {
    return draft.writing(
        () ->
            Conflicts.paths(
                base,
                ReversibleSteps.get(
                    Operation.INSPECT, root(), () -> Conflicts.now(draft, all -> true))));
  }

  /**
   * Ends the conflicts at and below {@code path} in the draft's favour: a commit will replace or
   * delete what the base has there now. So merge the base's version into the draft first. A later
   * change to the base is a new conflict.
   *
   * @param path as {@link #conflicts} gives it
   * @throws NoSuchFileException if neither the draft nor the base has it
   */
  public void markResolved(String path) throws IOException {
    exclusively(
        () -> {
          Chosen chosen = new Chosen(draft.anchor(), texts.locate(path));
          draft.allOrNothing(() -> at(() -> new Resolution(draft, base).run(chosen)));
          return true;
        });
  }

  /**
   * Discards the changes at and below {@code path}, so that the draft shows the base there. A
   * rename is two changes, and the one at the other path stays.
   *
   * @param path as {@link #conflicts} or {@link #changes} gives it
   * @throws NoSuchFileException if neither the draft nor the base has it
   * @throws FileSystemException if the draft has put a file in the place of a directory above it,
   *     or if a file is open for writing
   */
  public void revert(String path) throws IOException {
    exclusively(
        () -> {
          Chosen chosen = new Chosen(draft.anchor(), texts.locate(path));
          draft.requireNoWriters("revert");
          draft.allOrNothing(() -> at(() -> new Part(draft, base, chosen).revert()));
          return true;
        });
  }

  /**
   * Remembers the changes so far. It copies nothing, and later costs what has changed since.
   *
   * @throws FileSystemException if a file is open for writing
   */
  public Snapshot snapshot() throws IOException {
    return exclusively(
        () -> {
          draft.requireNoWriters("snapshot");
          return new Snapshot(draft, draft.history.mark(), Quotas.totals(draft));
        });
  }

  /**
   * Returns the draft to {@code snapshot}, and closes the files that are open for writing. Every
   * snapshot stays usable. A quota's counts go back as well.
   *
   * @throws IllegalArgumentException if it is from another overlay, is from before a commit, or was
   *     released
   */
  public void rollBack(Snapshot snapshot) throws IOException {
    try {
      exclusively(
          () -> {
            if (!draft.history.has(snapshot.version)) {
              throw new IllegalArgumentException(
                  "the snapshot is from another overlay, or from before a commit, or was released");
            }
            draft.returnTo(snapshot.version);
            at(() -> snapshot.totals.restore(draft));
            return true;
          });
    } finally {
      Reference.reachabilityFence(snapshot);
    }
  }

  /**
   * Makes the changes in the base, and leaves the draft empty and usable. If it throws, the base
   * and the draft are as they were. Others who read the base meanwhile can see it half done.
   *
   * @throws FileSystemException naming the paths, if there are {@link #conflicts}; or if a file is
   *     open for writing
   * @throws PathRejectedException if the base's policy refuses the result
   */
  public void commit() throws IOException {
    draft.update(
        () -> {
          draft.requireNoWriters("commit");
          draft.allOrNothing(() -> Commit.run(draft, base, new Knowledge(draft)));
          draft.startAfresh();
          texts.forget();
        });
  }

  /**
   * As {@link #commit()}, for the changes at and below {@code paths}, and the new directories that
   * they are in. The other changes stay in the draft, and their conflicts are no obstacle. If only
   * one end of a rename or a hard link is chosen, the file is copied.
   *
   * @param paths as {@link #changes} gives them
   * @throws NoSuchFileException if neither the draft nor the base has one of them
   */
  public void commit(Collection<String> paths) throws IOException {
    List<String> copy = List.copyOf(paths);
    exclusively(
        () -> {
          Chosen chosen = new Chosen(draft.anchor(), locate(copy));
          if (chosen.has(base.root().location())) {
            commit();
          } else if (!copy.isEmpty()) {
            draft.requireNoWriters("commit");
            new Part(draft, base, chosen).commit();
          }
          return true;
        });
  }

  /** Discards what was not committed, and deletes the scratch files. Closing again does nothing. */
  @Override
  public void close() throws IOException {
    draft.close();
  }

  /** A metered step takes its quota's lock and then the draft's, so this does too. */
  private <T> T exclusively(IoCallable<T> step) throws IOException {
    return Quotas.whileStill(draft, () -> draft.writing(step));
  }

  private <T> T withNetEffect(IoCallable<T> step) throws IOException {
    return exclusively(
        () ->
            draft.tentatively(
                () -> {
                  at(
                      () ->
                          Agreements.apply(
                              draft, new Survey(draft), all -> true, new Knowledge(draft)));
                  return step.call();
                }));
  }

  private List<Path> locate(List<String> paths) throws IOException {
    List<Path> found = new ArrayList<>();
    for (String path : paths) {
      found.addAll(texts.locate(path));
    }
    return found;
  }

  /** Runs a step whose failure is told without the host location. */
  private void at(IoRunnable step) throws IOException {
    ReversibleSteps.unchecked(Operation.INSPECT, root(), step);
  }

  private Operand root() {
    return new Operand(base, base.top());
  }
}
