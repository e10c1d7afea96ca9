package dev.strictpath.internal.ops;

import java.nio.file.Path;

/** Which entries a {@link Walk} reports and enters. Each value speaks of one entry. */
public interface Selection {
  /** Returns every entry at every depth. */
  static Selection all() {
    return toDepth(Integer.MAX_VALUE);
  }

  /** Returns the entries of the first directory. */
  static Selection children() {
    return toDepth(1);
  }

  /** Returns every entry that is at most {@code names} below the first directory. */
  static Selection toDepth(int names) {
    return new Depth(names);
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

  /** An entry that has {@code left} more levels below it to report. */
  record Depth(int left) implements Selection {
    @Override
    public Selection child(Path directory, Path name) {
      return new Depth(left - 1);
    }

    @Override
    public boolean entered() {
      return left > 0;
    }

    @Override
    public boolean reported() {
      return true;
    }
  }
}
