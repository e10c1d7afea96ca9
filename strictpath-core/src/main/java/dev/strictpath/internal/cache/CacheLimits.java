package dev.strictpath.internal.cache;

import dev.strictpath.internal.io.Tree;
import dev.strictpath.internal.io.plain.OptionalLibrary;
import dev.strictpath.internal.parse.Platform;
import java.io.IOException;
import java.time.Duration;

/**
 * What a boundary may keep.
 *
 * @param bytes how much in all
 * @param age for how long
 */
public record CacheLimits(long bytes, Duration age) implements Tree.Wrapper {
  /** Refuses a limit that is not positive. */
  public CacheLimits {
    if (bytes <= 0 || age.isNegative() || age.isZero()) {
      throw new IllegalArgumentException(
          "a read cache's size and age must be positive, not " + bytes + " and " + age);
    }
  }

  /** A local tree gets no cache: the kernel has one, and knows when it is out of date. */
  @Override
  public Tree around(Tree tree) throws IOException {
    Platform platform = Platform.of(tree.anchor());
    if (!platform.isRemote()) {
      return tree;
    }
    OptionalLibrary.require(
        "a read cache",
        "com.github.ben-manes.caffeine:caffeine",
        "com.github.benmanes.caffeine.cache.Caffeine");
    return new CachedTree(tree, new ReadCache(this, platform.hasExactNames()), true);
  }
}
