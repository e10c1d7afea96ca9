package dev.strictpath.internal.cache;

import static java.util.Objects.requireNonNull;

import dev.strictpath.internal.parse.Refusal;
import dev.strictpath.internal.resolve.Cursor;
import dev.strictpath.internal.resolve.EntryKind;
import dev.strictpath.internal.resolve.Root;
import java.io.IOException;
import java.nio.file.NotLinkException;
import java.nio.file.Path;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Takes a join's steps from the cache. To ask the server, it first takes the whole way there again,
 * since a directory that it remembers may have become a link that leads out.
 */
final class CachedCursor implements Cursor {
  private final CachedTree tree;
  private final Cursor remote;
  private Path top;
  private Path here;

  /** Where the remote cursor stands, once it has started. */
  private @Nullable Path reached;

  CachedCursor(CachedTree tree) {
    this.tree = tree;
    remote = tree.remote.cursor();
    top = tree.anchor();
    here = top;
  }

  @Override
  public EntryKind start(Path directory) throws IOException {
    top = directory;
    here = directory;
    reached = null;
    return tree.cache
        .joined(directory, () -> new Answer.Joined(new Step(startRemote(), name(directory)), null))
        .step()
        .kind();
  }

  @Override
  public Step step(Path name) throws IOException {
    Step step = look(name).step();
    if (step.kind() == EntryKind.DIRECTORY) {
      here = here.resolve(step.name());
    }
    return step;
  }

  @Override
  public void leave() {
    here = requireNonNull(here.getParent());
  }

  @Override
  public Path readLink(Path name) throws IOException {
    Path target = look(name).target();
    if (target == null) {
      throw new NotLinkException(null);
    }
    return target;
  }

  @Override
  public void close() throws IOException {
    remote.close();
  }

  private Answer.Joined look(Path name) throws IOException {
    return tree.cache.joined(
        here.resolve(name),
        () -> {
          Step step = catchUp() ? remote.step(name) : new Step(EntryKind.MISSING, name);
          if (step.kind() == EntryKind.DIRECTORY) {
            reached = here.resolve(step.name());
          }
          return new Answer.Joined(
              step, step.kind() == EntryKind.LINK ? remote.readLink(step.name()) : null);
        });
  }

  /** Returns false if this cursor's directory has gone. */
  private boolean catchUp() throws IOException {
    if ((reached == null || !here.startsWith(reached)) && startRemote() != EntryKind.DIRECTORY) {
      return false;
    }
    for (Path name : Root.namesBetween(requireNonNull(reached), here)) {
      Path next = requireNonNull(reached).resolve(name);
      EntryKind kind = remote.step(name).kind();
      if (kind != EntryKind.DIRECTORY) {
        tree.cache.forgetBelow(next);
        if (kind == EntryKind.LINK) {
          throw Refusal.linkAppeared();
        }
        return false;
      }
      reached = next;
    }
    return true;
  }

  private EntryKind startRemote() throws IOException {
    EntryKind kind = remote.start(top);
    reached = kind == EntryKind.DIRECTORY ? top : null;
    return kind;
  }

  private static Path name(Path directory) {
    return Objects.requireNonNullElse(directory.getFileName(), directory);
  }
}
