package dev.strictpath.internal.nio;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;
import static java.nio.file.StandardOpenOption.APPEND;
import static java.util.Objects.requireNonNull;

import dev.strictpath.internal.engine.ContainedLinks;
import dev.strictpath.internal.engine.Operand;
import dev.strictpath.internal.engine.Options;
import dev.strictpath.internal.engine.Status;
import dev.strictpath.internal.engine.Structure;
import dev.strictpath.internal.ops.ChannelInput;
import dev.strictpath.internal.ops.ChannelOutput;
import dev.strictpath.internal.ops.Open;
import dev.strictpath.internal.parse.Printable;
import dev.strictpath.internal.resolve.EntryKind;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.URI;
import java.nio.channels.AsynchronousFileChannel;
import java.nio.channels.FileChannel;
import java.nio.channels.SeekableByteChannel;
import java.nio.file.AccessMode;
import java.nio.file.CopyOption;
import java.nio.file.DirectoryStream;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileStore;
import java.nio.file.FileSystem;
import java.nio.file.FileSystemAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.NoSuchFileException;
import java.nio.file.OpenOption;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.nio.file.attribute.DosFileAttributes;
import java.nio.file.attribute.FileAttribute;
import java.nio.file.attribute.FileAttributeView;
import java.nio.file.attribute.PosixFileAttributes;
import java.nio.file.spi.FileSystemProvider;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ExecutorService;
import org.jspecify.annotations.Nullable;

/** Checks arguments and hands over to the engine. It has no state, so all instances are equal. */
public final class ViewProvider extends FileSystemProvider {
  /** {@link Files} takes two paths for one provider's only if they name the very same object. */
  static final ViewProvider SHARED = new ViewProvider();

  /** Makes the instance that the JDK keeps among its installed providers. */
  public ViewProvider() {}

  @Override
  public String getScheme() {
    return Uris.SCHEME;
  }

  @Override
  public FileSystem newFileSystem(URI uri, Map<String, ?> environment) {
    if (Uris.find(uri) != null) {
      throw new FileSystemAlreadyExistsException();
    }
    throw new IllegalArgumentException(
        "a URI cannot open a root; call asFileSystem() on a boundary");
  }

  @Override
  public FileSystem getFileSystem(URI uri) {
    return getPath(uri).getFileSystem();
  }

  @Override
  public Path getPath(URI uri) {
    return Uris.path(uri);
  }

  @Override
  public InputStream newInputStream(Path path, OpenOption... options) throws IOException {
    Set<OpenOption> all = Set.copyOf(List.of(options));
    if (Open.writes(all)) {
      throw new UnsupportedOperationException("WRITE and APPEND are not allowed");
    }
    return new ChannelInput(newByteChannel(path, all));
  }

  @Override
  public OutputStream newOutputStream(Path path, OpenOption... options) throws IOException {
    return new ChannelOutput(newByteChannel(path, Options.forWriting(options)));
  }

  @Override
  public SeekableByteChannel newByteChannel(
      Path path, Set<? extends OpenOption> options, FileAttribute<?>... attributes)
      throws IOException {
    return cast(path).getFileSystem().newByteChannel(cast(path), options, attributes);
  }

  @Override
  public FileChannel newFileChannel(
      Path path, Set<? extends OpenOption> options, FileAttribute<?>... attributes)
      throws IOException {
    return cast(path).getFileSystem().newFileChannel(cast(path), options, attributes);
  }

  @Override
  public AsynchronousFileChannel newAsynchronousFileChannel(
      Path path,
      Set<? extends OpenOption> options,
      @Nullable ExecutorService executor,
      FileAttribute<?>... attributes)
      throws IOException {
    Set<OpenOption> all = Set.copyOf(options);
    if (all.contains(APPEND)) {
      throw new UnsupportedOperationException("APPEND is not allowed");
    }
    return new ViewAsynchronousChannel(newFileChannel(path, all, attributes), all, executor);
  }

  @Override
  public DirectoryStream<Path> newDirectoryStream(
      Path directory, DirectoryStream.Filter<? super Path> filter) throws IOException {
    return ViewDirectoryStream.open(cast(directory), cast(directory), true, requireNonNull(filter));
  }

  @Override
  public void createDirectory(Path directory, FileAttribute<?>... attributes) throws IOException {
    Operand entry = entry(directory);
    // Files.createDirectories tries first and looks afterwards, and must work on what exists.
    if (directory.getFileSystem().isReadOnly() && Status.is(EntryKind.DIRECTORY, entry, false)) {
      throw new FileAlreadyExistsException(Printable.escape(directory.toString()));
    }
    Structure.createDirectory(entry, attributes);
  }

  @Override
  public void createSymbolicLink(Path link, Path target, FileAttribute<?>... attributes)
      throws IOException {
    ViewPath text = cast(link).getFileSystem().adopt(target);
    if (attributes.length > 0) {
      throw new UnsupportedOperationException("a link takes no initial attributes");
    }
    ContainedLinks.create(entry(link), new ContainedLinks.Target(text.isAbsolute(), text.names()));
  }

  @Override
  public void createLink(Path link, Path existing) throws IOException {
    ContainedLinks.createHard(entry(link), entry(existing));
  }

  @Override
  public Path readSymbolicLink(Path link) throws IOException {
    ContainedLinks.Target target = ContainedLinks.read(entry(link));
    return new ViewPath(cast(link).getFileSystem(), target.absolute(), target.names(), null);
  }

  @Override
  public void delete(Path path) throws IOException {
    Structure.delete(entry(path));
  }

  @Override
  public void copy(Path source, Path target, CopyOption... options) throws IOException {
    ContainedLinks.copy(
        cast(source).locate(!List.of(options).contains(NOFOLLOW_LINKS)), entry(target), options);
  }

  @Override
  public void move(Path source, Path target, CopyOption... options) throws IOException {
    ContainedLinks.move(entry(source), entry(target), options);
  }

  @Override
  public boolean isSameFile(Path path, Path other) throws IOException {
    if (!(requireNonNull(path) instanceof ViewPath first)
        || !(requireNonNull(other) instanceof ViewPath second)) {
      return false;
    }
    try {
      return first.equals(second) || Status.isSameFile(first.locate(true), second.locate(true));
    } catch (NoSuchFileException e) {
      if (first.getFileSystem().equals(second.getFileSystem())) {
        throw e;
      }
      return false; // two roots may share a file, but neither need have the other's
    }
  }

  @Override
  public boolean isHidden(Path path) throws IOException {
    cast(path).getFileSystem().requireOpen();
    if (cast(path).getFileSystem().platform().isWindows()) {
      return Status.read(entry(path), false) instanceof DosFileAttributes dos && dos.isHidden();
    }
    return String.valueOf(path.getFileName()).startsWith(".");
  }

  @Override
  public FileStore getFileStore(Path path) throws IOException {
    checkAccess(path);
    return new ViewFileStore(cast(path).getFileSystem());
  }

  @Override
  public void checkAccess(Path path, AccessMode... modes) throws IOException {
    Status.checkAccess(cast(path).locate(true), modes);
  }

  @Override
  public <V extends FileAttributeView> @Nullable V getFileAttributeView(
      Path path, Class<V> type, LinkOption... options) {
    cast(path).getFileSystem().requireOpen();
    return BasicView.of(cast(path).getFileSystem(), cast(path), type, Options.follow(options));
  }

  @Override
  public <A extends BasicFileAttributes> A readAttributes(
      Path path, Class<A> type, LinkOption... options) throws IOException {
    ViewPath view = cast(path);
    boolean follow = Options.follow(options);
    if (type.equals(BasicFileAttributes.class)) {
      ViewDirectoryStream stream = follow ? null : view.listing();
      BasicFileAttributes listed = stream == null ? null : stream.attributesOfLatest(view);
      if (listed != null) {
        return type.cast(listed);
      }
    } else if (!type.equals(PosixFileAttributes.class)
        || !view.getFileSystem().platform().hasPermissions()) {
      throw new UnsupportedOperationException(type.getSimpleName() + " is not available");
    }
    return type.cast(Status.read(view.locate(follow), follow));
  }

  @Override
  public Map<String, Object> readAttributes(Path path, String attributes, LinkOption... options)
      throws IOException {
    return NamedAttributes.read(cast(path), attributes, Options.follow(options));
  }

  @Override
  public void setAttribute(Path path, String attribute, Object value, LinkOption... options)
      throws IOException {
    NamedAttributes.set(cast(path), attribute, value, Options.follow(options));
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof ViewProvider;
  }

  @Override
  public int hashCode() {
    return Uris.SCHEME.hashCode();
  }

  private static ViewPath cast(Path path) {
    return ViewPath.cast(path);
  }

  private static Operand entry(Path path) throws IOException {
    return cast(path).locate(false);
  }
}
