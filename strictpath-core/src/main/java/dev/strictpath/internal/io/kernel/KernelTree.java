package dev.strictpath.internal.io.kernel;

import static java.util.Objects.requireNonNull;

import dev.strictpath.Enforcement;
import dev.strictpath.internal.io.Directory;
import dev.strictpath.internal.io.Glance;
import dev.strictpath.internal.io.MountTypes;
import dev.strictpath.internal.io.NewFile;
import dev.strictpath.internal.io.Tree;
import dev.strictpath.internal.parse.Input;
import dev.strictpath.internal.parse.Refusal;
import dev.strictpath.internal.resolve.Cursor;
import dev.strictpath.internal.resolve.EntryKind;
import dev.strictpath.internal.resolve.Place;
import dev.strictpath.internal.resolve.Root;
import dev.strictpath.internal.sys.Linux;
import java.io.IOException;
import java.nio.channels.SeekableByteChannel;
import java.nio.file.FileSystemException;
import java.nio.file.OpenOption;
import java.nio.file.Path;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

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
  public boolean isCanonical(Path location, boolean directory) {
    int result =
        Kernel.open(Linux.AT_FDCWD, location, Linux.O_PATH | (directory ? Linux.O_DIRECTORY : 0));
    if (result >= 0) {
      Kernel.close(result);
    }
    // A link before the missing name would have given ELOOP, and none can come after it.
    return result >= 0 || result == -Linux.ENOENT;
  }

  @Override
  public @Nullable Place resolve(
      Root root, Path start, Input input, boolean followLast, Predicate<Path> mayPass)
      throws Refusal {
    return Kernel.hasOpenat2()
        ? new Leaps(this, root, start, mayPass).resolve(input, followLast)
        : null;
  }

  @Override
  public @Nullable Glance glance(Path location) {
    if (location.equals(anchor)) {
      return null; // a file or link in the root's place is not an entry of the tree
    }
    int result = Kernel.open(Linux.AT_FDCWD, location, Linux.O_PATH | Linux.O_NOFOLLOW);
    if (result < 0) {
      return result == -Linux.ENOENT ? new Glance(EntryKind.MISSING, 0) : null;
    }
    try (Descriptor entry = new Descriptor(result)) {
      Kernel.Status status = entry.status();
      return new Glance(status.kind(), status.size());
    } catch (IOException e) {
      return null;
    }
  }

  @Override
  public byte @Nullable [] readSmallFile(Path location) {
    return SmallFile.read(location);
  }

  @Override
  public @Nullable SeekableByteChannel openForReading(Path location) {
    return SmallFile.openForReading(location);
  }

  @Override
  public boolean writeSmallFile(Path location, byte[] bytes, Set<OpenOption> options)
      throws IOException {
    return SmallFile.write(location, bytes, options);
  }

  @Override
  public boolean createSmallFile(Path location, NewFile file) throws IOException {
    int opened = Kernel.create(location, file.mode());
    if (opened < 0) {
      return false;
    }
    if (SmallFile.fill(opened, file)) {
      return true;
    }
    // The ordinary way meets the same failure, and explains it.
    try (Directory parent = open(requireNonNull(location.getParent()))) {
      parent.delete(requireNonNull(location.getFileName()));
    }
    return false;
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
