package dev.strictpath.sqlite;

import static java.nio.file.StandardOpenOption.TRUNCATE_EXISTING;

import dev.strictpath.PathRejectedException.Kind;
import dev.strictpath.internal.io.OpenMode;
import dev.strictpath.internal.io.Pin;
import dev.strictpath.internal.ops.Open;
import dev.strictpath.internal.ops.Undo;
import dev.strictpath.internal.parse.Refusal;
import dev.strictpath.internal.resolve.EntryKind;
import java.io.IOException;
import java.nio.channels.SeekableByteChannel;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributeView;
import java.nio.file.attribute.BasicFileAttributes;

/** An entry of {@code directory}, as it was when it was pinned. */
record SqlitePin(SqliteDirectory directory, Path name, Inode pinned) implements Pin {
  private static final int ATTEMPTS = 1000;

  @Override
  public EntryKind kind() {
    return pinned.kind();
  }

  @Override
  public BasicFileAttributes attributes() throws IOException {
    return now().attributes(directory.tree.database.space);
  }

  @Override
  public Object changeTime() throws IOException {
    return now().changed();
  }

  @Override
  public SeekableByteChannel open(OpenMode mode) throws IOException {
    SqliteChannel.check(mode);
    SqliteTree tree = directory.tree;
    boolean writes = Open.writes(mode.options());
    if (writes && tree.database.readOnly) {
      throw Failures.readOnly();
    }
    boolean held = SqliteChannel.needsHold(tree, mode);
    SqliteChannel channel = new SqliteChannel(tree, held ? hold() : pinned.number(), mode, held);
    if (writes && mode.options().contains(TRUNCATE_EXISTING)) {
      try (Undo close = new Undo(name, channel::close)) {
        channel.empty();
        close.cancel();
      }
    }
    return channel;
  }

  @Override
  public BasicFileAttributeView view() {
    return new SqliteView(directory.tree, session -> Inodes.get(session, pinned.number()));
  }

  private Inode now() throws IOException {
    Inode now = directory.tree.read(session -> Inodes.get(session, pinned.number()));
    return now == null ? pinned : now;
  }

  /** Holds the file that has the name. The pinned one may have been replaced, and be gone. */
  private long hold() throws IOException {
    Database database = directory.tree.database;
    long file = pinned.number();
    for (int attempt = 0; attempt < ATTEMPTS; attempt++) {
      long tried = file;
      boolean held = database.leftovers.hold(tried);
      try (Undo release =
          new Undo(name, held ? () -> database.leftovers.release(tried) : () -> {})) {
        database.transactions.catchUp();
        Inode named = directory.existing(name);
        Open.requireRegularFile(named.kind());
        file = named.number();
        if (held && file == tried) {
          release.cancel();
          return file;
        }
      }
    }
    throw new Refusal(Kind.CHANGED, "the file keeps being replaced");
  }
}
