package dev.strictpath.internal.sys;

import java.lang.reflect.Constructor;
import java.lang.reflect.Executable;
import java.lang.reflect.Method;
import java.security.PrivilegedExceptionAction;
import org.jspecify.annotations.Nullable;

/**
 * Runs a constructor or a static method as if the application were not on the stack. Up to JDK 23,
 * a new thread or {@code URLClassLoader} keeps the protection domain of every caller, and through
 * it their class loaders. {@link JnaLoader} defines this class again in a domain that has no
 * loader.
 */
final class PrivilegedCall implements PrivilegedExceptionAction<@Nullable Object> {
  private final Executable target;
  private final Object[] arguments;

  private PrivilegedCall(Executable target, Object[] arguments) {
    this.target = target;
    this.arguments = arguments;
  }

  @SuppressWarnings("removal") // only JDK 17 to 21 get here
  static @Nullable Object call(Executable target, Object[] arguments) throws Exception {
    return java.security.AccessController.doPrivileged(new PrivilegedCall(target, arguments));
  }

  @Override
  public @Nullable Object run() throws ReflectiveOperationException {
    return target instanceof Method method
        ? method.invoke(null, arguments)
        : ((Constructor<?>) target).newInstance(arguments);
  }
}
