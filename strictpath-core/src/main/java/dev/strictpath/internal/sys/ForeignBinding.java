package dev.strictpath.internal.sys;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.util.Objects.requireNonNull;

import dev.strictpath.internal.parse.RawNames;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.lang.reflect.Array;
import java.nio.Buffer;
import java.nio.ByteBuffer;
import java.nio.charset.Charset;
import java.util.Arrays;
import java.util.Collections;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * The binding of JDK 22 and later: the JDK's own foreign function API, which needs no file and no
 * library. It is reached by reflection, so that a jar built with JDK 17 holds it too.
 */
final class ForeignBinding implements Binding {
  /** What each call uses, as constants that the compiler can inline. */
  private static final class Handles {
    static final MethodHandle OF_BUFFER;
    static final MethodHandle SYSCALL;

    static {
      try {
        MethodHandle ofBuffer =
            MethodHandles.lookup()
                .unreflect(type("MemorySegment").getMethod("ofBuffer", Buffer.class));
        OF_BUFFER = ofBuffer.asType(ofBuffer.type().erase());
        Class<?> option = type("Linker$Option");
        Object[] errno = {new String[] {"errno"}};
        Object number = layout("JAVA_LONG");
        SYSCALL =
            downcall(
                "syscall",
                number,
                new Object[] {number, number, number, number, number, number, number},
                option.getMethod("captureCallState", String[].class).invoke(null, errno),
                option.getMethod("firstVariadicArg", int.class).invoke(null, 1));
      } catch (Throwable e) {
        throw new LinkageError(Unavailable.causeOf(e)); // later tries see only this message
      }
    }

    private Handles() {}
  }

  private final Map<String, MethodHandle> functions = new ConcurrentHashMap<>();
  private volatile @Nullable MethodHandle strerror;

  private ForeignBinding() {}

  static Binding load() throws Unavailable {
    try {
      MethodHandles.lookup().ensureInitialized(Handles.class);
      return new ForeignBinding();
    } catch (LinkageError | IllegalAccessException e) {
      Module module = ForeignBinding.class.getModule();
      throw new Unavailable(
          "the JVM refuses native calls (" + Unavailable.causeOf(e) + ")",
          "start it with --enable-native-access="
              + (module.isNamed() ? module.getName() : "ALL-UNNAMED"));
    }
  }

  @Override
  public long syscall(long[] words, ByteBuffer memory) {
    long[] w = Arrays.copyOf(words, 7); // the kernel ignores those it has no use for

    try {
      Object errno = Handles.OF_BUFFER.invokeExact((Object) memory);
      long result =
          (long) Handles.SYSCALL.invokeExact(errno, w[0], w[1], w[2], w[3], w[4], w[5], w[6]);
      return result >= 0 ? result : Binding.failure(memory.getInt(0));
    } catch (Throwable e) {
      throw Binding.unchecked(e);
    }
  }

  @Override
  public int function(String name, long[] w) {
    try {
      MethodHandle handle = functions.get(name);
      if (handle == null) {
        Object[] words = Collections.nCopies(6, layout("JAVA_LONG")).toArray();
        handle = downcall(name, layout("JAVA_INT"), words);
        functions.put(name, handle);
      }
      return (int) handle.invokeExact(w[0], w[1], w[2], w[3], w[4], w[5]);
    } catch (Throwable e) {
      throw Binding.unchecked(e);
    }
  }

  @Override
  public long address(ByteBuffer memory) {
    try {
      Object segment = Handles.OF_BUFFER.invokeExact((Object) memory);
      return (Long) requireNonNull(type("MemorySegment").getMethod("address").invoke(segment));
    } catch (Throwable e) {
      throw Binding.unchecked(e);
    }
  }

  @Override
  public String describe(int errno) {
    try {
      MethodHandle handle = strerror;
      if (handle == null) { // linked late, since most programs never need it
        handle = downcall("strerror", layout("ADDRESS"), new Object[] {layout("JAVA_INT")});
        strerror = handle;
      }
      Class<?> segment = type("MemorySegment");
      Object text =
          segment
              .getMethod("reinterpret", long.class)
              .invoke((Object) handle.invokeExact(errno), Integer.MAX_VALUE);
      String bytes =
          (String)
              segment.getMethod("getString", long.class, Charset.class).invoke(text, 0, ISO_8859_1);
      return new String(bytes.getBytes(ISO_8859_1), RawNames.ENCODING);
    } catch (Throwable e) {
      throw Binding.unchecked(e);
    }
  }

  /** Links a function of the C library. */
  private static MethodHandle downcall(
      String name, Object result, Object[] parameters, Object... options) throws Throwable {
    Class<?> linkers = type("Linker");
    Class<?> layouts = type("MemoryLayout");
    Class<?> descriptors = type("FunctionDescriptor");
    Class<?> option = type("Linker$Option");
    Object linker = linkers.getMethod("nativeLinker").invoke(null);
    Object library = linkers.getMethod("defaultLookup").invoke(linker);
    Optional<?> address =
        (Optional<?>) type("SymbolLookup").getMethod("find", String.class).invoke(library, name);
    Object descriptor =
        descriptors
            .getMethod("of", layouts, layouts.arrayType())
            .invoke(null, result, arrayOf(layouts, parameters));
    // Through a handle: reflection would parse this method's annotations, which takes a while.
    MethodType linking =
        MethodType.methodType(
            MethodHandle.class, type("MemorySegment"), descriptors, option.arrayType());
    MethodHandle handle =
        (MethodHandle)
            MethodHandles.lookup()
                .findVirtual(linkers, "downcallHandle", linking)
                .asFixedArity()
                .invoke(
                    linker,
                    (Object) address.orElseThrow(() -> new NoSuchMethodException(name)),
                    descriptor,
                    arrayOf(option, options));
    return handle.asType(handle.type().erase());
  }

  private static Object arrayOf(Class<?> type, Object[] elements) {
    Object array = Array.newInstance(type, elements.length);
    System.arraycopy(elements, 0, array, 0, elements.length);
    return array;
  }

  private static Object layout(String name) throws ReflectiveOperationException {
    return type("ValueLayout").getField(name).get(null);
  }

  private static Class<?> type(String name) throws ClassNotFoundException {
    return Class.forName("java.lang.foreign." + name);
  }
}
