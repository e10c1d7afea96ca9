package dev.strictpath.internal.policy;

import java.lang.ref.WeakReference;
import java.nio.channels.Channel;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The files that are open for reading under one {@link Ledger}, whose lock the caller holds. A file
 * that is deleted takes its room on the disk until the last of them is closed.
 *
 * <p>Channels are asked whether they are still open, and are not wrapped, so a reader gets the
 * JDK's own. They are held weakly, so the JDK still closes one that is dropped.
 */
final class Readers {
  /** The channels of one file. */
  static final class Held {
    private final List<WeakReference<Channel>> channels = new ArrayList<>();

    /** The file's length when it was last seen. */
    long size;

    boolean isOpen() {
      channels.removeIf(
          reference -> {
            Channel channel = reference.get();
            return channel == null || !channel.isOpen();
          });
      return !channels.isEmpty();
    }
  }

  /** The files that have a name, by {@link Ledger#key}. */
  final Map<Object, Held> named = new HashMap<>();

  private final List<Held> deleted = new ArrayList<>();

  /** How many more channels and files may be noted before the closed ones are dropped. */
  private int untilSweep;

  void opened(Object key, long size, Channel channel) {
    Held file = named.computeIfAbsent(key, absent -> new Held());
    file.size = size;
    file.channels.add(new WeakReference<>(channel));
    untilSweep--;
  }

  boolean isOpen(Object key) {
    Held file = named.get(key);
    return file != null && file.isOpen();
  }

  /** Notes a file that has no name any more, and returns the bytes that it still takes. */
  long keep(@Nullable Held file, long size) {
    if (file == null || !file.isOpen()) {
      return 0;
    }
    file.size = size;
    deleted.add(file);
    return size;
  }

  /**
   * Returns the bytes that deleted files took when they were last {@linkplain #release released}.
   */
  long kept() {
    return deleted.stream().mapToLong(file -> file.size).reduce(0, MeteredChannel::sum);
  }

  /** Forgets the deleted files that have been closed, and returns the bytes that they took. */
  long release() {
    long before = kept();
    deleted.removeIf(file -> !file.isOpen());
    return before - kept();
  }

  /** As {@link #release}, for all files, but so rarely that it costs little for each open. */
  long sweepIfDue() {
    if (untilSweep > 0) {
      return 0;
    }
    named.values().removeIf(file -> !file.isOpen());
    untilSweep =
        64 + deleted.size() + named.values().stream().mapToInt(file -> file.channels.size()).sum();
    return release();
  }
}
