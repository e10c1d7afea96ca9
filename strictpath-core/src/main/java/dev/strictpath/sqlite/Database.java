package dev.strictpath.sqlite;

import static java.nio.file.StandardOpenOption.WRITE;

import dev.strictpath.internal.ops.Interrupts;
import dev.strictpath.internal.ops.IoRunnable;
import dev.strictpath.internal.parse.Printable;
import dev.strictpath.internal.parse.Warnings;
import dev.strictpath.internal.policy.Quotas;
import java.io.IOException;
import java.net.URI;
import java.nio.channels.FileChannel;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;

/** One open file, and all that this process keeps for it. */
final class Database {
  final Path file;
  final boolean readOnly;
  final SqliteSpace space;
  final Chunks chunks;
  final Room room;
  final Sessions sessions;
  final Transactions transactions;
  final Leftovers leftovers;
  private final IoRunnable flushLog = this::flushLog;

  private Database(Path file, boolean readOnly, Session writer, int chunkSize) {
    this.file = file;
    this.readOnly = readOnly;
    space = new SqliteSpace(file, readOnly);
    chunks = new Chunks(chunkSize);
    sessions = new Sessions(file, writer);
    room = new Room(file);
    transactions = new Transactions(sessions, room, this::recount);
    leftovers = new Leftovers(transactions, new Holds(file));
  }

  /** {@code file} is a real path. Nothing is written before all of it has been accepted. */
  static Database open(Path file) throws IOException {
    Session.loadDriver();
    boolean exists = Files.exists(file);
    boolean readOnly = exists && !Files.isWritable(file);
    try {
      if (exists) {
        // On closing, a connection that can write moves a log into the file, and one that cannot
        // leaves an empty log behind.
        boolean onlyRead = readOnly || Files.exists(beside(file, "-wal"));
        try (Session trial =
            new Session(file, onlyRead ? Session.Access.READ : Session.Access.WRITE)) {
          trial.update("BEGIN");
          if (readOnly || !Schema.isBlank(trial)) {
            Schema.check(trial);
            TreeCheck.run(trial);
          }
        }
      }
      return connect(file, readOnly);
    } catch (SQLException e) {
      throw Failures.of(e);
    }
  }

  /**
   * Returns the file that SQLite or this package keeps beside {@code file}, under {@code suffix}.
   */
  static Path beside(Path file, String suffix) {
    return Path.of(URI.create(file.toUri() + suffix)); // which keeps every byte of a name
  }

  private static Database connect(Path file, boolean readOnly) throws IOException, SQLException {
    Session writer = new Session(file, readOnly ? Session.Access.READ : Session.Access.CREATE);
    Database database = null;
    try {
      if (!readOnly) {
        Schema.prepareForWriting(writer);
      }
      Database opened = new Database(file, readOnly, writer, Schema.check(writer));
      if (!readOnly) {
        opened.leftovers.open();
      }
      database = opened;
      return database;
    } finally {
      if (database == null) {
        writer.close();
      }
    }
  }

  /** Has all that this thread has written reach the disk: now, or when its operation ends. */
  void flush() throws IOException {
    if (!readOnly) {
      transactions.afterCommit(flushLog);
    }
  }

  void close() throws IOException {
    space.open = false;
    try (sessions) {
      if (leftovers.close() && !sessions.emptyLog()) {
        Warnings.warn(
            "Another connection is reading %s, so its newest changes stay in the -wal file beside it"
                .formatted(Printable.escape(file.toString())));
      }
    } catch (SQLException e) {
      throw new FileSystemException(
          Printable.escape(file.toString()),
          null,
          "its newest changes stay in the -wal file beside it: " + Failures.of(e).getReason());
    }
  }

  /**
   * SQLite flushes every commit or none, and cannot be told inside a transaction. It holds no lock
   * on the log, so another descriptor does no harm.
   */
  private void flushLog() throws IOException {
    Interrupts.deferred(
        () -> {
          try (FileChannel log = FileChannel.open(beside(file, "-wal"), WRITE)) {
            log.force(true);
            return true;
          } catch (FileSystemException e) {
            throw Failures.because("the database's log cannot be opened, so it was not flushed");
          }
        });
  }

  /** Quotas have counted the steps that were taken back. */
  private void recount() throws IOException {
    SqliteTree tree = new SqliteTree(this);
    Quotas.recount(tree, tree.anchor());
  }
}
