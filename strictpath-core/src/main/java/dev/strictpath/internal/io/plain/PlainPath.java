package dev.strictpath.internal.io.plain;

import java.net.URI;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.ProviderMismatchException;
import java.nio.file.WatchEvent;
import java.nio.file.WatchKey;
import java.nio.file.WatchService;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A list of names in a {@link PlainSpace}. The empty path has none. */
final class PlainPath implements Path {
  private final PlainSpace space;
  private final boolean absolute;
  private final List<String> names;

  PlainPath(PlainSpace space, boolean absolute, List<String> names) {
    this.space = space;
    this.absolute = absolute;
    this.names = names;
  }

  @Override
  public PlainSpace getFileSystem() {
    return space;
  }

  @Override
  public boolean isAbsolute() {
    return absolute;
  }

  @Override
  public @Nullable Path getRoot() {
    return absolute ? new PlainPath(space, true, List.of()) : null;
  }

  @Override
  public @Nullable Path getFileName() {
    return names.isEmpty() ? null : getName(names.size() - 1);
  }

  @Override
  public @Nullable Path getParent() {
    return names.size() < (absolute ? 1 : 2)
        ? null
        : new PlainPath(space, absolute, names.subList(0, names.size() - 1));
  }

  @Override
  public int getNameCount() {
    return names.size();
  }

  @Override
  public Path getName(int index) {
    return subpath(index, index + 1);
  }

  @Override
  public Path subpath(int begin, int end) {
    return new PlainPath(space, false, names.subList(begin, end));
  }

  @Override
  public boolean startsWith(Path other) {
    return other instanceof PlainPath start
        && start.names.size() <= names.size()
        && start.equals(new PlainPath(space, absolute, names.subList(0, start.names.size())));
  }

  @Override
  public boolean endsWith(Path other) {
    int extra = names.size() - other.getNameCount();
    return equals(other) || (extra >= 0 && subpath(extra, names.size()).equals(other));
  }

  @Override
  public Path normalize() {
    List<String> kept = new ArrayList<>();
    for (String name : names) {
      if (name.equals("..") && !kept.isEmpty() && !kept.get(kept.size() - 1).equals("..")) {
        kept.remove(kept.size() - 1);
      } else if (!name.equals(".") && !(absolute && name.equals(".."))) {
        kept.add(name);
      }
    }
    return new PlainPath(space, absolute, kept);
  }

  @Override
  public Path resolve(Path other) {
    PlainPath more = cast(other);
    if (more.absolute) {
      return more;
    }
    List<String> all = new ArrayList<>(names.size() + more.names.size());
    all.addAll(names);
    all.addAll(more.names);
    return new PlainPath(space, absolute, all);
  }

  @Override
  public Path relativize(Path other) {
    List<String> to = cast(other).names;
    int shared = 0;
    while (shared < Math.min(names.size(), to.size()) && names.get(shared).equals(to.get(shared))) {
      shared++;
    }
    List<String> way = new ArrayList<>(Collections.nCopies(names.size() - shared, ".."));
    way.addAll(to.subList(shared, to.size()));
    return new PlainPath(space, false, way);
  }

  @Override
  public URI toUri() {
    return space.outward(this).toUri();
  }

  @Override
  public Path toAbsolutePath() {
    return new PlainPath(space, true, names);
  }

  @Override
  public Path toRealPath(LinkOption... options) {
    return toAbsolutePath().normalize();
  }

  @Override
  public WatchKey register(
      WatchService watcher, WatchEvent.Kind<?>[] events, WatchEvent.Modifier... modifiers) {
    throw new ProviderMismatchException();
  }

  @Override
  public int compareTo(Path other) {
    return toString().compareTo(other.toString());
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof PlainPath that
        && absolute == that.absolute
        && names.equals(that.names)
        && space.equals(that.space);
  }

  @Override
  public int hashCode() {
    return 31 * space.hashCode() + names.hashCode();
  }

  @Override
  public String toString() {
    return !absolute && names.size() == 1
        ? names.get(0)
        : (absolute ? "/" : "") + String.join("/", names);
  }

  private static PlainPath cast(Path path) {
    if (path instanceof PlainPath plain) {
      return plain;
    }
    throw new ProviderMismatchException();
  }
}
