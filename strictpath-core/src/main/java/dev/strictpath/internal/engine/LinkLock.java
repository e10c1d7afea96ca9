package dev.strictpath.internal.engine;

import java.io.IOException;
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

  /**
   * Waits for the locks, in one order for all threads, and before any that a tree takes for {@code
   * call}. A narrowed root has its first root's.
   */
  LinkLock(Call call, Operand... ends) throws IOException {
    call.end();
    Stream.of(ends)
        .map(end -> Math.floorMod(end.scope().root().anchor().hashCode(), LOCKS.size()))
        .sorted()
        .map(LOCKS::get)
        .forEachOrdered(held::add);
    held.forEach(ReentrantLock::lock);
    call.begin();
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
