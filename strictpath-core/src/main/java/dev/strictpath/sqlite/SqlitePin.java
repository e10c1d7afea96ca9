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
import java.nio.file.attribute.BasicFileAttributes;
import java.sql.SQLException;
import org.jspecify.annotations.Nullable;

/** An entry of {@code directory}, as it was when it was pinned. */
record SqlitePin(SqliteDirectory directory, Path name, Inode pinned) implements Pin {
  private static final int ATTEMPTS = 1000;

  @Override
  public EntryKind kind() {
    return pinned.kind();
  }

  @Override
  public BasicFileAttributes attributes() throws IOException {
    return now();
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
  public SqliteView view() {
    return new SqliteView(directory.tree, this::find);
  }

  @Override
  public void setDirectoryMode(int mode) throws IOException {
    view().setMode(mode & 07777);
  }

  /**
   * A file that has been replaced is gone at once, and its name is all that is left to ask about.
   */
  private Attributes now() throws IOException {
    Attributes now = directory.tree.find(this::find);
    return now != null ? now : SqliteDirectory.existing(directory.attributes(name));
  }

  private @Nullable Attributes find(Session session) throws SQLException {
    return Attributes.get(session, directory.tree.database.space, pinned.number());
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
