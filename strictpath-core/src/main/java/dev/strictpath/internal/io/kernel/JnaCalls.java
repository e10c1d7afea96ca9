package dev.strictpath.internal.io.kernel;

import java.lang.invoke.MethodHandle;

/**
 * The methods that JNA implements. JNA keeps such a class for ever unless it is unregistered, so
 * {@link JnaLoader} loads it apart from the application. It must name nothing outside the JDK.
 */
@SuppressWarnings("UnusedMethod") // called through method handles
final class JnaCalls implements Runnable {
  private final MethodHandle unregister;

  JnaCalls(MethodHandle unregister) {
    this.unregister = unregister;
  }

  /** Lets go of this class, once the application is gone. */
  @Override
  public void run() {
    try {
      unregister.invokeExact((Class<?>) JnaCalls.class);
    } catch (Throwable e) {
      // Nobody is left to tell.
    }
  }

  static native int close(int descriptor);

  static native long syscall(long number, long first, byte[] second, long third, long fourth);

  static native long syscall(long number, long first, byte[] second, byte[] third, long fourth);

  static native long syscall(
      long number, long first, byte[] second, long third, long fourth, byte[] fifth);

  static native String strerror(int errno);
}
