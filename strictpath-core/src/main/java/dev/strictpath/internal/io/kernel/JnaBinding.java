package dev.strictpath.internal.io.kernel;

import dev.strictpath.internal.io.Abandoned;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.reflect.Constructor;
import java.lang.reflect.Method;

/** The binding of JDK 17 to 21. JNA is reached by reflection, so an application may exclude it. */
final class JnaBinding implements Binding {
  private final MethodHandle close;
  private final MethodHandle onePointer;
  private final MethodHandle twoPointers;
  private final MethodHandle lastPointer;
  private final MethodHandle strerror;
  private final MethodHandle lastError;

  /** Takes JNA's {@code Native}, and the copy of {@link JnaCalls} that is registered with it. */
  JnaBinding(Class<?> jna, Class<?> calls) throws ReflectiveOperationException {
    Class<?> number = long.class;
    Class<?> pointer = byte[].class;
    close = handle(calls, "close", int.class);
    onePointer = handle(calls, "syscall", number, number, pointer, number, number);
    twoPointers = handle(calls, "syscall", number, number, pointer, pointer, number);
    lastPointer = handle(calls, "syscall", number, number, pointer, number, number, pointer);
    strerror = handle(calls, "strerror", int.class);
    lastError = handle(jna, "getLastError");
    Constructor<?> release = calls.getDeclaredConstructor(MethodHandle.class);
    release.setAccessible(true);
    Abandoned.runAfter(
        this, (Runnable) release.newInstance(handle(jna, "unregister", Class.class)));
  }

  @Override
  public int close(int descriptor) {
    try {
      return (int) orErrno((int) close.invokeExact(descriptor));
    } catch (Throwable e) {
      throw Binding.unchecked(e);
    }
  }

  @Override
  public long call(long number, long first, byte[] second, long third, long fourth) {
    try {
      return orErrno((long) onePointer.invokeExact(number, first, second, third, fourth));
    } catch (Throwable e) {
      throw Binding.unchecked(e);
    }
  }

  @Override
  public long call(long number, long first, byte[] second, byte[] third, long fourth) {
    try {
      byte[] orNull = second.length == 0 ? null : second;
      return orErrno((long) twoPointers.invokeExact(number, first, orNull, third, fourth));
    } catch (Throwable e) {
      throw Binding.unchecked(e);
    }
  }

  @Override
  public long call(long number, long first, byte[] second, long third, long fourth, byte[] fifth) {
    try {
      return orErrno((long) lastPointer.invokeExact(number, first, second, third, fourth, fifth));
    } catch (Throwable e) {
      throw Binding.unchecked(e);
    }
  }

  @Override
  public String describe(int errno) {
    try {
      return (String) strerror.invokeExact(errno);
    } catch (Throwable e) {
      throw Binding.unchecked(e);
    }
  }

  static MethodHandle handle(Class<?> owner, String name, Class<?>... parameters)
      throws ReflectiveOperationException {
    Method method = owner.getDeclaredMethod(name, parameters);
    method.setAccessible(true);
    return MethodHandles.lookup().unreflect(method);
  }

  /** JNA keeps errno per carrier thread, so nothing that could park may come before this. */
  private long orErrno(long result) throws Throwable {
    return result >= 0 ? result : Binding.failure((int) lastError.invokeExact());
  }
}
