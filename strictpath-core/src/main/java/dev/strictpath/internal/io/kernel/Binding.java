package dev.strictpath.internal.io.kernel;

/**
 * The way from Java to the C library's {@code syscall}. Each call returns the kernel's result, or
 * {@code -errno}. An array is copied to the kernel and back, so no native memory outlives a call.
 */
interface Binding {
  /** Makes a system call that takes only numbers. */
  long call(long number, long first, long second, long third);

  /** Makes a system call whose second argument is a pointer. */
  long call(long number, long first, byte[] second, long third, long fourth);

  /** Makes a system call whose second and third arguments are pointers. */
  long call(long number, long first, byte[] second, byte[] third, long fourth);

  /** Returns the C library's text for an error, in the user's language. */
  String describe(int errno);

  /** Returns {@code -errno} for a failed call. It is never 0, which would be a descriptor. */
  static long failure(int errno) {
    return errno > 0 ? -errno : -Linux.EIO;
  }

  /** Returns what to throw for a failure of a method handle, which declares anything. */
  static RuntimeException unchecked(Throwable failure) {
    if (failure instanceof Error error) {
      throw error;
    }
    return failure instanceof RuntimeException e ? e : new IllegalStateException(failure);
  }
}
