package dev.strictpath.internal.io.kernel;

import static java.nio.file.StandardCopyOption.ATOMIC_MOVE;
import static java.nio.file.StandardOpenOption.CREATE_NEW;

import dev.strictpath.internal.io.Directory;
import dev.strictpath.internal.io.FreeRename;
import dev.strictpath.internal.io.OpenMode;
import dev.strictpath.internal.io.Pin;
import dev.strictpath.internal.io.Space;
import dev.strictpath.internal.io.Stat;
import dev.strictpath.internal.resolve.EntryKind;
import dev.strictpath.internal.sys.Linux;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.channels.SeekableByteChannel;
import java.nio.file.AccessMode;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.WatchEvent;
import java.nio.file.WatchKey;
import java.nio.file.WatchService;
import java.nio.file.attribute.BasicFileAttributeView;
import java.nio.file.attribute.FileAttribute;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A directory held by a descriptor. {@code /proc/self/fd/N/name} starts at that very directory, so
 * any JDK call that does not follow its last name is safe on it. The calls that would follow go
 * through a {@link KernelPin}.
 */
final class KernelDirectory implements Directory {
  private final Descriptor held;

  KernelDirectory(Descriptor held) {
    this.held = held;
  }

  @Override
  public EntryKind kind(Path name) throws IOException {
    return Kernel.status(held.number(), name).kind();
  }

  @Override
  public @Nullable Stat stat(Path name) throws IOException {
    return Kernel.stat(held.number(), name);
  }

  @Override
  public Pin pin(Path name) throws IOException {
    Descriptor entry = Descriptor.open(held.number(), name, Linux.O_NOFOLLOW);
    try {
      return new KernelPin(entry, Kernel.briefStatus(entry.number()).kind());
    } catch (IOException e) {
      entry.close();
      throw e;
    }
  }

  @Override
  public Directory openDirectory(Path name) throws IOException {
    return new KernelDirectory(Descriptor.open(held.number(), name, Linux.O_DIRECTORY));
  }

  @Override
  @SuppressWarnings("StreamResourceLeak") // the caller closes it
  public DirectoryStream<Path> list() throws IOException {
    return Files.newDirectoryStream(held.path());
  }

  @Override
  public Path readLink(Path name) throws IOException {
    return Files.readSymbolicLink(entry(name));
  }

  @Override
  public SeekableByteChannel createFile(Path name, OpenMode mode, FileAttribute<?>... attributes)
      throws IOException {
    return mode.with(CREATE_NEW).open(entry(name), attributes); // O_EXCL follows no link
  }

  @Override
  public void createDirectory(Path name, FileAttribute<?>... attributes) throws IOException {
    Files.createDirectory(entry(name), attributes);
  }

  @Override
  public void createSymbolicLink(Path name, Path target) throws IOException {
    Files.createSymbolicLink(entry(name), target);
  }

  @Override
  public void createHardLink(Path name, Directory source, Path existing) throws IOException {
    Files.createLink(
        entry(name), ((KernelDirectory) source).entry(existing)); // link(2) does not follow
  }

  @Override
  public void delete(Path name) throws IOException {
    Files.delete(entry(name));
  }

  @Override
  public void rename(Path name, Directory target, Path newName) throws IOException {
    Files.move(
        entry(name), ((KernelDirectory) target).entry(newName), ATOMIC_MOVE); // only rename(2)
  }

  @Override
  public void renameToFree(Path name, Path newName) throws IOException {
    FreeRename.byLink(this, name, newName);
  }

  @Override
  public FileChannel channel() throws IOException {
    return FileChannel.open(held.path());
  }

  @Override
  public void checkAccess(Path name, AccessMode... modes) throws IOException {
    try (Descriptor entry = Descriptor.open(held.number(), name, 0)) {
      entry.path().getFileSystem().provider().checkAccess(entry.path(), modes);
    }
  }

  @Override
  public BasicFileAttributeView linkView(Path name) {
    return new KernelLinkView(held, name);
  }

  @Override
  public WatchKey watch(
      WatchService service, WatchEvent.Kind<?>[] events, WatchEvent.Modifier... modifiers)
      throws IOException {
    return held.path().register(service, events, modifiers);
  }

  @Override
  public Space space() throws IOException {
    return Space.at(held.path());
  }

  @Override
  public Optional<Path> whereabouts() throws IOException {
    return Optional.of(Files.readSymbolicLink(held.path()));
  }

  @Override
  public void close() {
    held.close();
  }

  private Path entry(Path name) {
    return held.path().resolve(name);
  }
}
