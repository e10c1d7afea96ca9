package dev.strictpath.internal.policy;

import dev.strictpath.internal.ops.Selection;
import dev.strictpath.internal.parse.Refusal;
import java.nio.file.Path;

/**
 * The entries whose path from the first directory matches a glob. It enters only where the rest of
 * the pattern can still match.
 *
 * @param reported whether this entry matches
 * @param below the pattern for what is in this entry
 */
public record GlobSelection(boolean reported, Glob below) implements Selection {
  /** Returns the selection at the first directory. */
  public static Selection of(String pattern) throws Refusal {
    return new GlobSelection(false, Glob.compile(pattern));
  }

  @Override
  public Selection child(Path directory, Path name) {
    Glob entry = below.after(NameText.of(name));
    return new GlobSelection(entry.matches(), entry.after("/"));
  }

  @Override
  public boolean entered() {
    return below.isAlive();
  }
}
