package dev.strictpath.archive;

import dev.strictpath.internal.engine.Operand;
import dev.strictpath.internal.engine.Status;
import dev.strictpath.internal.engine.Structure;
import dev.strictpath.internal.ops.Undo;
import dev.strictpath.internal.resolve.EntryKind;
import java.io.IOException;
import java.nio.file.FileAlreadyExistsException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** What an extraction has created and moved aside, so that it can be undone. Closing undoes it. */
final class Changes implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger("dev.strictpath");

  /** In the order they were created, so that a directory comes before what it holds. */
  private final Map<Operand, Member.Form> created = new LinkedHashMap<>();

  private final Map<Operand, Structure.Aside> movedAside = new HashMap<>();
  private final boolean overwrite;

  Changes(boolean overwrite) {
    this.overwrite = overwrite;
  }

  /** Returns what this extraction made at {@code path}, if anything. */
  Member.@Nullable Form made(Operand path) {
    return created.get(path);
  }

  /** Runs {@code creation}, which must fail if the name is taken, and frees the name if it may. */
  void create(Operand path, Member.Form type, Undo.Step creation) throws IOException {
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
    Structure.Aside old = movedAside.remove(path);
    if (old != null) {
      old.restore().run();
    }
  }

  /** Makes the changes final. */
  void keep() {
    created.clear();
    movedAside.forEach((path, old) -> attempt(path, old.discard()));
    movedAside.clear();
  }

  @Override
  public void close() {
    List<Operand> paths = new ArrayList<>(created.keySet());
    Collections.reverse(paths);
    paths.forEach(path -> attempt(path, () -> Structure.deleteIfExists(path)));
    movedAside.forEach((path, old) -> attempt(path, old.restore()));
  }

  private void free(Operand path) throws IOException {
    if (Status.is(EntryKind.DIRECTORY, path, false)) {
      throw new FileAlreadyExistsException(null, null, "a directory has that name");
    }
    if (created.remove(path) != null) {
      Structure.delete(path); // a later entry of the same name wins, as in tar
    } else if (overwrite) {
      movedAside.put(path, Structure.moveAside(path));
    } else {
      throw new FileAlreadyExistsException(null, null, "it already exists");
    }
  }

  private static void attempt(Operand path, Undo.Step step) {
    try {
      step.run();
    } catch (IOException e) {
      LOG.warn("an extraction could not tidy up at {}: {}", path, e.getMessage());
    }
  }
}
