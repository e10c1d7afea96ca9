package dev.strictpath.internal.ops;

import dev.strictpath.internal.io.Directory;
import dev.strictpath.internal.parse.Printable;
import java.io.IOException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Takes a step back when its block is left early, however that happens. */
public final class Undo implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger("dev.strictpath");

  private final Path name;
  private @Nullable IoRunnable step;

  /** {@code name} is the entry that stays behind if {@code step} fails. */
  public Undo(Path name, IoRunnable step) {
    this.name = name;
    this.step = step;
  }

  static Undo byDeleting(Directory directory, Path name) {
    return new Undo(name, () -> DosFlags.delete(directory, name));
  }

  /** Keeps the step from being taken back. */
  public void cancel() {
    step = null;
  }

  @Override
  public void close() {
    try {
      if (step != null) {
        step.run();
      }
    } catch (NoSuchFileException gone) {
      // Nothing is left to take back.
    } catch (IOException e) {
      // The caller needs the first failure, and this one would show it the host location.
      LOG.warn(
          "an operation left {} behind: {}",
          Printable.escape(name.toString()),
          Printable.escape(e.toString()));
    }
  }
}
