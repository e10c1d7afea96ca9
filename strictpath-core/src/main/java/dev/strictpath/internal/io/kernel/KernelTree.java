package dev.strictpath.internal.io.kernel;

import dev.strictpath.Enforcement;
import dev.strictpath.internal.io.Directory;
import dev.strictpath.internal.io.Tree;
import dev.strictpath.internal.resolve.Cursor;
import dev.strictpath.internal.resolve.EntryKind;
import dev.strictpath.internal.resolve.Root;
import java.io.IOException;
import java.nio.file.FileSystemException;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/**
 * The {@code KERNEL} level. A location has no {@code ..} and the kernel refuses every link on it,
 * so whatever one {@code openat2} reaches is below the anchor.
 */
public record KernelTree(Path anchor) implements Tree {
  private static final int SMALL_FILE = 64 * 1024;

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
  public boolean isCanonical(Path location, boolean directory) {
    int result =
        Linux.open(Linux.AT_FDCWD, location, Linux.O_PATH | (directory ? Linux.O_DIRECTORY : 0));
    if (result >= 0) {
      Linux.close(result);
    }
    // A link before the missing name would have given ELOOP, and none can come after it.
    return result >= 0 || result == -Linux.ENOENT;
  }

  @Override
  public byte @Nullable [] readSmallFile(Path location) {
    // The flags keep a FIFO from blocking, and a terminal from being adopted, until its type is
    // known.
    int file = Linux.open(Linux.AT_FDCWD, location, Linux.O_NONBLOCK | Linux.O_NOCTTY);
    if (file < 0) {
      return null;
    }
    try {
      Linux.Status status = Linux.status(file);
      if (status.kind() != EntryKind.FILE || status.size() > SMALL_FILE) {
        return null;
      }
      int size = (int) status.size();
      byte[] bytes = new byte[size];
      // Only a read that gives nothing is the end: on FUSE or a network, any other may be short.
      return Linux.read(file, bytes, size) == size && Linux.read(file, new byte[1], 1) == 0
          ? bytes
          : null;
    } catch (IOException e) {
      return null; // the ordinary way reports it
    } finally {
      Linux.close(file);
    }
  }

  @Override
  public boolean isStale(FileSystemException e) {
    return Linux.isStale(e);
  }

  /**
   * An {@code O_PATH} open trusts the kernel's cache, so it would find the same stale file again.
   */
  @Override
  public void refresh(Path location) {
    Linux.revalidate(Linux.AT_FDCWD, anchor);
    Path parent = anchor;
    for (Path name : Root.namesBetween(anchor, location)) {
      try (Descriptor directory = Descriptor.open(Linux.AT_FDCWD, parent, Linux.O_DIRECTORY)) {
        Linux.revalidate(directory.number(), name);
      } catch (IOException e) {
        return; // the next attempt reports it
      }
      parent = parent.resolve(name);
    }
  }
}
