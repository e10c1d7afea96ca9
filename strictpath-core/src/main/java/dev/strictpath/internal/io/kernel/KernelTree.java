package dev.strictpath.internal.io.kernel;

import dev.strictpath.Enforcement;
import dev.strictpath.internal.io.Directory;
import dev.strictpath.internal.io.MountTypes;
import dev.strictpath.internal.io.Shortcuts;
import dev.strictpath.internal.io.Tree;
import dev.strictpath.internal.resolve.Cursor;
import dev.strictpath.internal.resolve.Root;
import dev.strictpath.internal.sys.Linux;
import java.io.IOException;
import java.nio.file.FileSystemException;
import java.nio.file.Path;

/**
 * The {@code KERNEL} level. A location has no {@code ..} and the kernel refuses every link on it,
 * so whatever {@link Kernel#open} reaches is below the anchor.
 */
public record KernelTree(Path anchor) implements Tree {

  @Override
  public Enforcement enforcement() {
    return Enforcement.KERNEL;
  }

  @Override
  public Directory open(Path location) throws IOException {
    return new KernelDirectory(Descriptor.open(Linux.AT_FDCWD, location, Linux.O_DIRECTORY));
  }

  @Override
  public Cursor cursor() {
    return new KernelCursor();
  }

  @Override
  public Shortcuts shortcuts() {
    return KernelShortcuts.INSTANCE;
  }

  @Override
  public boolean mayHaveShortNames(Path directory) {
    int result = Kernel.open(Linux.AT_FDCWD, directory, Linux.O_PATH);
    if (result < 0) {
      return true;
    }
    try (Descriptor held = new Descriptor(result)) {
      return MountTypes.mayHaveShortNames(Kernel.mountType(held.number()));
    }
  }

  @Override
  public boolean isStale(FileSystemException e) {
    return Kernel.isStale(e);
  }

  /**
   * An {@code O_PATH} open trusts the kernel's cache, so it would find the same stale file again.
   */
  @Override
  public void refresh(Path location) {
    Kernel.revalidate(Linux.AT_FDCWD, anchor);
    Path parent = anchor;
    for (Path name : Root.namesBetween(anchor, location)) {
      try (Descriptor directory = Descriptor.open(Linux.AT_FDCWD, parent, Linux.O_DIRECTORY)) {
        Kernel.revalidate(directory.number(), name);
      } catch (IOException e) {
        return; // the next attempt reports it
      }
      parent = parent.resolve(name);
    }
  }
}
