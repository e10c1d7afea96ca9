package dev.strictpath;

import static java.util.Objects.requireNonNull;

import com.google.errorprone.annotations.CheckReturnValue;
import dev.strictpath.internal.cache.CacheLimits;
import dev.strictpath.internal.engine.Scope;
import dev.strictpath.internal.io.Tree;
import dev.strictpath.internal.parse.Platform;
import dev.strictpath.internal.resolve.View;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;

/** Settings for a {@link PathBoundary} or {@link VirtualRoot}. Immutable. */
@SuppressWarnings("exports") // no annotation is needed to compile against this
public final class BoundaryOptions {
  private static final BoundaryOptions DEFAULTS =
      new BoundaryOptions(NameRules.STANDARD, Enforcement.RECHECK, false, tree -> tree);

  private final NameRules nameRules;
  private final Enforcement minimumEnforcement;
  private final boolean perJoin;
  private final Tree.Wrapper cache;

  private BoundaryOptions(
      NameRules nameRules, Enforcement minimumEnforcement, boolean perJoin, Tree.Wrapper cache) {
    this.cache = cache;
    this.perJoin = perJoin;
    this.nameRules = requireNonNull(nameRules);
    this.minimumEnforcement = requireNonNull(minimumEnforcement);
  }

  /** Returns {@link NameRules#STANDARD} with whichever enforcement is the strongest that works. */
  public static BoundaryOptions defaults() {
    return DEFAULTS;
  }

  /** Returns these options with other rules for input text. */
  @CheckReturnValue
  public BoundaryOptions withNameRules(NameRules rules) {
    return new BoundaryOptions(rules, minimumEnforcement, perJoin, cache);
  }

  /** Returns options under which creating a boundary fails rather than settle for a lower level. */
  @CheckReturnValue
  public BoundaryOptions withMinimumEnforcement(Enforcement minimum) {
    return new BoundaryOptions(nameRules, minimum, perJoin, cache);
  }

  /**
   * Returns options under which each join from the boundary finds the root again, for a root such
   * as {@code current -> releases/42} that a deployment re-points. Values from earlier joins keep
   * their place, and policies follow the root. Whoever can change the link chooses the root.
   *
   * <p>While the link leads nowhere, a join throws {@link java.nio.file.NoSuchFileException}, and
   * {@code root()} and {@code usage()} throw it as an {@link java.io.UncheckedIOException}.
   */
  @CheckReturnValue
  public BoundaryOptions withRootResolvedPerJoin(boolean on) {
    return new BoundaryOptions(nameRules, minimumEnforcement, on, cache);
  }

  /**
   * Returns options under which a boundary on an object store or a server keeps attributes, and the
   * content of files of up to 1 MiB or half of {@code maxBytes}, in memory. It does nothing on a
   * local disk. Elsewhere it needs {@code com.github.ben-manes.caffeine:caffeine}.
   *
   * <p>Each boundary that is opened gets its own cache, which all that is derived from it shares. A
   * change through any of those is seen at once, and any other change within {@code maxAge}. That
   * includes a server's withdrawal of access. Policies apply as they do without a cache.
   *
   * <p>The library's own copies and moves never use the cache. {@code Files.move} to another
   * provider does, since it only reads and then deletes, so move with {@link ValidatedPath#moveTo}.
   *
   * @param maxBytes the most memory to use, with an allowance for each entry's own objects
   * @throws IllegalArgumentException unless both limits are positive
   */
  @CheckReturnValue
  public BoundaryOptions withReadCache(long maxBytes, Duration maxAge) {
    return new BoundaryOptions(
        nameRules, minimumEnforcement, perJoin, new CacheLimits(maxBytes, maxAge));
  }

  Scope open(Path directory, View view) throws IOException {
    return perJoin
        ? Scope.openMoving(directory, view, nameRules, minimumEnforcement, cache)
        : Scope.open(directory, view, nameRules, minimumEnforcement, cache);
  }

  Scope create(Path directory, View view) throws IOException {
    if (!Platform.isInStore(directory) && !Files.isDirectory(directory)) {
      Files.createDirectories(directory);
    }
    return open(directory, view);
  }
}
