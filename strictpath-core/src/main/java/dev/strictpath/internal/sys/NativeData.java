package dev.strictpath.internal.sys;

import static java.nio.ByteOrder.nativeOrder;

import java.nio.ByteBuffer;

/** Native memory for arguments that point at each other, which {@link Syscall#call} cannot copy. */
public final class NativeData implements AutoCloseable {
  private final NativeBlock block;
  private int used;

  /** Takes room for {@code size} bytes. Each addition can take 8 more than its length. */
  public NativeData(int size) {
    block = NativeBlock.take(size, Syscall.binding());
  }

  /** Adds the bytes and a NUL, and returns their address. */
  public long add(byte[] bytes) {
    int at = used;
    block.memory().put(at, bytes).put(at + bytes.length, (byte) 0);
    used += (bytes.length + 8) & ~7;
    return block.address() + at;
  }

  /** Adds the words, and returns their address. */
  public long add(long... words) {
    long address = block.address() + used;
    for (long word : words) {
      block.memory().putLong(used, word);
      used += Long.BYTES;
    }
    return address;
  }

  /** Returns the memory from {@code address} on, which lasts until this is closed. */
  public ByteBuffer at(long address, int length) {
    return block.memory().slice((int) (address - block.address()), length).order(nativeOrder());
  }

  @Override
  public void close() {
    block.giveBack();
  }
}
