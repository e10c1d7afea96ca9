package dev.strictpath.sqlite;

import static java.util.Objects.requireNonNull;

import dev.strictpath.AuditEvent.Operation;
import dev.strictpath.Enforcement;
import dev.strictpath.internal.io.Directory;
import dev.strictpath.internal.io.NameByName;
import dev.strictpath.internal.io.Tree;
import dev.strictpath.internal.resolve.Cursor;
import dev.strictpath.internal.resolve.EntryKind;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.ReentrantLock;
import org.jspecify.annotations.Nullable;

/**
 * One caller's use of a database. A directory or a file is held by its inode's number, which is as
 * good as a descriptor, and no name ever reaches the host.
 */
final class SqliteTree implements Tree {
  interface Finder<T> {
    @Nullable T find(Session session) throws SQLException;
  }

  final Database database;
  private final Path anchor;
  private final AtomicBoolean closed = new AtomicBoolean();

  SqliteTree(Database database) {
    this.database = database;
    anchor = database.space.getPath("/");
  }

  <T> T read(Transactions.Step<T> step) throws IOException {
    requireOpen();
    return database.transactions.run(false, step);
  }

  <T> @Nullable T find(Finder<T> finder) throws IOException {
    return read(session -> Optional.ofNullable(finder.find(session))).orElse(null);
  }

  <T> T write(Transactions.Step<T> step) throws IOException {
    requireOpen();
    return database.transactions.run(true, step);
  }

  /** An operation that has started may end, or half of it would be committed. */
  void requireOpen() throws IOException {
    if (closed.get() && !database.transactions.hasStarted()) {
      throw Failures.closed();
    }
  }

  void close() throws IOException {
    if (!closed.getAndSet(true)) {
      OpenDatabases.release(database);
    }
  }

  @Override
  public Enforcement enforcement() {
    return Enforcement.KERNEL;
  }

  @Override
  public Path anchor() {
    return anchor;
  }

  @Override
  public Path outward(Path location) {
    return database.space.outward(location);
  }

  @Override
  public Closeable begin(Operation operation) {
    boolean writes =
        switch (operation) {
          case JOIN, READ, INSPECT, LIST -> false;
          default -> !database.readOnly;
        };
    return database.transactions.begin(writes);
  }

  @Override
  public ReentrantLock writersLock() {
    return database.sessions.writing;
  }

  @Override
  public Directory open(Path location) throws IOException {
    long inode =
        location.getNameCount() == 0 ? Inode.ROOT : read(session -> descend(session, location));
    return new SqliteDirectory(this, inode, location, null);
  }

  @Override
  public Cursor cursor() {
    return new SqliteCursor(this);
  }

  private static long descend(Session session, Path location) throws IOException, SQLException {
    long directory = Inode.ROOT;
    for (Path name : location) {
      directory = enter(session, directory, name);
    }
    return directory;
  }

  /** Returns the subdirectory {@code name}, or fails as the kernel would. */
  static long enter(Session session, long directory, Path name) throws IOException, SQLException {
    Inode entry = Inodes.find(session, directory, name.toString());
    NameByName.requireDirectory(kind(entry));
    return requireNonNull(entry).number();
  }

  static EntryKind kind(@Nullable Inode entry) {
    return entry == null ? EntryKind.MISSING : entry.kind();
  }
}
