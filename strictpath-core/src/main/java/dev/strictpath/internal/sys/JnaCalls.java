package dev.strictpath.internal.sys;

import java.lang.reflect.Method;
import java.util.function.IntFunction;
import java.util.function.ToLongFunction;

/**
 * The methods that JNA implements. JNA keeps such a class for ever unless it is unregistered, so
 * {@link JnaLoader} loads it apart from the application. It must name nothing outside the JDK, and
 * is therefore called through the JDK's interfaces.
 */
final class JnaCalls implements ToLongFunction<long[]>, IntFunction<String>, Runnable {
  private final Method unregister;

  JnaCalls(Method unregister) {
    this.unregister = unregister;
  }

  @Override
  public long applyAsLong(long[] w) {
    return syscall(w[0], w[1], w[2], w[3], w[4], w[5], w[6]);
  }

  @Override
  public String apply(int errno) {
    return strerror(errno);
  }

  /** Lets go of this class, once the application is gone. */
  @Override
  public void run() {
    try {
      unregister.invoke(null, JnaCalls.class);
    } catch (ReflectiveOperationException e) {
      // Nobody is left to tell.
    }
  }

  private static native long syscall(long number, long a, long b, long c, long d, long e, long f);

  private static native String strerror(int errno);
}
