package dev.strictpath.mount;

import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/**
 * Keeps a link inside while directories move. The kernel takes each {@code ..} some time after it
 * has read the link, and from wherever its own tree has the directory by then.
 */
final class Climbs {
  /**
   * A move into {@code directory} that has been answered, and that the kernel may not have made.
   */
  private record Move(Node directory) {}

  private final Device device;
  private final AtomicReference<@Nullable Move> unsettled = new AtomicReference<>();
  private final Waiter waiter;

  Climbs(Device device, Waiter waiter) {
    this.device = device;
    this.waiter = waiter;
  }

  /**
   * Notes that the kernel is to get a link's text. If its tree may be a move behind, another thread
   * gives the answer once it has caught up, and this returns true.
   */
  boolean answersLater(Node link, byte[] text, long unique) {
    int climbs = SymbolicLinks.climbs(text);
    mark(link.parent(), climbs);
    Move move = unsettled.get();
    if (climbs == 0 || move == null) {
      return false;
    }
    waiter.start(
        () -> {
          device.awaitUnlocked(move.directory()); // a rename holds that lock to its end
          unsettled.compareAndSet(move, null);
          device.replyLater(unique, text);
        });
    return true;
  }

  /** Tells whether every link that was read below {@code directory} stays inside from there. */
  static boolean mayMove(Node directory, Node newParent) {
    return newParent.depth() + 1 >= directory.leastDepth;
  }

  /** The kernel moves between directories one at a time, so the move before this one is over. */
  void moved(Node directory, Node newParent) {
    mark(newParent, directory.leastDepth - 1);
    unsettled.set(new Move(newParent));
  }

  private static void mark(@Nullable Node start, int climbs) {
    Node directory = start;
    for (int left = climbs; left > 0 && directory != null; left--) {
      directory.leastDepth = Math.max(directory.leastDepth, left);
      directory = directory.parent();
    }
  }
}
