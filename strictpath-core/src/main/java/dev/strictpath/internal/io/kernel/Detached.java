package dev.strictpath.internal.io.kernel;

import java.lang.invoke.MethodHandle;
import java.security.PrivilegedExceptionAction;

/**
 * Runs a method as if the application were not on the stack. Up to JDK 23, a new thread or {@code
 * URLClassLoader} keeps the protection domain of every caller, and through it their class loaders.
 * {@link JnaLoader} defines this class again in a domain that has no loader.
 */
final class Detached implements PrivilegedExceptionAction<Object> {
  private final MethodHandle method;
  private final Object[] arguments;

  private Detached(MethodHandle method, Object[] arguments) {
    this.method = method;
    this.arguments = arguments;
  }

  @SuppressWarnings("removal") // only JDK 17 to 21 get here
  static Object call(MethodHandle method, Object[] arguments) throws Exception {
    return java.security.AccessController.doPrivileged(new Detached(method, arguments));
  }

  @Override
  public Object run() throws Exception {
    try {
      return method.invokeWithArguments(arguments);
    } catch (Throwable e) {
      throw new Exception(e);
    }
  }
}
