package dev.strictpath.testing;

import java.io.IOException;
import java.util.concurrent.atomic.AtomicReference;

/**
 * A thread that swaps as fast as it can. It spins when paused, so it is back before the next call.
 */
public final class Swapper implements AutoCloseable {
  private enum State {
    RUNNING,
    ASKED_TO_PAUSE,
    PAUSED,
    STOPPED
  }

  private final AtomicReference<State> state = new AtomicReference<>(State.RUNNING);
  private final Arena arena;
  private final Thread thread = new Thread(this::run);

  public Swapper(Arena arena) {
    this.arena = arena;
    thread.start();
  }

  public void restoreArena() throws IOException {
    state.set(State.ASKED_TO_PAUSE);
    while (state.get() != State.PAUSED && thread.isAlive()) {
      giveWay();
    }
    arena.restore();
    state.set(State.RUNNING);
  }

  @Override
  public void close() throws InterruptedException {
    state.set(State.STOPPED);
    thread.join();
  }

  private void run() {
    for (State now; (now = state.get()) != State.STOPPED; ) {
      if (now == State.RUNNING) {
        arena.swap();
        arena.swap();
      } else {
        state.compareAndSet(State.ASKED_TO_PAUSE, State.PAUSED);
        giveWay();
      }
    }
  }

  @SuppressWarnings("ThreadPriorityCheck") // on one core, the other thread needs this one's turn
  private static void giveWay() {
    Thread.yield();
  }
}
