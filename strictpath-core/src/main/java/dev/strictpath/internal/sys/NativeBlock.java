package dev.strictpath.internal.sys;

import java.lang.ref.Reference;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/**
 * The native memory for the arguments of one call. Passing the arrays themselves would hold up the
 * collector for as long as a disk takes. Blocks are pooled, and not kept for each thread, since
 * there may be a million virtual threads.
 */
final class NativeBlock {
  /** The bytes at the start in which a binding may keep {@code errno}. */
  static final int RESERVED = 8;

  /** The size of a pooled block: a small file, and a path. */
  private static final int SIZE = 80 * 1024;

  private static final int SLOTS = 128;

  /** Keeps two slots off one cache line. */
  private static final int STRIDE = 16;

  private static final AtomicReferenceArray<@Nullable NativeBlock> SPARE =
      new AtomicReferenceArray<>(SLOTS * STRIDE);

  private final ByteBuffer memory;
  private final long address;

  private NativeBlock(int size, Binding binding) {
    memory = ByteBuffer.allocateDirect(size).order(ByteOrder.nativeOrder());
    address = binding.address(memory);
  }

  /** Puts the first block in the pool, so that {@link #take} always has one to wait for. */
  static void prime(Binding binding) {
    new NativeBlock(SIZE, binding).giveBack();
  }

  /**
   * Returns a block of at least {@code size} bytes, which no other thread has. Up to {@link #SIZE}
   * it cannot fail, or a file could be emptied and then neither written nor closed.
   */
  static NativeBlock take(int size, Binding binding) {
    if (size > SIZE) {
      return new NativeBlock(size, binding);
    }
    for (boolean exhausted = false; ; ) {
      for (int i = 0; i < SLOTS; i++) {
        NativeBlock spare = SPARE.get(slot(i)) == null ? null : SPARE.getAndSet(slot(i), null);
        if (spare != null) {
          return spare;
        }
      }
      if (exhausted) {
        LockSupport.parkNanos(100_000);
      } else {
        try {
          return new NativeBlock(SIZE, binding);
        } catch (OutOfMemoryError noDirectMemory) {
          exhausted = true;
        }
      }
    }
  }

  ByteBuffer memory() {
    return memory;
  }

  long address() {
    return address;
  }

  /** Pools it if there is room. Until then the collector may not free it. */
  @SuppressWarnings("ReachabilityFenceUsage") // a finally block calls this
  void giveBack() {
    Reference.reachabilityFence(memory);
    for (int i = 0; i < SLOTS; i++) {
      if (memory.capacity() > SIZE || SPARE.compareAndSet(slot(i), null, this)) {
        return;
      }
    }
  }

  private static int slot(int attempt) {
    return (((int) Thread.currentThread().getId() + attempt) & (SLOTS - 1)) * STRIDE;
  }
}
