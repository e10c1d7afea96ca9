package dev.strictpath.internal.sys;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.concurrent.atomic.AtomicReferenceArray;
import org.jspecify.annotations.Nullable;

/**
 * The native memory for the arguments of one call. Passing the arrays themselves would hold up the
 * collector for as long as a disk takes. Blocks are pooled, and not kept for each thread, since
 * there may be a million virtual threads.
 */
final class NativeBlock {
  /** The bytes at the start in which a binding may keep {@code errno}. */
  static final int RESERVED = 8;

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

  /** Returns a block of at least {@code size} bytes, which no other thread has. */
  static NativeBlock take(int size, Binding binding) {
    NativeBlock block = null;
    for (int i = 0; i < SLOTS && block == null; i++) {
      block = SPARE.get(slot(i)) == null ? null : SPARE.getAndSet(slot(i), null);
    }
    return block != null && block.memory.capacity() >= size
        ? block
        : new NativeBlock(Math.max(8192, size + size / 4), binding);
  }

  ByteBuffer memory() {
    return memory;
  }

  long address() {
    return address;
  }

  /** Also keeps the memory from being freed while the call runs. */
  void giveBack() {
    for (int i = 0; i < SLOTS && !SPARE.compareAndSet(slot(i), null, this); i++) {
      // If all are taken, the collector frees this one.
    }
  }

  private static int slot(int attempt) {
    return (((int) Thread.currentThread().getId() + attempt) & (SLOTS - 1)) * STRIDE;
  }
}
