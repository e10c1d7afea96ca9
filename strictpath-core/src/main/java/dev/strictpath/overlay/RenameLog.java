package dev.strictpath.overlay;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.TRUNCATE_EXISTING;
import static java.nio.file.StandardOpenOption.WRITE;

import dev.strictpath.AuditEvent.Operation;
import dev.strictpath.internal.engine.Operand;
import dev.strictpath.internal.engine.ReversibleSteps;
import dev.strictpath.internal.io.OpenMode;
import dev.strictpath.internal.ops.ChannelOutput;
import dev.strictpath.internal.ops.Delete;
import dev.strictpath.internal.ops.Open;
import dev.strictpath.internal.ops.Site;
import dev.strictpath.internal.parse.Platform;
import dev.strictpath.internal.parse.RawNames;
import java.io.ByteArrayOutputStream;
import java.io.Closeable;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.FileSystemException;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;

/**
 * A file that tells of each rename of a commit before it is made, so that a commit that was killed
 * can be taken back. It holds the two host paths of each rename, each with a NUL after it.
 */
final class RenameLog implements Closeable {
  static final String NAME = "renames";

  final Site site;
  private final Operand root;
  private final OutputStream out;

  /** A failure is told as one at {@code root}. */
  RenameLog(Scratch scratch, Operand root) throws IOException {
    this.root = root;
    site = scratch.site(NAME);
    if (scratch.holdsRenames) {
      throw new FileSystemException(
          null, null, "an earlier commit failed, and could not be taken back");
    }
    OpenMode mode = OpenMode.of(Set.of(CREATE, TRUNCATE_EXISTING, WRITE), 0);
    out =
        new ChannelOutput(
            ReversibleSteps.get(Operation.WRITE, root, () -> Open.channel(site, mode)));
  }

  void note(Path from, Path to) throws IOException {
    ByteArrayOutputStream both = new ByteArrayOutputStream();
    for (Path path : List.of(from, to)) {
      both.write(
          Platform.of(path).storesBytes() ? RawNames.bytes(path) : path.toString().getBytes(UTF_8));
      both.write(0);
    }
    ReversibleSteps.unchecked(Operation.WRITE, root, () -> both.writeTo(out));
  }

  /** Says that nothing is left to take back. */
  void delete() throws IOException {
    close();
    ReversibleSteps.unchecked(Operation.WRITE, root, () -> Delete.own(site));
  }

  @Override
  public void close() throws IOException {
    ReversibleSteps.unchecked(Operation.WRITE, root, out::close);
  }
}
