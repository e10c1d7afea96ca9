package dev.strictpath.internal.io.kernel;

import java.io.File;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.lang.module.FindException;
import java.lang.module.ModuleFinder;
import java.nio.file.Path;
import java.util.Set;
import java.util.regex.Pattern;

/**
 * The two things needed from JNA, reached by reflection.
 *
 * <p>A plain {@code requires} would stop an application that excludes JNA from starting, and {@code
 * requires static} would leave JNA unresolved on the module path, where nothing else asks for it.
 * So it is looked up, and if need be loaded from the module path into a layer of its own.
 */
final class Jna {
  private static final String MODULE = "com.sun.jna";
  private static final Class<?> NATIVE = load();
  private static final MethodHandle LAST_ERROR = lastErrorHandle();

  private Jna() {}

  /** Binds the native methods of {@code type} to the C library. */
  static void register(Class<?> type) {
    try {
      NATIVE.getMethod("register", Class.class, String.class).invoke(null, type, "c");
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("JNA cannot bind the C library", e);
    }
  }

  /**
   * Returns the {@code errno} of the call just made. JNA keeps it per carrier thread, so nothing
   * that could park a virtual thread may come between the two.
   */
  static int lastError() {
    try {
      return (int) LAST_ERROR.invokeExact();
    } catch (Throwable e) {
      throw new LinkageError("JNA cannot report errno", e);
    }
  }

  private static Class<?> load() {
    try {
      try {
        return Class.forName(MODULE + ".Native");
      } catch (ClassNotFoundException unresolved) {
        return Class.forName(MODULE + ".Native", true, fromModulePath());
      }
    } catch (ClassNotFoundException | FindException e) {
      throw new LinkageError("JNA is not on the class path or module path");
    }
  }

  private static ClassLoader fromModulePath() {
    Path[] entries =
        Pattern.compile(File.pathSeparator)
            .splitAsStream(System.getProperty("jdk.module.path", ""))
            .filter(entry -> !entry.isEmpty())
            .map(Path::of)
            .toArray(Path[]::new);
    ModuleLayer boot = ModuleLayer.boot();
    var resolved =
        boot.configuration().resolve(ModuleFinder.of(entries), ModuleFinder.of(), Set.of(MODULE));
    return boot.defineModulesWithOneLoader(resolved, ClassLoader.getPlatformClassLoader())
        .findLoader(MODULE);
  }

  private static MethodHandle lastErrorHandle() {
    try {
      return MethodHandles.publicLookup()
          .findStatic(NATIVE, "getLastError", MethodType.methodType(int.class));
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("this JNA has no getLastError", e);
    }
  }
}
