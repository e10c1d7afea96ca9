package dev.strictpath.overlay;

import dev.strictpath.internal.parse.Printable;
import org.jspecify.annotations.Nullable;

/**
 * One way in which a draft differs from its base.
 *
 * @param path the way from the root, with {@code /} between the names; empty for the root itself
 * @param kind how it differs
 */
public record Change(String path, Kind kind) {
  /** How a path differs. */
  public enum Kind {
    /** Only the draft has it. */
    ADDED,
    /**
     * Both have it, with another type, content, link target, owner or permissions, or a time was
     * set.
     */
    MODIFIED,
    /** Only the base has it. */
    DELETED
  }

  @Override
  @SuppressWarnings("exports")
  public boolean equals(@Nullable Object other) {
    return other instanceof Change that && path.equals(that.path) && kind == that.kind;
  }

  @Override
  public int hashCode() {
    return path.hashCode() * 31 + kind.hashCode();
  }

  /** Returns the kind and the path, safe in a log line. */
  @Override
  public String toString() {
    return kind + " " + (path.isEmpty() ? "." : Printable.escape(path));
  }
}
