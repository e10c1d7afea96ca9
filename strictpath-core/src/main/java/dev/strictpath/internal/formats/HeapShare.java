package dev.strictpath.internal.formats;

import java.util.concurrent.atomic.AtomicLong;

/**
 * The heap that one extraction holds, by its own estimate. All extractions together may hold three
 * fifths of the heap, so that an archive is refused before any thread runs out of memory.
 */
public final class HeapShare implements AutoCloseable {
  /** About what the JDK and the libraries hold, which matters in a very small heap. */
  private static final long RUNTIME = 6 << 20;

  private static final long LIMIT = Math.max(0, Runtime.getRuntime().maxMemory() - RUNTIME) / 5 * 3;

  /** A large extraction beside it never causes one that holds less than this to be refused. */
  private static final long SMALL = 1 << 20;

  private static final AtomicLong ALL = new AtomicLong();

  private long held;

  /** Starts with nothing held. */
  public HeapShare() {}

  /** Returns the bytes that a string takes. */
  public static long sizeOf(String text) {
    return 48 + text.length() * (text.chars().allMatch(c -> c <= 0xFF) ? 1L : 2L);
  }

  /** Counts bytes that are held until the extraction ends. */
  public void add(long bytes) {
    held += bytes;
    ALL.addAndGet(bytes);
  }

  /** Tells whether the extraction has to stop. */
  public boolean isExceeded() {
    return held > SMALL && ALL.get() > LIMIT;
  }

  /** Returns the limit in words, and what to do about it. */
  public static String limit() {
    return (LIMIT >> 20) + " MiB that extractions may take of this heap; raise it with -Xmx";
  }

  @Override
  public void close() {
    add(-held);
  }
}
