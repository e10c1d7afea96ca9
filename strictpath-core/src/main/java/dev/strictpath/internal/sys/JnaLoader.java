package dev.strictpath.internal.sys;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.lang.module.ModuleFinder;
import java.lang.module.ModuleReference;
import java.lang.reflect.Executable;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.net.URI;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Path;
import java.security.ProtectionDomain;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Starts JNA in a class loader that has no way back to the application's. JNA holds on to the
 * classes that it binds and starts a thread, and either would keep a redeployed application in
 * memory. A copy of JNA that failed to start is also dropped with that loader, and can be tried
 * again.
 *
 * <p>An installed native library can be loaded only once in a JVM. So where JNA does not unpack a
 * copy, the application's own JNA is used, and only {@link JnaCalls} is kept apart.
 */
final class JnaLoader {
  static final String REMEDY =
      "use JDK 22 or later, or set jna.tmpdir to a directory that allows writing and execution, or"
          + " jna.boot.library.path to one that has the libjnidispatch.so of this JNA";

  private static final String NATIVE = "com.sun.jna.Native";

  private JnaLoader() {}

  /** Runs on the caller's thread, since another could wait for a lock that the caller holds. */
  static Binding load() throws Unavailable {
    if (ModuleLayer.boot().findModule("java.logging").isEmpty()) {
      throw new Unavailable(
          "JNA needs the module java.logging",
          "use JDK 22 or later, or pass --add-modules java.logging to jlink and to java");
    }
    Thread caller = Thread.currentThread();
    ClassLoader context = caller.getContextClassLoader();
    try {
      // JNA would start logging, which finds the application's manager through the context loader.
      Class.forName("java.util.logging.LogManager").getMethod("getLogManager").invoke(null);
      caller.setContextClassLoader(
          ClassLoader.getPlatformClassLoader()); // JNA's thread inherits it
      return bind();
    } catch (IOException | ReflectiveOperationException | RuntimeException | Error e) {
      // A native library of another version is a bare Error.
      throw new Unavailable("JNA does not start (" + Unavailable.causeOf(e) + ")", REMEDY);
    } finally {
      caller.setContextClassLoader(context);
    }
  }

  @SuppressWarnings("try")
  private static Binding bind() throws Unavailable, IOException, ReflectiveOperationException {
    ClassLoader ours = // null on the boot class path, which the platform's loader also sees
        requireNonNullElse(JnaLoader.class.getClassLoader(), ClassLoader.getPlatformClassLoader());
    URL visible = origin(ours, NATIVE);
    String system = Linux.ARM ? "linux-aarch64" : "linux-x86-64";
    URL packed = ours.getResource("com/sun/jna/" + system + "/libjnidispatch.so");
    boolean installed =
        JnaSettings.nameALibrary()
            || (visible != null && (packed == null || packed.getProtocol().equals("file")));
    boolean shared = visible != null && installed;
    URL calls = requireNonNull(origin(ours, JnaCalls.class.getName()));
    URL[] sources =
        shared
            ? new URL[] {calls}
            : new URL[] {visible != null ? visible : unresolvedModule(), calls};
    try (JnaSettings settings = new JnaSettings(!installed)) {
      Method privileged = privilegedCall();
      var newLoader = URLClassLoader.class.getConstructor(URL[].class, ClassLoader.class);
      Object[] parts = {sources, ClassLoader.getPlatformClassLoader()};
      var apart = (URLClassLoader) requireNonNull(privileged.invoke(null, newLoader, parts));
      try {
        Class<?> jna = Class.forName(NATIVE, false, shared ? ours : apart);
        Class<?> bound = apart.loadClass(JnaCalls.class.getName());
        privileged.invoke(
            null, jna.getMethod("register", Class.class, String.class), new Object[] {bound, "c"});
        return new JnaBinding(jna, bound);
      } catch (Throwable e) {
        apart.close();
        throw e;
      } finally {
        stopThreadsOf(apart);
        if (!shared) {
          clearThreadLocals(apart);
        }
      }
    }
  }

  /** Returns the jar, directory or module that {@code loader} would take a class from. */
  private static @Nullable URL origin(ClassLoader loader, String type) throws IOException {
    URL file = loader.getResource(type.replace('.', '/') + ".class");
    // Relative to the file, so that it keeps the handler of a container's own kind of URL.
    return file == null ? null : new URL(file, "../".repeat(type.split("\\.", -1).length - 1));
  }

  /** Finds JNA as a module. Nothing requires it, so the JVM leaves it unresolved. */
  private static URL unresolvedModule() throws Unavailable, IOException {
    Path[] modulePath =
        Arrays.stream(System.getProperty("jdk.module.path", "").split(File.pathSeparator, -1))
            .filter(entry -> !entry.isEmpty())
            .map(Path::of)
            .toArray(Path[]::new);
    URI module =
        ModuleFinder.compose(ModuleFinder.ofSystem(), ModuleFinder.of(modulePath))
            .find("com.sun.jna")
            .flatMap(ModuleReference::location)
            .orElseThrow(
                () ->
                    new Unavailable(
                        "JNA is not on the class path or module path",
                        "use JDK 22 or later, or add net.java.dev.jna:jna"));
    return (module.getScheme().equals("jrt") ? URI.create(module + "/") : module).toURL();
  }

  /**
   * Returns {@link PrivilegedCall#call}, in a protection domain that is ours but for the loader.
   */
  private static Method privilegedCall() throws IOException, ReflectiveOperationException {
    byte[] code;
    try (InputStream in =
        requireNonNull(PrivilegedCall.class.getResourceAsStream("PrivilegedCall.class"))) {
      code = in.readAllBytes();
    }
    ProtectionDomain ours = PrivilegedCall.class.getProtectionDomain();
    var domain = new ProtectionDomain(ours.getCodeSource(), ours.getPermissions(), null, null);
    Class<?> copy =
        new ClassLoader(ClassLoader.getPlatformClassLoader()) {
          final Class<?> defined = defineClass(null, code, 0, code.length, domain);
        }.defined;
    Method call = copy.getDeclaredMethod("call", Executable.class, Object[].class);
    call.setAccessible(true);
    return call;
  }

  /** JNA's cleaner would wait for ever, though these calls leave it nothing to free. */
  private static void stopThreadsOf(ClassLoader loader) {
    for (Thread thread : Thread.getAllStackTraces().keySet()) {
      if (loader.equals(thread.getClass().getClassLoader())) {
        thread.interrupt();
      }
    }
  }

  /** JNA leaves values on this thread, which would keep its loader and its native library. */
  private static void clearThreadLocals(ClassLoader loader) {
    try {
      for (Field field : loader.loadClass("com.sun.jna.Structure").getDeclaredFields()) {
        if (field.getType() == ThreadLocal.class && Modifier.isStatic(field.getModifiers())) {
          field.setAccessible(true);
          ((ThreadLocal<?>) requireNonNull(field.get(null))).remove();
        }
      }
    } catch (ReflectiveOperationException | LinkageError e) {
      // JNA did not start, and that failure is the one to report.
    }
  }
}
