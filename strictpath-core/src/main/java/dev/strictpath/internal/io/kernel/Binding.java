package dev.strictpath.internal.io.kernel;

/**
 * The way from Java to the C library's {@code syscall}. Each call returns the kernel's result, or
 * {@code -errno}. An array is copied to the kernel and back, so no native memory outlives a call.
 */
interface Binding {
  /** Closes a descriptor. It is gone even if this fails, so the call is never repeated. */
  int close(int descriptor);

  /** Makes a system call whose second argument is a pointer. */
  long call(long number, long first, byte[] second, long third, long fourth);

  /** Makes a system call whose second and third arguments are pointers. An empty second is null. */
  long call(long number, long first, byte[] second, byte[] third, long fourth);

  /** Makes a system call whose second and fifth arguments are pointers. */
  long call(long number, long first, byte[] second, long third, long fourth, byte[] fifth);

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
