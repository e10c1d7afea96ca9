package dev.strictpath.internal.io.kernel;

import dev.strictpath.internal.resolve.EntryKind;
import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/** Tries everything that {@code KERNEL} relies on, once. Any failure means the next level. */
public final class KernelProbe {
  private static volatile boolean probed;
  private static volatile @Nullable String obstacle;

  private KernelProbe() {}

  /** Returns why {@code KERNEL} cannot be used, or null if it can. */
  @SuppressWarnings("StreamResourceLeak") // it is closed at once
  public static @Nullable String obstacle(Path anchor) throws IOException {
    if (!probed) {
      // The answer is kept, so a process that is out of descriptors must fail here instead.
      try {
        Files.newDirectoryStream(anchor).close();
      } catch (AccessDeniedException searchOnly) {
        // This level does not need to read the root.
      }
      obstacle = probe();
      probed = true;
    }
    return obstacle;
  }

  private static @Nullable String probe() {
    String system = System.getProperty("os.name") + " on " + System.getProperty("os.arch");
    if (!system.equals("Linux on amd64") && !system.equals("Linux on aarch64")) {
      return "openat2 is not used under " + system;
    }
    try {
      return tryCalls();
    } catch (IOException e) {
      return "openat2 or statx failed: " + e;
    } catch (LinkageError | RuntimeException e) {
      Throwable cause = e;
      while (cause.getCause() != null) {
        cause = cause.getCause();
      }
      return "native calls are unavailable: " + cause.getMessage();
    }
  }

  private static @Nullable String tryCalls() throws IOException {
    Path top = Path.of("/");
    try (Descriptor held = Descriptor.open(Linux.AT_FDCWD, top, Linux.O_DIRECTORY)) {
      if (held.status().kind() != EntryKind.DIRECTORY) {
        return "statx gives wrong answers";
      }
      if (!Files.isDirectory(held.path()) || !Files.isSameFile(held.path(), top)) {
        return "/proc/self/fd is not available";
      }
      int link = Linux.open(Linux.AT_FDCWD, Path.of("/proc/self"), Linux.O_PATH);
      if (link >= 0) {
        Linux.close(link);
      }
      return link == -Linux.ELOOP ? null : "openat2 does not refuse links";
    }
  }
}
