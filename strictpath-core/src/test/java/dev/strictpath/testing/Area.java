package dev.strictpath.testing;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import dev.strictpath.PathBoundary;
import dev.strictpath.PathRejectedException;
import dev.strictpath.StrictPath;
import dev.strictpath.ValidatedPath;
import dev.strictpath.VirtualPath;
import dev.strictpath.internal.ops.IoCallable;
import java.io.IOException;
import java.nio.file.FileSystem;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.stream.Stream;

/** Either view, through either client, behind one set of methods. */
public record Area(PathBoundary<Object> boundary, boolean virtual, boolean nio) {
  public Area(PathBoundary<Object> boundary, boolean virtual) {
    this(boundary, virtual, false);
  }

  public Area with(PathBoundary<Object> other) {
    return new Area(other, virtual, nio);
  }

  /** Each view has one of the two kinds of text, and the other in the thorough profile. */
  public FileSystem fileSystem() {
    if (virtual == Checks.THOROUGH) {
      return (virtual ? boundary.toVirtual().root() : boundary.root()).toPath().getFileSystem();
    }
    return closableFileSystem();
  }

  public FileSystem closableFileSystem() {
    return virtual ? boundary.toVirtual().asFileSystem() : boundary.asFileSystem();
  }

  public Spot join(String text) throws IOException {
    return spot(text, () -> virtual ? boundary.toVirtual().join(text) : boundary.join(text));
  }

  public Spot entry(String text) throws IOException {
    return spot(
        text,
        () -> virtual ? boundary.toVirtual().joinNoFollow(text) : boundary.joinNoFollow(text),
        NOFOLLOW_LINKS);
  }

  /** Where the join is refused, the file system has to refuse the same text by itself. */
  private Spot spot(String text, IoCallable<ValidatedPath<Object>> join, LinkOption... options)
      throws IOException {
    Path view = nio ? fileSystem().getPath(virtual ? "/" : "", text) : null;
    try {
      return new Spot(join.call(), view);
    } catch (PathRejectedException e) {
      if (!nio) {
        throw e;
      }
      Files.readAttributes(view, BasicFileAttributes.class, options);
      throw new IllegalStateException("the file system took what a join refuses", e);
    }
  }

  public static Stream<String> list(Spot path) throws IOException {
    return path.list();
  }

  public static Stream<String> walk(Spot path) throws IOException {
    return path.walk(Integer.MAX_VALUE);
  }

  public static Stream<? extends ValidatedPath<Object>> glob(Spot path, String pattern)
      throws IOException {
    return path.typed() instanceof StrictPath<Object> strict
        ? strict.glob(pattern)
        : ((VirtualPath<Object>) path.typed()).glob(pattern);
  }
}
