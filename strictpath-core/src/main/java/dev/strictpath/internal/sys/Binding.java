package dev.strictpath.internal.sys;

import java.nio.ByteBuffer;

/** The way from Java to the C library. */
interface Binding {
  /**
   * Takes the call's number and its arguments, and returns its result or {@code -errno}. The start
   * of {@code memory}, a {@link NativeBlock}'s, is the binding's to use.
   */
  long syscall(long[] words, ByteBuffer memory);

  /** Calls one of the functions that {@link PosixSpawn} uses, with six words. */
  int function(String name, long[] words);

  /** Returns where a direct buffer starts. */
  long address(ByteBuffer memory);

  /** Returns the C library's text for an error, in the user's language. */
  String describe(int errno);

  /** Returns {@code -errno} for a failed call. It is never 0, which would be a descriptor. */
  static long failure(int errno) {
    return errno > 0 ? -errno : -Linux.EIO;
  }

  /** Returns what to throw for a failure of a reflective call, which declares anything. */
  static RuntimeException unchecked(Throwable failure) {
    if (failure instanceof Error error) {
      throw error;
    }
    return failure instanceof RuntimeException e ? e : new IllegalStateException(failure);
  }
}
