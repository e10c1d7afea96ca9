package dev.strictpath.examples.cli;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.util.Objects.requireNonNull;

import java.io.Closeable;
import java.io.IOException;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandleProxies;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;

/**
 * Passes this process's signals on to a child, which then decides when both end, or ends a mount at
 * them. The JDK's only handler for signals is in {@code sun.misc}, which cannot be named without a
 * compiler warning.
 */
final class Signals implements AutoCloseable {
  /** The JVM keeps QUIT and USR2 for itself. */
  private static final List<String> NAMES = List.of("HUP", "INT", "TERM", "USR1", "ALRM");

  private interface Receiver {
    void take(String name, boolean late) throws IOException;
  }

  private final CompletableFuture<Receiver> receiver = new CompletableFuture<>();
  private final Map<String, Object> earlier = new HashMap<>();
  private final Terminal terminal;
  private volatile boolean interrupted;

  /** Catches them from now on. One that comes before the child is there is kept for it. */
  Signals(Terminal terminal) {
    this.terminal = terminal;
    for (String name : NAMES) {
      try {
        MethodHandle pass =
            MethodHandles.lookup()
                .bind(this, "pass", MethodType.methodType(void.class, String.class, Object.class));
        earlier.put(
            name,
            handle(
                name, MethodHandleProxies.asInterfaceInstance(handlerType(), pass.bindTo(name))));
      } catch (ReflectiveOperationException e) {
        if (System.getProperty("os.name").equals("Linux")) { // elsewhere no program is started
          terminal.warn("the signal " + name + " will not reach the program in this JVM");
        }
      }
    }
  }

  void passTo(Process process) {
    receiver.complete(
        (name, late) -> {
          // Ctrl-C goes to the whole foreground group, so a child that was there has had it.
          boolean delivered = !late && name.equals("INT") && isInTheForeground();
          if (!delivered && process.isAlive()) {
            send(name, process.pid());
          }
        });
  }

  void unmount(Closeable mount) {
    receiver.complete((name, late) -> mount.close());
  }

  /** A shell stops a script at Ctrl-C only if its command died of that signal. */
  void followInterrupt(int status) throws IOException {
    if (interrupted && status == 128 + 2) {
      try {
        handle("INT", requireNonNull(handlerType().getField("SIG_DFL").get(null)));
      } catch (ReflectiveOperationException e) {
        throw new IllegalStateException(e); // the signal could not have been caught either
      }
      send("INT", ProcessHandle.current().pid()).onExit().join();
    }
  }

  @Override
  public void close() {
    receiver.cancel(false);
    earlier.forEach(
        (name, handler) -> {
          try {
            handle(name, handler);
          } catch (ReflectiveOperationException e) {
            throw new IllegalStateException(e); // the same call has worked before
          }
        });
  }

  @SuppressWarnings("unused") // called through a handle, on a thread of its own
  private void pass(String name, Object signal) {
    if (name.equals("INT")) {
      interrupted = true;
    }
    boolean late = !receiver.isDone();
    try {
      receiver.exceptionally(notStarted -> (ignored, too) -> {}).join().take(name, late);
    } catch (IOException e) {
      terminal.report(e);
    }
  }

  /** Java itself can send only TERM and KILL. */
  private static Process send(String name, long pid) throws IOException {
    return new ProcessBuilder("/bin/sh", "-c", "kill -s \"$0\" \"$1\"", name, "" + pid).start();
  }

  private static boolean isInTheForeground() {
    try {
      String stat = new String(Files.readAllBytes(Path.of("/proc/self/stat")), ISO_8859_1);
      String[] fields = stat.substring(stat.lastIndexOf(')') + 2).split(" ", -1);
      return fields[2].equals(fields[5]); // its group, and the terminal's foreground group
    } catch (IOException e) {
      return false;
    }
  }

  /** Sets the handler, and returns the earlier one. */
  private static Object handle(String name, Object handler) throws ReflectiveOperationException {
    Class<?> type = Class.forName("sun.misc.Signal");
    Object signal = type.getConstructor(String.class).newInstance(name);
    return requireNonNull(
        type.getMethod("handle", type, handlerType()).invoke(null, signal, handler));
  }

  private static Class<?> handlerType() throws ClassNotFoundException {
    return Class.forName("sun.misc.SignalHandler");
  }
}
