package dev.strictpath.internal.io.kernel;

import dev.strictpath.internal.parse.RawNames;
import dev.strictpath.internal.resolve.EntryKind;
import dev.strictpath.internal.sys.Linux;
import dev.strictpath.internal.sys.Syscall;
import dev.strictpath.internal.sys.Unavailable;
import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.ReentrantLock;
import org.jspecify.annotations.Nullable;

/**
 * Tries everything that {@code KERNEL} relies on. Success is kept for the life of the JVM. A
 * failure may pass, so later boundaries try again: the first few at once, and then one each minute.
 */
public final class KernelProbe {
  private static final int PROMPT_TRIES = 4;
  private static final long PAUSE = TimeUnit.MINUTES.toNanos(1);

  /** Each takes two descriptors, and together they take more than loading a binding does. */
  private static final int SPARE_STREAMS = 4;

  private static final ReentrantLock LOCK = new ReentrantLock();
  private static volatile boolean works;
  private static @Nullable String obstacle;
  private static int failures;
  private static long lastTry;

  private KernelProbe() {}

  /**
   * Returns why {@code KERNEL} cannot be used and what would help, or null if it can be.
   *
   * @throws IOException if the process is short of descriptors, which is no reason for a weaker
   *     level
   */
  public static @Nullable String obstacle(Path anchor) throws IOException {
    if (works) {
      return null;
    }
    LOCK.lock();
    try {
      if (!works && (failures < PROMPT_TRIES || System.nanoTime() - lastTry > PAUSE)) {
        // Before as well as after, since a class of the JDK that fails to start stays broken.
        requireDescriptors(anchor, SPARE_STREAMS);
        try {
          probe();
          works = true;
        } catch (Unavailable e) {
          requireDescriptors(anchor, SPARE_STREAMS);
          obstacle = e.getMessage();
          failures = Math.min(failures + 1, PROMPT_TRIES);
          lastTry = System.nanoTime();
        }
      }
      return works ? null : obstacle;
    } finally {
      LOCK.unlock();
    }
  }

  /** Says how paths are opened, once there is no obstacle. */
  public static String method() {
    return Kernel.hasOpenat2()
        ? "openat2 works"
        : "there is no openat2, so openat takes one name at a time";
  }

  @SuppressWarnings("try")
  private static void requireDescriptors(Path anchor, int streams) throws IOException {
    if (streams > 0) {
      try (DirectoryStream<Path> held = Files.newDirectoryStream(anchor)) {
        requireDescriptors(anchor, streams - 1);
      } catch (AccessDeniedException searchOnly) {
        // This level does not need to read the root.
      }
    }
  }

  private static void probe() throws Unavailable, IOException {
    Syscall.bind();
    Kernel.useOpenat2(openat2Works());
    try {
      tryCalls();
    } catch (IOException e) {
      throw new Unavailable(
          "openat or fstat failed (" + Unavailable.causeOf(e) + ")",
          "allow both in the seccomp or security profile");
    }
  }

  private static boolean openat2Works() throws IOException {
    byte[] link = RawNames.bytes(Path.of("/proc/self"));
    int result = Kernel.openat2(Linux.AT_FDCWD, link, Linux.O_PATH);
    if (result >= 0) {
      Kernel.close(result);
    } else if (result == -Linux.EMFILE || result == -Linux.ENFILE || result == -Linux.ENOMEM) {
      Kernel.check(result); // says nothing about the call
    }
    return result == -Linux.ELOOP;
  }

  private static void tryCalls() throws Unavailable, IOException {
    Path top = Path.of("/");
    try (Descriptor held = Descriptor.open(Linux.AT_FDCWD, top, Linux.O_DIRECTORY)) {
      if (!Files.isDirectory(held.path()) || !Files.isSameFile(held.path(), top)) {
        throw new Unavailable("/proc/self/fd is not available", "mount /proc for this process");
      }
      int link = Kernel.open(Linux.AT_FDCWD, Path.of("/proc/self"), Linux.O_PATH);
      if (link >= 0) {
        Kernel.close(link);
      }
      if (link != -Linux.ELOOP || held.status().kind() != EntryKind.DIRECTORY) {
        throw new IOException("a link or a directory was not seen as one");
      }
    }
  }
}
