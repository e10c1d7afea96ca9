package dev.strictpath.internal.cache;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.strictpath.AuditEvent.Operation;
import dev.strictpath.internal.io.Directory;
import dev.strictpath.internal.io.OpenMode;
import dev.strictpath.internal.io.Pin;
import dev.strictpath.internal.io.Space;
import dev.strictpath.internal.io.TemporaryNames;
import dev.strictpath.internal.ops.ChannelInput;
import dev.strictpath.internal.ops.IoRunnable;
import dev.strictpath.internal.parse.Platform;
import dev.strictpath.internal.resolve.EntryKind;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.channels.SeekableByteChannel;
import java.nio.file.AccessMode;
import java.nio.file.DirectoryStream;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.WatchEvent;
import java.nio.file.WatchKey;
import java.nio.file.WatchService;
import java.nio.file.attribute.BasicFileAttributeView;
import java.nio.file.attribute.BasicFileAttributes;
import java.nio.file.attribute.FileAttribute;
import java.util.Iterator;
import java.util.stream.StreamSupport;
import org.jspecify.annotations.Nullable;

/**
 * A remote directory that tells the cache of each change. For an operation that only reads, it is
 * not opened until the cache has no answer.
 */
@SuppressWarnings("try") // a change is only there to be closed
final class CachedDirectory implements Directory {
  final CachedTree tree;
  private final Path location;

  /** Null unless the cache may answer. */
  private final @Nullable Operation reading;

  private @Nullable Directory remote;

  CachedDirectory(
      CachedTree tree, Path location, @Nullable Operation reading, @Nullable Directory remote) {
    this.tree = tree;
    this.location = location;
    this.reading = reading;
    this.remote = remote;
  }

  @Override
  public EntryKind kind(Path name) throws IOException {
    if (reading == null) {
      return remote().kind(name);
    }
    BasicFileAttributes entry = find(name, false).attributes();
    return entry == null ? EntryKind.MISSING : EntryKind.of(entry);
  }

  @Override
  public Pin pin(Path name) throws IOException {
    if (reading == null) {
      return remotePin(name);
    }
    boolean content = reading == Operation.READ;
    Answer.Found found = find(name, content);
    BasicFileAttributes entry = found.attributes();
    if (entry == null) {
      throw new NoSuchFileException(null);
    }
    // A large file is read as it is now, and so must be described as it is now.
    return content && entry.isRegularFile() && found.content() == null
        ? remotePin(name)
        : new RememberedPin(entry, found.content());
  }

  private Pin remotePin(Path name) throws IOException {
    return new RemotePin(tree.cache, at(name), remote().pin(name));
  }

  @Override
  public Directory openDirectory(Path name) throws IOException {
    return new CachedDirectory(tree, at(name), null, remote().openDirectory(name));
  }

  @Override
  public DirectoryStream<Path> list() throws IOException {
    DirectoryStream<Path> entries = remote().list();
    return new DirectoryStream<>() {
      /** A name that a listing has just shown must not be missing to the next look. */
      @Override
      public Iterator<Path> iterator() {
        return StreamSupport.stream(entries.spliterator(), false)
            .peek(
                entry ->
                    tree.cache.forgetIfMissing(at(requireNonNullElse(entry.getFileName(), entry))))
            .iterator();
      }

      @Override
      public void close() throws IOException {
        entries.close();
      }
    };
  }

  @Override
  public Path readLink(Path name) throws IOException {
    return remote().readLink(name);
  }

  @Override
  public SeekableByteChannel createFile(Path name, OpenMode mode, FileAttribute<?>... attributes)
      throws IOException {
    return WritingChannel.open(
        tree.cache, at(name), () -> remote().createFile(name, mode, attributes));
  }

  @Override
  public void createDirectory(Path name, FileAttribute<?>... attributes) throws IOException {
    change(name, () -> remote().createDirectory(name, attributes));
  }

  @Override
  public void createSymbolicLink(Path name, Path target) throws IOException {
    change(name, () -> remote().createSymbolicLink(name, target));
  }

  @Override
  public void createHardLink(Path name, Directory source, Path existing) throws IOException {
    change(
        name, () -> remote().createHardLink(name, ((CachedDirectory) source).remote(), existing));
  }

  @Override
  public void delete(Path name) throws IOException {
    change(name, () -> remote().delete(name));
  }

  @Override
  public void rename(Path name, Directory target, Path newName) throws IOException {
    CachedDirectory to = (CachedDirectory) target;
    move(name, to, newName, () -> remote().rename(name, to.remote(), newName));
  }

  @Override
  public void renameToFree(Path name, Path newName) throws IOException {
    move(name, this, newName, () -> remote().renameToFree(name, newName));
  }

  @Override
  public void sync() throws IOException {
    remote().sync();
  }

  @Override
  public FileChannel channel() throws IOException {
    return remote().channel();
  }

  @Override
  public void checkAccess(Path name, AccessMode... modes) throws IOException {
    remote().checkAccess(name, modes);
  }

  @Override
  public BasicFileAttributeView linkView(Path name) {
    return requireNonNull(remote).linkView(name); // which no remote tree has
  }

  @Override
  public WatchKey watch(
      WatchService service, WatchEvent.Kind<?>[] events, WatchEvent.Modifier... modifiers)
      throws IOException {
    return remote().watch(service, events, modifiers);
  }

  @Override
  public Space space() throws IOException {
    return remote().space();
  }

  @Override
  public void close() throws IOException {
    if (remote != null) {
      remote.close();
    }
  }

  private Answer.Found find(Path name, boolean content) throws IOException {
    return tree.cache.found(
        at(name),
        known -> !content || known.content() != null || !isSmall(known.attributes()),
        () -> load(name, content));
  }

  private Answer load(Path name, boolean content) throws IOException {
    try (Pin entry = remote().pin(name)) {
      BasicFileAttributes attributes = entry.attributes();
      if (!content || !isSmall(attributes) || entry.kind() != EntryKind.FILE) {
        return new Answer.Found(attributes, null);
      }
      try (InputStream in = new ChannelInput(entry.open(OpenMode.READING))) {
        byte[] bytes = in.readNBytes(tree.cache.largestFile + 1); // it may have grown meanwhile
        return new Answer.Found(
            attributes, bytes.length > tree.cache.largestFile ? null : ByteBuffer.wrap(bytes));
      }
    } catch (NoSuchFileException e) {
      return new Answer.Found(null, null);
    }
  }

  private boolean isSmall(@Nullable BasicFileAttributes entry) {
    return entry != null && entry.isRegularFile() && entry.size() <= tree.cache.largestFile;
  }

  private void change(Path name, IoRunnable step) throws IOException {
    try (ReadCache.Change change = tree.cache.change(at(name))) {
      step.run();
    }
  }

  private void move(Path name, CachedDirectory to, Path newName, IoRunnable step)
      throws IOException {
    ReadCache there = to.tree.cache;
    tree.cache.follow(at(name), there, to.at(newName));
    try (ReadCache.Change leaving = tree.cache.change(at(name));
        ReadCache.Change arriving = there.change(to.at(newName))) {
      try {
        step.run();
      } finally {
        tree.cache.follow(at(name), there, to.at(newName)); // again, for a file opened meanwhile
        if (Platform.of(name).renamesTrees() && !TemporaryNames.isForNewContent(name)) {
          tree.cache.forgetBelow(at(name));
          there.forgetBelow(to.at(newName));
        }
      }
    }
  }

  private Directory remote() throws IOException {
    if (remote == null) {
      remote = tree.remote.open(location);
    }
    return remote;
  }

  private Path at(Path name) {
    return name.toString().equals(".") ? location : location.resolve(name);
  }
}
