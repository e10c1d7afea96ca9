package dev.strictpath.overlay;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.TRUNCATE_EXISTING;
import static java.nio.file.StandardOpenOption.WRITE;

import dev.strictpath.AuditEvent.Operation;
import dev.strictpath.internal.engine.Operand;
import dev.strictpath.internal.engine.ReversibleSteps;
import dev.strictpath.internal.io.OpenMode;
import dev.strictpath.internal.ops.ChannelOutput;
import dev.strictpath.internal.ops.Delete;
import dev.strictpath.internal.ops.IoCallable;
import dev.strictpath.internal.ops.IoRunnable;
import dev.strictpath.internal.ops.Open;
import dev.strictpath.internal.ops.Site;
import dev.strictpath.internal.ops.Undo;
import dev.strictpath.internal.parse.Platform;
import java.io.ByteArrayOutputStream;
import java.io.Closeable;
import java.io.IOException;
import java.nio.channels.SeekableByteChannel;
import java.nio.file.FileSystemException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Set;
import java.util.zip.CRC32;

/**
 * Tells of each step of a commit before it is made, so that {@link Recovery} can tidy up after a
 * kill. Both of its files hold pairs of fields, each field with a NUL after it.
 *
 * <p>In {@code renames}, a pair is the old host path and the new. Once a rename is undone, its
 * paths are overwritten with slashes. The commit is final when this file is deleted. In {@code
 * notes}, a pair is a {@link Note}'s name with a space and a number after it, and a host path.
 */
final class Journal implements Closeable {
  static final String RENAMES = "renames";
  static final String NOTES = "notes";

  enum Note {
    /** A name that the commit may have made. */
    TEMPORARY,
    /** The checksum of the new file that has this temporary name. */
    CHECKSUM,
    /** The mode that an entry is to have if the commit is undone. */
    OLD_MODE,
    /** The mode that a directory is to have if the commit is final. */
    NEW_MODE,
    /** Which database the paths are in, as {@link Journal#database} gives it. */
    DATABASE
  }

  private final Site renamesSite;
  private final Site notesSite;
  private final Operand root;
  private final SeekableByteChannel notes;
  private final ByteArrayOutputStream unwritten = new ByteArrayOutputStream();
  private SeekableByteChannel renames;
  private long length;

  /** A failure is told as one at {@code root}. */
  Journal(Scratch scratch, Operand root) throws IOException {
    this.root = root;
    renamesSite = scratch.site(RENAMES);
    notesSite = scratch.site(NOTES);
    if (scratch.holdsRenames) {
      throw new FileSystemException(
          null, null, "an earlier commit failed, and could not be taken back");
    }
    renames = create(renamesSite);
    try (Undo close = new Undo(renamesSite.name(), renames::close)) {
      notes = create(notesSite);
      close.cancel();
    }
    if (root.scope().root().platform().isDatabase()) {
      note(Note.DATABASE, database(root), root.location());
    }
  }

  /** Returns a checksum of the host path that stands for {@code root}, and so of its file's. */
  static long database(Operand root) {
    CRC32 checksum = new CRC32();
    checksum.update(Base.bytes(root.outward()));
    return checksum.getValue();
  }

  /** Adds a note, which only {@link #flush} writes. */
  void note(Note note, long number, Path path) {
    unwritten.writeBytes(pair((note + " " + number).getBytes(US_ASCII), Base.bytes(path)));
  }

  void flush() throws IOException {
    if (unwritten.size() > 0) {
      run(() -> unwritten.writeTo(new ChannelOutput(notes)));
      unwritten.reset();
    }
  }

  /** Runs {@code rename}, which returns how to undo it. The undo that this returns says so here. */
  IoRunnable rename(Path from, Path to, IoCallable<IoRunnable> rename) throws IOException {
    flush();
    byte[] old = Base.bytes(from);
    byte[] pair = pair(old, Base.bytes(to));
    long start = length;
    int first = old.length;
    int both = pair.length;
    run(() -> new ChannelOutput(renames).write(pair));
    length += both;
    IoRunnable strike =
        () -> {
          if (!Platform.of(renamesSite.location()).isStore()) { // which has nothing yet
            run(() -> strikeOut(reopened(), start, first, both - first - 2));
          }
        };
    try (Undo failed = new Undo(renamesSite.name(), strike)) {
      IoRunnable undo = rename.call();
      failed.cancel();
      return () -> {
        undo.run();
        strike.run();
      };
    }
  }

  /** Overwrites the pair at {@code start}, whose fields have these lengths. */
  static void strikeOut(SeekableByteChannel renames, long start, int first, int second)
      throws IOException {
    byte[] slashes = new byte[first + 1 + second];
    Arrays.fill(slashes, (byte) '/');
    slashes[first] = 0;
    new ChannelOutput(renames.position(start)).write(slashes);
  }

  /** Says that nothing is left to take back. */
  void deleteRenames() throws IOException {
    run(renames::close);
    run(() -> Delete.own(renamesSite));
  }

  /** Says that nothing is left to tidy up. */
  void deleteNotes() throws IOException {
    run(notes::close);
    run(() -> Delete.own(notesSite));
  }

  @Override
  public void close() throws IOException {
    try {
      run(notes::close);
    } finally {
      run(renames::close);
    }
  }

  /** The file is closed before it is deleted, and the deletion can fail. */
  private SeekableByteChannel reopened() throws IOException {
    if (!renames.isOpen()) {
      renames = Open.channel(renamesSite, OpenMode.of(Set.of(WRITE), 0));
    }
    return renames;
  }

  private SeekableByteChannel create(Site site) throws IOException {
    OpenMode mode = OpenMode.of(Set.of(CREATE, TRUNCATE_EXISTING, WRITE), 0);
    return ReversibleSteps.get(Operation.WRITE, root, () -> Open.channel(site, mode));
  }

  private static byte[] pair(byte[] first, byte[] second) {
    byte[] both = Arrays.copyOf(first, first.length + second.length + 2);
    System.arraycopy(second, 0, both, first.length + 1, second.length);
    return both;
  }

  private void run(IoRunnable step) throws IOException {
    ReversibleSteps.unchecked(Operation.WRITE, root, step);
  }
}
