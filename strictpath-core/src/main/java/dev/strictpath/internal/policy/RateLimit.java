package dev.strictpath.internal.policy;

import dev.strictpath.PathRejectedException.Kind;
import dev.strictpath.internal.parse.Refusal;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.function.LongSupplier;

/** Keeps the times of the latest operations, so that no stretch of time ever has too many. */
public final class RateLimit {
  private final Deque<Long> times = new ArrayDeque<>();
  private final long count;
  private final Duration window;
  private final LongSupplier clock;

  /** Allows {@code count} per {@code window}, or any number if it is {@link Long#MAX_VALUE}. */
  public RateLimit(long count, Duration window, LongSupplier nanoseconds) {
    this.count = count;
    this.window = window;
    clock = nanoseconds;
  }

  /** Counts one operation against all the limits, or against none if one refuses it. */
  static void acquire(List<RateLimit> limits) throws Refusal {
    for (int i = 0; i < limits.size(); i++) {
      try {
        limits.get(i).acquire();
      } catch (Refusal e) {
        limits.subList(0, i).forEach(RateLimit::giveBack);
        throw e;
      }
    }
  }

  boolean isSet() {
    return count != Long.MAX_VALUE;
  }

  private void giveBack() {
    synchronized (times) {
      times.pollLast();
    }
  }

  private void acquire() throws Refusal {
    if (!isSet()) {
      return;
    }
    synchronized (times) {
      long now = clock.getAsLong();
      while (!times.isEmpty() && now - times.getFirst() >= window.toNanos()) {
        times.removeFirst();
      }
      if (times.size() >= count) {
        throw new Refusal(
            Kind.RATE_LIMIT, "more than " + count + " operations in " + window.toMillis() + " ms");
      }
      times.addLast(now);
    }
  }
}
