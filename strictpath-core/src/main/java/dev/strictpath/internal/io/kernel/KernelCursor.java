package dev.strictpath.internal.io.kernel;

import dev.strictpath.PathRejectedException.Kind;
import dev.strictpath.internal.parse.Refusal;
import dev.strictpath.internal.resolve.Cursor;
import dev.strictpath.internal.resolve.EntryKind;
import dev.strictpath.internal.sys.Linux;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Deque;

/** Moves from descriptor to descriptor: each name costs the same, and one descriptor is held. */
final class KernelCursor implements Cursor {
  /** The directories from the anchor down to here, the deepest first. */
  private final Deque<Kernel.Status> trail = new ArrayDeque<>();

  private Descriptor here = new Descriptor(-1);

  @Override
  public EntryKind start(Path directory) throws IOException {
    trail.clear();
    return enter(Linux.AT_FDCWD, directory);
  }

  @Override
  public Step step(Path name) throws IOException {
    return new Step(enter(here.number(), name), name);
  }

  @Override
  public void leave() throws IOException {
    // Had this directory been moved up, ".." would reach the root early, and then pass it.
    moveTo(Descriptor.open(here.number(), Path.of(".."), Linux.O_DIRECTORY));
    trail.pop();
    if (!here.status().isSameFile(trail.element())) {
      throw new Refusal(Kind.CHANGED, "a directory was moved while the path was being resolved");
    }
  }

  @Override
  public Path readLink(Path name) throws IOException {
    return Files.readSymbolicLink(here.path().resolve(name));
  }

  @Override
  public void close() {
    here.close();
  }

  private EntryKind enter(int directory, Path name) throws IOException {
    int result = Kernel.open(directory, name, Linux.O_PATH | Linux.O_NOFOLLOW);
    if (result == -Linux.ENOENT) {
      return EntryKind.MISSING;
    }
    Descriptor entry = new Descriptor(Kernel.check(result));
    boolean entered = false;
    try {
      Kernel.Status status = entry.status();
      if (status.kind() == EntryKind.DIRECTORY) {
        moveTo(entry);
        entered = true;
        trail.push(status);
      }
      return status.kind();
    } finally {
      if (!entered) {
        entry.close();
      }
    }
  }

  private void moveTo(Descriptor directory) {
    here.close();
    here = directory;
  }
}
