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
import dev.strictpath.internal.parse.Warnings;
import dev.strictpath.internal.resolve.Root;
import java.io.IOException;
import java.nio.file.FileSystemException;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/** Chooses the strongest level that works for a root. */
final class Levels {
  private static final String PROPERTY = "strictpath.enforcement";
  private static final Set<String> LOGGED = ConcurrentHashMap.newKeySet();

  private static final Set<Enforcement> WARNED = ConcurrentHashMap.newKeySet();

  private Levels() {}

  static Root root(Path directory) throws IOException {
    return Platform.isInStore(directory) ? StoreTree.root(directory) : Root.of(directory);
  }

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
      Warnings.log().debug(choice);
    }
    if (tree.enforcement().compareTo(minimum) < 0) {
      throw new FileSystemException(null, null, minimum + " is required, but " + choice);
    }
    // Off Linux, DIRECTORY_HANDLE is the most that a disk can have.
    boolean weak =
        platform.isLinux() || (platform.isHost() && tree.enforcement() == Enforcement.RECHECK);
    if (weak && tree.enforcement().compareTo(cap) < 0 && WARNED.add(tree.enforcement())) {
      Warnings.warn(
          "StrictPath's %s. To accept this level, set -D%s=%s"
              .formatted(choice, PROPERTY, tree.enforcement().name().toLowerCase(Locale.ROOT)));
    }
    return tree;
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
