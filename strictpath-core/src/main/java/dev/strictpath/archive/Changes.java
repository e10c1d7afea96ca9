package dev.strictpath.archive;

import dev.strictpath.internal.engine.Operand;
import dev.strictpath.internal.engine.Scope;
import dev.strictpath.internal.engine.Status;
import dev.strictpath.internal.engine.Structure;
import dev.strictpath.internal.formats.HeapShare;
import dev.strictpath.internal.formats.Member;
import dev.strictpath.internal.io.TemporaryNames;
import dev.strictpath.internal.ops.IoRunnable;
import dev.strictpath.internal.resolve.EntryKind;
import dev.strictpath.internal.undo.UndoLog;
import java.io.IOException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** What an extraction has created and moved aside, so that it can be undone. Closing undoes it. */
final class Changes implements AutoCloseable {
  private final PathMap<Member.Form> created;
  private final Map<Operand, IoRunnable> putBack = new HashMap<>();
  private final UndoLog log = new UndoLog("an extraction");
  private final boolean overwrite;

  private final HeapShare heap;
  private boolean kept;

  Changes(Scope scope, boolean overwrite, HeapShare heap) {
    created = new PathMap<>(scope, heap);
    this.heap = heap;
    this.overwrite = overwrite;
  }

  /** Returns what this extraction made at {@code path}, if anything. */
  Member.@Nullable Form made(Operand path) {
    return created.get(path);
  }

  /**
   * Runs {@code creation}, which must fail if the name is taken, and then frees the name if it may
   * and {@code ifTaken} does not throw.
   */
  void create(Operand path, String name, Member.Form type, IoRunnable creation, IoRunnable ifTaken)
      throws IOException {
    try {
      creation.run();
    } catch (FileAlreadyExistsException e) {
      ifTaken.run();
      free(path);
      creation.run();
    }
    created.put(path, name, type);
  }

  void createDirectory(Operand path, String name) throws IOException {
    create(path, name, Member.Form.DIRECTORY, () -> Structure.createDirectory(path), () -> {});
  }

  /** Notes a file that was created without {@link #create}. */
  void createdFile(Operand path, String name) {
    created.put(path, name, Member.Form.FILE);
  }

  void remove(Operand path) throws IOException {
    Structure.delete(path);
    created.remove(path);
    IoRunnable old = putBack.remove(path);
    if (old != null) {
      old.run();
    }
  }

  /** Makes the changes final. */
  void keep() {
    kept = true;
    log.keep();
  }

  @Override
  public void close() throws IOException {
    if (!kept) {
      created.forEachDeepestFirst(
          (path, type) -> log.attempt(path, () -> Structure.deleteIfExists(path)));
    }
    log.close();
  }

  private void free(Operand path) throws IOException {
    if (Status.is(EntryKind.DIRECTORY, path, false)) {
      throw new FileAlreadyExistsException(null, null, "a directory has that name");
    }
    if (created.get(path) != null) {
      created.remove(path);
      Structure.delete(path); // a later entry of the same name wins, as in tar
    } else if (overwrite) {
      Path entry = path.place().entry();
      putBack.put(path, log.replace(path, entry.resolveSibling(TemporaryNames.beside(entry))));
      heap.add(2 * PathMap.sizeOf(path)); // it and its temporary name
    } else {
      throw new FileAlreadyExistsException(null, null, "it already exists");
    }
  }
}
