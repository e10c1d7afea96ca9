package dev.strictpath.internal.engine;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.locks.ReentrantLock;
import java.util.stream.Stream;

/**
 * While it is held, no other caller of {@link ContainedLinks} makes or moves a link at either end.
 */
final class LinkLock implements AutoCloseable {
  private static final List<ReentrantLock> LOCKS =
      Stream.generate(ReentrantLock::new).limit(64).toList();

  private final Deque<ReentrantLock> held = new ArrayDeque<>();

  /** Waits for the locks, in one order for all threads. A narrowed root has its first root's. */
  LinkLock(Operand... ends) {
    Stream.of(ends)
        .map(end -> Math.floorMod(end.scope().root().anchor().hashCode(), LOCKS.size()))
        .sorted()
        .map(LOCKS::get)
        .forEachOrdered(held::add);
    held.forEach(ReentrantLock::lock);
  }

  /** Ends it early. */
  void release() {
    while (!held.isEmpty()) {
      held.pop().unlock();
    }
  }

  @Override
  public void close() {
    release();
  }
}
