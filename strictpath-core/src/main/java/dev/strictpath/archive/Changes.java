package dev.strictpath.archive;

import dev.strictpath.internal.engine.Operand;
import dev.strictpath.internal.engine.Status;
import dev.strictpath.internal.engine.Structure;
import dev.strictpath.internal.formats.Member;
import dev.strictpath.internal.io.TemporaryNames;
import dev.strictpath.internal.ops.IoRunnable;
import dev.strictpath.internal.resolve.EntryKind;
import dev.strictpath.internal.resolve.Place;
import dev.strictpath.internal.undo.UndoLog;
import java.io.IOException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** What an extraction has created and moved aside, so that it can be undone. Closing undoes it. */
final class Changes implements AutoCloseable {
  /** In the order they were created, so that a directory comes before what it holds. */
  private final Map<Operand, Member.Form> created = new LinkedHashMap<>();

  private final Map<Operand, IoRunnable> putBack = new HashMap<>();
  private final UndoLog log = new UndoLog("an extraction");
  private final boolean overwrite;

  Changes(boolean overwrite) {
    this.overwrite = overwrite;
  }

  /** Returns what this extraction made at {@code path}, if anything. */
  Member.@Nullable Form made(Operand path) {
    return created.get(path);
  }

  /** Runs {@code creation}, which must fail if the name is taken, and frees the name if it may. */
  void create(Operand path, Member.Form type, IoRunnable creation) throws IOException {
    try {
      creation.run();
    } catch (FileAlreadyExistsException e) {
      free(path);
      creation.run();
    }
    created.put(path, type);
  }

  /** Notes a file that was created without {@link #create}. */
  void createdFile(Operand path) {
    created.put(path, Member.Form.FILE);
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
    created.clear();
    log.keep();
  }

  @Override
  public void close() {
    for (Operand path : created.keySet()) {
      // By its own name, since the archive may have called it "d/.".
      Operand entry = new Operand(path.scope(), Place.unfollowed(path.place().entry()));
      log.onUndo(path, () -> Structure.deleteIfExists(entry));
    }
    log.close();
  }

  private void free(Operand path) throws IOException {
    if (Status.is(EntryKind.DIRECTORY, path, false)) {
      throw new FileAlreadyExistsException(null, null, "a directory has that name");
    }
    if (created.remove(path) != null) {
      Structure.delete(path); // a later entry of the same name wins, as in tar
    } else if (overwrite) {
      Path entry = path.place().entry();
      putBack.put(path, log.replace(path, entry.resolveSibling(TemporaryNames.beside(entry))));
    } else {
      throw new FileAlreadyExistsException(null, null, "it already exists");
    }
  }
}
