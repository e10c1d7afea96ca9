package dev.strictpath.internal.cache;

import dev.strictpath.internal.resolve.Cursor;
import dev.strictpath.internal.resolve.EntryKind;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import org.jspecify.annotations.Nullable;

/** What the remote tree said of one location. */
sealed interface Answer {
  /** Returns about how many bytes it holds beyond what every answer does. */
  int weight();

  /** Tells whether it says that nothing is there. */
  boolean isMissing();

  /** Tells whether it may be kept. */
  default boolean isSound() {
    return true;
  }

  /**
   * What a join found.
   *
   * @param step the entry's kind and stored name
   * @param target its text, if it is a link
   */
  record Joined(Cursor.Step step, @Nullable Path target) implements Answer {
    @Override
    public boolean isMissing() {
      return step.kind() == EntryKind.MISSING;
    }

    @Override
    public int weight() {
      return target == null
          ? 0
          : 2 * target.toString().length() + ReadCache.NAME_BYTES * (target.getNameCount() - 1);
    }
  }

  /**
   * What an operation found. The two parts were read together, and so are of one version.
   *
   * @param attributes null if nothing is there
   * @param content null unless it is a small file that was read
   */
  record Found(@Nullable BasicFileAttributes attributes, @Nullable ByteBuffer content)
      implements Answer {
    @Override
    public int weight() {
      return content == null ? 0 : content.capacity();
    }

    @Override
    public boolean isMissing() {
      return attributes == null;
    }

    @Override
    public boolean isSound() {
      return content == null || (attributes != null && attributes.size() == content.remaining());
    }
  }
}
