package dev.strictpath.testing;

import java.io.IOException;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Proxy;
import java.net.URI;
import java.nio.channels.SeekableByteChannel;
import java.nio.file.AccessMode;
import java.nio.file.CopyOption;
import java.nio.file.DirectoryStream;
import java.nio.file.FileStore;
import java.nio.file.FileSystem;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.NotLinkException;
import java.nio.file.OpenOption;
import java.nio.file.Path;
import java.nio.file.PathMatcher;
import java.nio.file.WatchService;
import java.nio.file.attribute.BasicFileAttributes;
import java.nio.file.attribute.FileAttribute;
import java.nio.file.attribute.FileAttributeView;
import java.nio.file.attribute.UserPrincipalLookupService;
import java.nio.file.spi.FileSystemProvider;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;

/**
 * Simulates what Jimfs's Windows configuration lacks. A link whose name starts with {@code
 * junction} is reported as the JDK reports a junction, a name that starts with {@code cloud} as
 * another reparse point, and {@code PROGRA~1} is short for {@code Program Files}. Every path looked
 * at is recorded.
 */
public final class Ntfs extends FileSystemProvider {
  public final List<String> touched = new ArrayList<>();
  private final FileSystem real;
  private final FileSystem self = new Wrapper();

  public Ntfs(FileSystem real) {
    this.real = real;
  }

  public Path wrap(Path path) {
    InvocationHandler handler =
        (proxy, method, args) -> {
          if (method.getName().equals("getFileSystem")) {
            return self;
          }
          Object[] plain =
              args == null
                  ? null
                  : Stream.of(args).map(a -> a instanceof Path p ? unwrap(p) : a).toArray();
          try {
            Object result =
                method.invoke(method.getName().equals("toRealPath") ? touch(path) : path, plain);
            if (result instanceof Iterator<?>) {
              return StreamSupport.stream(path.spliterator(), false).map(this::wrap).iterator();
            }
            return result instanceof Path p ? wrap(p) : result;
          } catch (InvocationTargetException e) {
            throw e.getCause();
          }
        };
    return (Path)
        Proxy.newProxyInstance(getClass().getClassLoader(), new Class<?>[] {Path.class}, handler);
  }

  private Path unwrap(Path path) {
    return real.getPath(path.toString());
  }

  private Path touch(Path path) {
    touched.add(path.toString());
    return real.getPath(path.toString().replace("PROGRA~1", "Program Files"));
  }

  private static boolean named(Path path, String prefix) {
    return String.valueOf(path.getFileName()).startsWith(prefix);
  }

  @Override
  public <A extends BasicFileAttributes> A readAttributes(
      Path path, Class<A> type, LinkOption... options) throws IOException {
    A attributes = Files.readAttributes(touch(path), type, options);
    if (!(named(path, "junction") && attributes.isSymbolicLink()) && !named(path, "cloud")) {
      return attributes;
    }
    InvocationHandler reparsePoint =
        (proxy, method, args) ->
            switch (method.getName()) {
              case "isOther" -> true;
              case "isSymbolicLink", "isRegularFile" -> false;
              case "isDirectory" -> !attributes.isRegularFile();
              default -> method.invoke(attributes, args);
            };
    return type.cast(
        Proxy.newProxyInstance(getClass().getClassLoader(), new Class<?>[] {type}, reparsePoint));
  }

  @Override
  public Path readSymbolicLink(Path link) throws IOException {
    if (named(link, "junction")) {
      throw new NotLinkException(link.toString());
    }
    return wrap(Files.readSymbolicLink(touch(link)));
  }

  @Override
  public SeekableByteChannel newByteChannel(
      Path path, Set<? extends OpenOption> options, FileAttribute<?>... attributes)
      throws IOException {
    return Files.newByteChannel(touch(path), options, attributes);
  }

  @Override
  public DirectoryStream<Path> newDirectoryStream(
      Path directory, DirectoryStream.Filter<? super Path> filter) throws IOException {
    try (Stream<Path> entries = Files.list(touch(directory))) {
      List<Path> all = entries.map(this::wrap).toList();
      return new DirectoryStream<>() {
        @Override
        public Iterator<Path> iterator() {
          return all.iterator();
        }

        @Override
        public void close() {}
      };
    }
  }

  @Override
  public void delete(Path path) throws IOException {
    Files.delete(touch(path));
  }

  @Override
  public String getScheme() {
    return "ntfs";
  }

  @Override
  public FileSystem newFileSystem(URI uri, Map<String, ?> env) {
    throw new UnsupportedOperationException();
  }

  @Override
  public FileSystem getFileSystem(URI uri) {
    throw new UnsupportedOperationException();
  }

  @Override
  public Path getPath(URI uri) {
    throw new UnsupportedOperationException();
  }

  @Override
  public void createDirectory(Path path, FileAttribute<?>... attributes) {
    throw new UnsupportedOperationException();
  }

  @Override
  public void copy(Path from, Path to, CopyOption... options) {
    throw new UnsupportedOperationException();
  }

  @Override
  public void move(Path from, Path to, CopyOption... options) {
    throw new UnsupportedOperationException();
  }

  @Override
  public boolean isSameFile(Path one, Path other) {
    throw new UnsupportedOperationException();
  }

  @Override
  public boolean isHidden(Path path) {
    throw new UnsupportedOperationException();
  }

  @Override
  public FileStore getFileStore(Path path) {
    throw new UnsupportedOperationException();
  }

  @Override
  public void checkAccess(Path path, AccessMode... modes) {
    throw new UnsupportedOperationException();
  }

  @Override
  public <V extends FileAttributeView> V getFileAttributeView(
      Path path, Class<V> type, LinkOption... options) {
    throw new UnsupportedOperationException();
  }

  @Override
  public Map<String, Object> readAttributes(Path path, String names, LinkOption... options) {
    throw new UnsupportedOperationException();
  }

  @Override
  public void setAttribute(Path path, String name, Object value, LinkOption... options) {
    throw new UnsupportedOperationException();
  }

  private final class Wrapper extends FileSystem {
    @Override
    public FileSystemProvider provider() {
      return Ntfs.this;
    }

    @Override
    public String getSeparator() {
      return real.getSeparator();
    }

    @Override
    public Set<String> supportedFileAttributeViews() {
      return real.supportedFileAttributeViews();
    }

    @Override
    public Path getPath(String first, String... more) {
      return wrap(real.getPath(first, more));
    }

    @Override
    public void close() {
      throw new UnsupportedOperationException();
    }

    @Override
    public boolean isOpen() {
      throw new UnsupportedOperationException();
    }

    @Override
    public boolean isReadOnly() {
      throw new UnsupportedOperationException();
    }

    @Override
    public Iterable<Path> getRootDirectories() {
      throw new UnsupportedOperationException();
    }

    @Override
    public Iterable<FileStore> getFileStores() {
      throw new UnsupportedOperationException();
    }

    @Override
    public PathMatcher getPathMatcher(String pattern) {
      throw new UnsupportedOperationException();
    }

    @Override
    public UserPrincipalLookupService getUserPrincipalLookupService() {
      throw new UnsupportedOperationException();
    }

    @Override
    public WatchService newWatchService() {
      throw new UnsupportedOperationException();
    }
  }
}
