package dev.strictpath.internal.policy;

import dev.strictpath.internal.parse.Platform;
import dev.strictpath.internal.parse.Refusal;
import dev.strictpath.internal.resolve.Root;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A policy in force below one root.
 *
 * @param root where it was put in force
 * @param rules what it says
 * @param rate its latest operations
 */
public record Restriction(Path root, Rules rules, RateLimit rate) {
  /** Counts one operation against all of {@code restrictions}, or refuses it. */
  public static void count(Collection<Restriction> restrictions) throws Refusal {
    List<RateLimit> rates = new ArrayList<>(restrictions.size());
    restrictions.forEach(restriction -> rates.add(restriction.rate));
    RateLimit.acquire(rates);
  }

  /** Returns {@code location} as an audit event shows it. */
  public String show(Path location) {
    return covers(location)
        ? new Root(Platform.of(root), root, root, root).relativePath(location)
        : "..";
  }

  /** Each restriction has a count of its own, which therefore identifies it. */
  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Restriction that && rate.equals(that.rate);
  }

  @Override
  public int hashCode() {
    return rate.hashCode();
  }

  boolean covers(Path location) {
    return location.getFileSystem().equals(root.getFileSystem()) && location.startsWith(root);
  }

  Restriction withoutRateLimit() {
    return new Restriction(
        root, rules, new RateLimit(Limits.UNLIMITED, Duration.ZERO, System::nanoTime));
  }
}
