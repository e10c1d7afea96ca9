package dev.strictpath.sqlite;

import dev.strictpath.internal.ops.IoRunnable;
import dev.strictpath.internal.parse.Warnings;
import java.io.IOException;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;

/**
 * The files that are to go once no process has them open: those that have lost their last name, and
 * the temporary files of writes that are under way. They are listed in a table, so that any process
 * can remove what a killed one has left.
 *
 * <p>A file is removed only after its loss of a name has been committed. Whoever opens a file holds
 * it and then looks its name up again, so either the hold is seen here or the name is found gone.
 */
final class Leftovers {
  /** A stored format. A temporary file's row has its directory and name. */
  static final String DEFINITION =
      "CREATE TABLE IF NOT EXISTS strictpath_leftover (ino INTEGER PRIMARY KEY, parent_ino INTEGER, name TEXT)";

  private static final int PAGE = 256;

  /** A deletion looks through the whole table at most this often, since many rows may be held. */
  private static final long WHOLE_TABLE_NANOS = 1_000_000_000;

  private record Range(long first, long last) {}

  private record Row(long inode, long directory, @Nullable String name) {}

  private final Transactions transactions;
  private final Holds holds;
  private final IoRunnable sweep = this::sweep;

  // The inodes that the next sweep looks at.
  private long first = Long.MAX_VALUE;
  private long last = Long.MIN_VALUE;
  private long sweptWhole = System.nanoTime();

  Leftovers(Transactions transactions, Holds holds) {
    this.transactions = transactions;
    this.holds = holds;
  }

  void open() throws IOException {
    try {
      transactions.run(
          true,
          session -> {
            holds.open();
            return sweepLater(Long.MIN_VALUE, Long.MAX_VALUE);
          });
    } catch (IOException e) {
      holds.close();
      throw e;
    }
  }

  boolean hold(long file) throws IOException {
    return holds.hold(file);
  }

  /** Holds a file that this thread's transaction has made. A failure takes that back. */
  void holdNew(long file) throws SQLException {
    try {
      holds.hold(file); // only a sweep could be in the way, and it needs the write lock
    } catch (IOException e) {
      throw new SQLException("the -open file cannot be locked: " + e.getMessage(), e);
    }
  }

  void release(long file) throws IOException {
    if (holds.release(file)) {
      quietly(
          () -> {
            if (transactions.run(
                false,
                session ->
                    session.finds("SELECT 1 FROM strictpath_leftover WHERE ino = ?", file))) {
              transactions.run(true, session -> sweepLater(file, file));
            }
          });
    }
  }

  /** Takes one name from a file, whose entry the caller has removed. */
  void unlinked(Session session, Inode file) throws IOException, SQLException {
    Inodes.countNames(session, file.number(), Math.max(0, file.links() - 1));
    if (file.links() <= 1) {
      session.update("INSERT OR IGNORE INTO strictpath_leftover (ino) VALUES (?)", file.number());
      sweepLater(file.number(), file.number());
    }
  }

  /**
   * Has a new file, which the caller holds, removed if it is let go before it is {@link #finished}.
   */
  void temporary(Session session, long file, long directory, String name) throws SQLException {
    session.update(
        "INSERT OR REPLACE INTO strictpath_leftover VALUES (?, ?, ?)", file, directory, name);
  }

  /** Leaves a temporary file alone from now on, whatever its name is, and lets it go. */
  void finished(SqliteTree tree, long file) throws IOException {
    quietly(
        () ->
            tree.write(
                session ->
                    session.update(
                        "UPDATE strictpath_leftover SET name = NULL WHERE ino = ?", file)));
    release(file);
  }

  /** Returns true if no other process has the database open through this library. */
  boolean close() throws IOException {
    AtomicBoolean alone = new AtomicBoolean();
    try {
      quietly(
          () -> {
            if (holds.isOpen()) {
              transactions.run(
                  true,
                  session -> {
                    holds.releaseInodes();
                    return sweepLater(Long.MIN_VALUE, Long.MAX_VALUE);
                  });
              alone.set(transactions.run(true, session -> holds.deleteIfLast()));
            }
          });
      return alone.get();
    } finally {
      holds.close();
    }
  }

  private boolean sweepLater(long from, long to) throws IOException {
    synchronized (this) {
      first = Math.min(first, from);
      last = Math.max(last, to);
    }
    transactions.afterCommit(sweep);
    return true;
  }

  /** Each batch is a transaction. One that does not fit on the disk is tried again row by row. */
  private void sweep() {
    quietly(
        () -> {
          Range left = takeRange();
          for (int most = PAGE; left != null; ) {
            Range range = left;
            int batch = most;
            try {
              left = transactions.run(true, session -> sweep(session, range, batch)).orElse(null);
            } catch (IOException e) {
              if (batch == 1) {
                throw e;
              }
              most = 1;
            }
          }
        });
  }

  private synchronized Range takeRange() {
    boolean whole = System.nanoTime() - sweptWhole > WHOLE_TABLE_NANOS;
    Range range = whole ? new Range(Long.MIN_VALUE, Long.MAX_VALUE) : new Range(first, last);
    first = Long.MAX_VALUE;
    last = Long.MIN_VALUE;
    sweptWhole = whole ? System.nanoTime() : sweptWhole;
    return range;
  }

  /** Returns what is left of the range. */
  private Optional<Range> sweep(Session session, Range range, int most)
      throws IOException, SQLException {
    List<Row> rows = new ArrayList<>();
    session.forEach(
        row -> rows.add(new Row(row.getLong(1), row.getLong(2), row.getString(3))),
        "SELECT ino, parent_ino, name FROM strictpath_leftover WHERE ino BETWEEN ? AND ? ORDER BY ino LIMIT ?",
        range.first,
        range.last,
        most);
    for (Row row : rows) {
      if (!holds.isHeld(row.inode)) {
        remove(session, row);
      }
    }
    return rows.size() < most || rows.get(most - 1).inode == range.last
        ? Optional.empty()
        : Optional.of(new Range(rows.get(most - 1).inode + 1, range.last));
  }

  private static void remove(Session session, Row row) throws SQLException {
    Inode named = row.name == null ? null : Inodes.find(session, row.directory, row.name);
    if (row.name != null && named != null && named.number() == row.inode && isTemporary(row.name)) {
      Inodes.removeEntry(session, row.directory, row.name);
      Inodes.countNames(session, row.inode, Math.max(0, named.links() - 1));
    }
    if (session.update("DELETE FROM fs_inode WHERE ino = ? AND nlink = 0", row.inode) > 0) {
      session.update("DELETE FROM fs_data WHERE ino = ?", row.inode);
    }
    session.update("DELETE FROM strictpath_leftover WHERE ino = ?", row.inode);
  }

  private static boolean isTemporary(String name) {
    return name.startsWith(".strictpath-");
  }

  /** The operation has done its work, and a later sweep finds the rows again. */
  private static void quietly(IoRunnable tidying) {
    try {
      tidying.run();
    } catch (IOException e) {
      Warnings.log().debug("deleted files stay in a database for now: {}", e.getMessage());
    }
  }
}
