package dev.strictpath.internal.resolve;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;
import static java.util.Objects.requireNonNull;

import dev.strictpath.internal.parse.Platform;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Objects;

/** A cursor for any file system. It holds no handle, so each step names the whole path again. */
public class PathCursor implements Cursor {
  private final Platform platform;
  private Path here;

  /** Makes a cursor on the file system of {@code directory}. */
  public PathCursor(Path directory) {
    platform = Platform.of(directory);
    here = directory;
  }

  @Override
  public EntryKind start(Path directory) throws IOException {
    here = directory;
    return PathEntries.kind(directory, platform);
  }

  @Override
  public Step step(Path name) throws IOException {
    Path entry = here.resolve(name);
    EntryKind kind = PathEntries.kind(entry, platform);
    Path stored = name;
    // A server resolves a link whatever it is asked, and would give the name of its target.
    if (kind != EntryKind.MISSING
        && !platform.isLinux()
        && !(kind == EntryKind.LINK && platform.isRemote())) {
      // Some JDKs correct the case of a name only when they may follow links.
      Path real = kind == EntryKind.LINK ? entry.toRealPath(NOFOLLOW_LINKS) : entry.toRealPath();
      stored = Objects.requireNonNullElse(real.getFileName(), name);
    }
    if (kind == EntryKind.DIRECTORY) {
      here = stored.equals(name) ? entry : here.resolve(stored);
    }
    return new Step(kind, stored);
  }

  @Override
  public void leave() throws IOException {
    // The kernel needs search permission on a directory to leave it.
    PathEntries.kind(here.resolve("."), platform);
    here = requireNonNull(here.getParent());
  }

  @Override
  public Path readLink(Path name) throws IOException {
    return PathEntries.readLink(here.resolve(name), platform);
  }

  @Override
  public void close() {}

  Path here() {
    return here;
  }
}
