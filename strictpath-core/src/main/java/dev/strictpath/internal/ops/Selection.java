package dev.strictpath.internal.ops;

import dev.strictpath.internal.parse.Glob;
import dev.strictpath.internal.parse.NameText;
import java.nio.file.Path;

/** Which entries a {@link Walk} reports and enters. Each value speaks of one entry. */
public interface Selection {
  /** Returns every entry at every depth. */
  static Selection all() {
    return new Fixed(true);
  }

  /** Returns the entries of the first directory. */
  static Selection children() {
    return new Fixed(false);
  }

  /** Returns the entries whose path from the first directory matches {@code glob}. */
  static Selection matching(Glob glob) {
    return new Matching(false, glob);
  }

  /** Returns the selection for the entry {@code name} in this one, which is {@code directory}. */
  Selection child(Path directory, Path name);

  /** Tells whether this entry is reported. */
  boolean reported();

  /** Tells whether this entry is entered if it is a directory. */
  boolean entered();

  /** Tells whether this entry is reported only if it is a directory. */
  default boolean needsDirectory() {
    return false;
  }

  /** The same answer for every entry. */
  record Fixed(boolean entered) implements Selection {
    @Override
    public Selection child(Path directory, Path name) {
      return this;
    }

    @Override
    public boolean reported() {
      return true;
    }
  }

  /** Enters only where the rest of the pattern can still match. */
  record Matching(boolean reported, Glob below) implements Selection {
    @Override
    public Selection child(Path directory, Path name) {
      Glob entry = below.after(NameText.of(name));
      return new Matching(entry.matches(), entry.after("/"));
    }

    @Override
    public boolean entered() {
      return below.isAlive();
    }
  }
}
