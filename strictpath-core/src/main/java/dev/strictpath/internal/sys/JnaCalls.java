package dev.strictpath.internal.sys;

import java.lang.reflect.Method;
import java.util.Arrays;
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

  /** JNA takes time for each argument, so the short calls are not padded to the longest. */
  @Override
  public long applyAsLong(long[] w) {
    return switch (w.length) {
      case 2 -> syscall(w[0], w[1]);
      case 3 -> syscall(w[0], w[1], w[2]);
      case 5 -> syscall(w[0], w[1], w[2], w[3], w[4]);
      default -> {
        long[] all = Arrays.copyOf(w, 7);
        yield syscall(all[0], all[1], all[2], all[3], all[4], all[5], all[6]);
      }
    };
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

  private static native long syscall(long number, long a);

  private static native long syscall(long number, long a, long b);

  private static native long syscall(long number, long a, long b, long c, long d);

  private static native long syscall(long number, long a, long b, long c, long d, long e, long f);

  private static native String strerror(int errno);
}
