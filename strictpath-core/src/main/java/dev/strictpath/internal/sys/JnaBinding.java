package dev.strictpath.internal.sys;

import static java.util.Objects.requireNonNull;

import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.ref.Cleaner;
import java.lang.reflect.Constructor;
import java.lang.reflect.Method;
import java.nio.Buffer;
import java.nio.ByteBuffer;
import java.util.function.IntFunction;
import java.util.function.ToIntBiFunction;
import java.util.function.ToLongFunction;

/** The binding of JDK 17 to 21. JNA is reached by reflection, so an application may exclude it. */
final class JnaBinding implements Binding {
  private static final Cleaner CLEANER = Cleaner.create();

  private final ToLongFunction<long[]> syscall;
  private final ToIntBiFunction<String, long[]> functions;
  private final IntFunction<String> strerror;
  private final MethodHandle lastError;
  private final Method pointer;
  private final Method address;

  /** Takes JNA's {@code Native}, and the copy of {@link JnaCalls} that is registered with it. */
  @SuppressWarnings("unchecked")
  JnaBinding(Class<?> jna, Class<?> bound) throws ReflectiveOperationException {
    Constructor<?> constructor = bound.getDeclaredConstructor(Method.class);
    constructor.setAccessible(true);
    Object calls = constructor.newInstance(jna.getMethod("unregister", Class.class));
    syscall = (ToLongFunction<long[]>) calls;
    functions = (ToIntBiFunction<String, long[]>) calls;
    strerror = (IntFunction<String>) calls;
    lastError = MethodHandles.publicLookup().unreflect(jna.getMethod("getLastError"));
    pointer = jna.getMethod("getDirectBufferPointer", Buffer.class);
    address = pointer.getReturnType().getMethod("nativeValue", pointer.getReturnType());
    CLEANER.register(this, (Runnable) calls);
  }

  @Override
  public long syscall(long[] words, ByteBuffer memory) {
    try {
      long result = syscall.applyAsLong(words);
      // JNA keeps errno for each carrier thread, so nothing that could park may come between.
      return result >= 0 ? result : Binding.failure((int) lastError.invokeExact());
    } catch (Throwable e) {
      throw Binding.unchecked(e);
    }
  }

  @Override
  public int function(String name, long[] words) {
    return functions.applyAsInt(name, words);
  }

  @Override
  public long address(ByteBuffer memory) {
    try {
      return (Long) requireNonNull(address.invoke(null, pointer.invoke(null, memory)));
    } catch (ReflectiveOperationException e) {
      throw Binding.unchecked(e);
    }
  }

  @Override
  public String describe(int errno) {
    return strerror.apply(errno);
  }
}
