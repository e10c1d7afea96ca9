package dev.strictpath.examples.cli;

import dev.strictpath.PathBoundary;
import dev.strictpath.overlay.Change;
import dev.strictpath.overlay.Overlay;
import java.io.Closeable;
import java.io.IOException;
import java.util.concurrent.FutureTask;

/** Does a command's work in an overlay, which is discarded unless it is committed. */
final class DryRun implements Closeable {
  private final Overlay<Jail> draft;

  /** A dry run of a large archive that is interrupted must not leave its content behind. */
  private final Thread onInterrupt;

  DryRun(PathBoundary<Jail> base) throws IOException {
    Overlay<Jail> opened = Overlay.over(base);
    draft = opened;
    onInterrupt =
        new Thread(
            new FutureTask<>(
                () -> {
                  opened.close();
                  return true;
                }));
    Runtime.getRuntime().addShutdownHook(onInterrupt);
  }

  PathBoundary<Jail> boundary() {
    return draft.boundary();
  }

  /**
   * Prints the changes in and of the directory {@code top}, with {@code shown} in its place, and
   * returns their number.
   */
  int print(Terminal terminal, String top, String shown) throws IOException {
    String prefix = top.isEmpty() ? "" : top + "/";
    int count = 0;
    for (Change change : draft.changes()) {
      String path = change.path();
      if (path.equals(top) || path.startsWith(prefix)) {
        String below = path.equals(top) ? "" : path.substring(prefix.length());
        terminal.print(change.kind() + " " + shown + (below.isEmpty() ? "." : below));
        count++;
      }
    }
    return count;
  }

  Overlay<Jail> overlay() {
    return draft;
  }

  /** Prints the changes as a patch, and returns whether that can be applied. */
  boolean printDiff(Terminal terminal) throws IOException {
    PatchOutput out = new PatchOutput(terminal);
    draft.writeDiff(out);
    return out.finish();
  }

  @Override
  public void close() throws IOException {
    draft.close();
    try {
      Runtime.getRuntime().removeShutdownHook(onInterrupt);
    } catch (IllegalStateException e) {
      // It is running.
    }
  }
}
