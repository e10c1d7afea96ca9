package dev.strictpath.internal.io.kernel;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.strictpath.internal.parse.RawNames;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.lang.reflect.Array;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.Charset;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The binding of JDK 22 and later: the JDK's own foreign function API, which needs no file and no
 * library. It is reached by reflection, so that a jar built with JDK 17 holds it too.
 *
 * <p>Each call has one block of native memory, freed when it returns: {@code errno}, then the
 * arrays. Passing the arrays themselves would hold up the collector for as long as a disk takes.
 */
final class ForeignBinding implements Binding {
  private static final byte[] NONE = {};

  /** The room for {@code errno}, and the alignment of each array. */
  private static final int WORD = 8;

  /** What each call uses, as constants that the compiler can inline. */
  private static final class Handles {
    static final MethodHandle OPEN_ARENA;
    static final MethodHandle ALLOCATE;
    static final MethodHandle ADDRESS;
    static final MethodHandle AS_BUFFER;
    static final MethodHandle SYSCALL;

    static {
      try {
        Class<?> arena = type("Arena");
        Class<?> segment = type("MemorySegment");
        OPEN_ARENA = erased(arena, "ofConfined");
        ALLOCATE = erased(arena, "allocate", long.class, long.class);
        ADDRESS = erased(segment, "address");
        AS_BUFFER = erased(segment, "asByteBuffer");
        Class<?> option = type("Linker$Option");
        Object[] errno = {new String[] {"errno"}};
        Object number = layout("JAVA_LONG");
        SYSCALL =
            downcall(
                "syscall",
                number,
                new Object[] {number, number, number, number, number, number},
                option.getMethod("captureCallState", String[].class).invoke(null, errno),
                option.getMethod("firstVariadicArg", int.class).invoke(null, 1));
      } catch (Throwable e) {
        throw new LinkageError(Obstacle.causeOf(e)); // later tries see only this message
      }
    }

    private Handles() {}
  }

  private volatile @Nullable MethodHandle strerror;

  private ForeignBinding() {}

  static Binding load() throws Obstacle {
    try {
      MethodHandles.lookup().ensureInitialized(Handles.class);
      return new ForeignBinding();
    } catch (LinkageError | IllegalAccessException e) {
      Module module = ForeignBinding.class.getModule();
      throw new Obstacle(
          "the JVM refuses native calls (" + Obstacle.causeOf(e) + ")",
          "start it with --enable-native-access="
              + (module.isNamed() ? module.getName() : "ALL-UNNAMED"));
    }
  }

  @Override
  public int close(int descriptor) {
    return (int) call(Linux.SYS_CLOSE, descriptor, NONE, 0, 0);
  }

  @Override
  public long call(long number, long first, byte[] second, long third, long fourth) {
    return syscall(number, first, second, third, fourth, NONE, false);
  }

  @Override
  public long call(long number, long first, byte[] second, byte[] third, long fourth) {
    return syscall(number, first, second, 0, fourth, third, true);
  }

  @Override
  public long call(long number, long first, byte[] second, long third, long fourth, byte[] fifth) {
    return syscall(number, first, second, third, fourth, fifth, false);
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

  /**
   * {@code other} is the fifth argument, and if {@code asThird} the third. Spare ones are ignored.
   */
  private static long syscall(
      long number,
      long first,
      byte[] second,
      long third,
      long fourth,
      byte[] other,
      boolean asThird) {
    int secondAt = WORD;
    int otherAt = secondAt + (second.length + WORD - 1) / WORD * WORD;
    try (AutoCloseable arena = (AutoCloseable) (Object) Handles.OPEN_ARENA.invokeExact()) {
      Object block =
          Handles.ALLOCATE.invokeExact((Object) arena, (long) otherAt + other.length, (long) WORD);
      long address = (long) Handles.ADDRESS.invokeExact(block);
      ByteBuffer memory = (ByteBuffer) (Object) Handles.AS_BUFFER.invokeExact(block);
      memory.put(secondAt, second).put(otherAt, other);
      long secondValue = second.length == 0 ? 0 : address + secondAt;
      long thirdValue = asThird ? address + otherAt : third;
      long result =
          (long)
              Handles.SYSCALL.invokeExact(
                  block, number, first, secondValue, thirdValue, fourth, address + otherAt);
      if (result < 0) {
        return Binding.failure(memory.order(ByteOrder.nativeOrder()).getInt(0));
      }
      memory.get(secondAt, second).get(otherAt, other);
      return result;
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

  /** Returns a method with {@code Object} for each type that JDK 17 could not name. */
  private static MethodHandle erased(Class<?> owner, String name, Class<?>... parameters)
      throws ReflectiveOperationException {
    MethodHandle handle = MethodHandles.lookup().unreflect(owner.getMethod(name, parameters));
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
