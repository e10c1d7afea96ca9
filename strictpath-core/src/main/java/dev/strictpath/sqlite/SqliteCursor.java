package dev.strictpath.sqlite;

import dev.strictpath.internal.resolve.Cursor;
import dev.strictpath.internal.resolve.EntryKind;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;

/** Takes all the steps of one join in one state of the tree. */
final class SqliteCursor implements Cursor {
  private final SqliteTree tree;
  private final Closeable snapshot;

  /** The directories that it has entered, the last one first. */
  private final Deque<Long> way = new ArrayDeque<>(List.of(Inode.ROOT));

  SqliteCursor(SqliteTree tree) {
    this.tree = tree;
    snapshot = tree.database.transactions.begin(false);
  }

  @Override
  public EntryKind start(Path directory) throws IOException {
    tree.requireOpen();
    way.clear();
    way.push(Inode.ROOT);
    EntryKind kind = EntryKind.DIRECTORY;
    for (Path name : directory) {
      kind = kind == EntryKind.DIRECTORY ? step(name).kind() : EntryKind.MISSING;
    }
    return kind;
  }

  @Override
  public Step step(Path name) throws IOException {
    Inode entry = tree.find(session -> Inodes.find(session, way.element(), name.toString()));
    if (entry != null && entry.kind() == EntryKind.DIRECTORY) {
      way.push(entry.number());
    }
    return new Step(SqliteTree.kind(entry), name);
  }

  @Override
  public void leave() {
    way.pop();
  }

  @Override
  public Path readLink(Path name) throws IOException {
    return tree.read(session -> LinkTargets.read(session, way.element(), name));
  }

  @Override
  public void close() throws IOException {
    snapshot.close();
  }
}
