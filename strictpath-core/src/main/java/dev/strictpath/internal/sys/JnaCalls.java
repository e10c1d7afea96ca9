package dev.strictpath.internal.sys;

import java.lang.reflect.Method;
import java.util.Arrays;
import java.util.function.IntFunction;
import java.util.function.ToIntBiFunction;
import java.util.function.ToLongFunction;

/**
 * The methods that JNA implements. JNA keeps such a class for ever unless it is unregistered, so
 * {@link JnaLoader} loads it apart from the application. It must name nothing outside the JDK, and
 * is therefore called through the JDK's interfaces.
 */
final class JnaCalls
    implements ToLongFunction<long[]>,
        ToIntBiFunction<String, long[]>,
        IntFunction<String>,
        Runnable {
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
  public int applyAsInt(String name, long[] w) {
    return switch (name) {
      case "posix_spawn" -> posix_spawn(w[0], w[1], w[2], w[3], w[4], w[5]);
      case "posix_spawn_file_actions_init" -> posix_spawn_file_actions_init(w[0]);
      case "posix_spawn_file_actions_adddup2" -> posix_spawn_file_actions_adddup2(w[0], w[1], w[2]);
      case "posix_spawn_file_actions_destroy" -> posix_spawn_file_actions_destroy(w[0]);
      default -> throw new IllegalArgumentException(name);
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

  private static native int posix_spawn(long a, long b, long c, long d, long e, long f);

  private static native int posix_spawn_file_actions_init(long actions);

  private static native int posix_spawn_file_actions_adddup2(long actions, long from, long to);

  private static native int posix_spawn_file_actions_destroy(long actions);

  private static native String strerror(int errno);
}
