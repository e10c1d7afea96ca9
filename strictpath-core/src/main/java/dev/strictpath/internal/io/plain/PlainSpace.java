package dev.strictpath.internal.io.plain;

import dev.strictpath.internal.parse.Platform;
import java.nio.file.FileStore;
import java.nio.file.FileSystem;
import java.nio.file.Path;
import java.nio.file.PathMatcher;
import java.nio.file.spi.FileSystemProvider;
import java.util.ArrayList;
import java.util.List;

/** A file system that only makes paths: lists of names with {@code /} between them, and no IO. */
public abstract class PlainSpace extends FileSystem implements Platform.Providerless {
  /** Makes one. */
  protected PlainSpace() {}

  /** Returns {@code location} as a path that other code can hand to {@code Files}. */
  public abstract Path outward(Path location);

  @Override
  public Path getPath(String first, String... more) {
    String text = more.length == 0 ? first : first + "/" + String.join("/", more);
    List<String> names = new ArrayList<>(1);
    for (String name : text.split("/", -1)) {
      if (!name.isEmpty()) {
        names.add(name);
      }
    }
    return new PlainPath(this, first.startsWith("/"), names);
  }

  @Override
  public final String getSeparator() {
    return "/";
  }

  @Override
  public final Iterable<Path> getRootDirectories() {
    return List.of(getPath("/"));
  }

  @Override
  public final Iterable<FileStore> getFileStores() {
    return List.of();
  }

  /** There is none, so that no call on {@code Files} can go round the tree. */
  @Override
  public final FileSystemProvider provider() {
    throw new UnsupportedOperationException("this file system cannot do it");
  }

  @Override
  public final PathMatcher getPathMatcher(String syntaxAndPattern) {
    throw new UnsupportedOperationException();
  }

  @Override
  public final void close() {}
}
