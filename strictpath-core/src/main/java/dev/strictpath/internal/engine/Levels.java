package dev.strictpath.internal.engine;

import dev.strictpath.Enforcement;
import dev.strictpath.internal.io.Tree;
import dev.strictpath.internal.io.handle.HandleTree;
import dev.strictpath.internal.io.kernel.KernelProbe;
import dev.strictpath.internal.io.kernel.KernelTree;
import dev.strictpath.internal.io.recheck.RecheckTree;
import dev.strictpath.internal.io.store.StoreTree;
import dev.strictpath.internal.parse.Platform;
import dev.strictpath.internal.parse.Printable;
import java.io.IOException;
import java.nio.file.FileSystemException;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicBoolean;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.slf4j.helpers.NOPLogger;

/** Chooses the strongest level that works for a root. */
final class Levels {
  private static final String PROPERTY = "strictpath.enforcement";
  private static final Set<String> LOGGED = ConcurrentHashMap.newKeySet();

  private static final AtomicBoolean WARNED = new AtomicBoolean();

  private Levels() {}

  /** Returns the tree below {@code anchor}, or fails if its level would be under the minimum. */
  static Tree choose(Path anchor, Enforcement minimum) throws IOException {
    Enforcement cap = cap();
    Platform platform = Platform.of(anchor);
    String capped = PROPERTY + " caps the level";
    Tree tree;
    String why;
    if (cap == Enforcement.RECHECK || !platform.isHost()) {
      // Other providers' secure streams keep other rules: Jimfs's cannot replace a file.
      tree = platform.isStore() ? new StoreTree(anchor) : new RecheckTree(anchor);
      why = platform.isHost() ? capped : "this is not the default file system";
    } else {
      String obstacle = cap == Enforcement.KERNEL ? KernelProbe.obstacle(anchor) : capped;
      if (obstacle == null) {
        tree = new KernelTree(anchor);
        why = KernelProbe.method();
      } else if (HandleTree.worksOn(anchor)) {
        tree = new HandleTree(anchor);
        why = obstacle;
      } else {
        tree = new RecheckTree(anchor);
        why = "the root does not open as a SecureDirectoryStream, and " + obstacle;
      }
    }
    String choice = "enforcement is " + tree.enforcement() + ": " + why;
    if (LOGGED.add(choice)) {
      log().debug(choice);
    }
    if (tree.enforcement().compareTo(minimum) < 0) {
      throw new FileSystemException(null, null, minimum + " is required, but " + choice);
    }
    if (platform.isLinux() && tree.enforcement().compareTo(cap) < 0 && !WARNED.getAndSet(true)) {
      warn(
          "StrictPath's %s. To accept this level, set -D%s=%s"
              .formatted(choice, PROPERTY, tree.enforcement().name().toLowerCase(Locale.ROOT)));
    }
    return tree;
  }

  /** Without a provider SLF4J drops everything, and this must be seen. */
  private static void warn(String message) {
    if (log() instanceof NOPLogger) {
      System.getLogger("dev.strictpath").log(System.Logger.Level.WARNING, message);
    } else {
      log().warn(message);
    }
  }

  /** Not a constant: logging needs descriptors to start, and a failed constant is never retried. */
  private static Logger log() {
    return LoggerFactory.getLogger("dev.strictpath");
  }

  private static Enforcement cap() {
    String value = System.getProperty(PROPERTY, "kernel");
    try {
      return Enforcement.valueOf(value.toUpperCase(Locale.ROOT));
    } catch (IllegalArgumentException e) {
      throw new IllegalStateException(
          PROPERTY
              + " must be kernel, directory_handle or recheck, not \""
              + Printable.escape(value)
              + "\"",
          e);
    }
  }
}
