package dev.strictpath.internal.undo;

import dev.strictpath.internal.engine.Operand;
import dev.strictpath.internal.engine.ReversibleSteps;
import dev.strictpath.internal.ops.IoRunnable;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Deque;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The steps that a change has taken. Closing takes them back, the last first, unless it was kept.
 */
public final class UndoLog implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger("dev.strictpath");

  private record Entry(Operand path, @Nullable IoRunnable undo, @Nullable IoRunnable finish) {}

  private final Deque<Entry> entries = new ArrayDeque<>();
  private final String change;
  private boolean tidy = true;

  /** {@code change} is what a warning calls it. */
  public UndoLog(String change) {
    this.change = change;
  }

  /** Notes how to take back what was just done at {@code path}. */
  public void onUndo(Operand path, IoRunnable undo) {
    entries.add(new Entry(path, undo, null));
  }

  /** Notes what is left to do at {@code path} once the change is final. */
  public void onKeep(Operand path, IoRunnable finish) {
    entries.add(new Entry(path, null, finish));
  }

  /**
   * Frees {@code path} by renaming its entry to {@code temporary}, which is deleted only when the
   * change is kept. Returns a step that puts it back early.
   */
  public IoRunnable replace(Operand path, Path temporary) throws IOException {
    ReversibleSteps.Aside aside = ReversibleSteps.moveAside(path, temporary);
    Entry entry = new Entry(path, aside.restore(), aside.discard());
    entries.add(entry);
    return () -> {
      aside.restore().run();
      entries.removeIf(other -> other.undo() == entry.undo());
    };
  }

  /** Makes the change final. */
  public void keep() {
    for (Entry entry; (entry = entries.pollFirst()) != null; ) {
      attempt(entry.path(), entry.finish());
    }
  }

  @Override
  public void close() {
    for (Entry entry; (entry = entries.pollLast()) != null; ) {
      attempt(entry.path(), entry.undo());
    }
  }

  /** Tells whether every step of keeping or undoing has worked. */
  public boolean isTidy() {
    return tidy;
  }

  /** Runs a step of keeping or undoing now. If it fails, that is a warning. */
  public void attempt(Operand path, @Nullable IoRunnable step) {
    try {
      if (step != null) {
        step.run();
      }
    } catch (IOException e) {
      tidy = false;
      LOG.warn("{} could not tidy up at {}: {}", change, path, e.getMessage());
    }
  }
}
