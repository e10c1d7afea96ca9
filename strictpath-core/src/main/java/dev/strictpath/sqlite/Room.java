package dev.strictpath.sqlite;

import static java.util.Objects.requireNonNull;

import dev.strictpath.internal.io.Space;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;

/**
 * Keeps a database from filling its disk to the end. A change goes to the log first and to the file
 * later. If the log took the room that the file needs, it could never be emptied, and not even a
 * deletion could be written. The writers' lock guards the state.
 */
final class Room {
  /** With less than this free, the log is emptied after each transaction. */
  private static final long TIGHT = 16 << 20;

  /** With this much to spare, nothing is worked out. */
  private static final long PLENTY = 64 << 20;

  /**
   * For a transaction's own pages, and for deleting, which also writes a 200th of what it frees.
   */
  private static final long RESERVE = 256 << 10;

  /** What SQLite's cache can hold that is not in the log yet. */
  private static final long CACHE = 2 << 20;

  /** What deleting one entry writes, if its rows are on other pages than its neighbours' are. */
  private static final long PAGES_OF_AN_ENTRY = 8 << 10;

  private final Path file;
  private final File disk;
  private long written;
  private long deleted;

  Room(Path file) {
    this.file = file;
    disk = file.toFile();
  }

  /** Returns the room on the file's disk, and in the file's own free pages. */
  Space space(Session session) throws IOException, SQLException {
    Space space = Space.at(file);
    long free = bytes(session, "freelist_count");
    return new Space(space.total(), space.unallocated() + free, space.usable() + free);
  }

  /**
   * Fails as SQLite would, and so takes the transaction back, unless there is room for an entry and
   * so many bytes.
   */
  void require(Session session, long bytes) throws IOException, SQLException {
    long usable = usable();
    if ((usable - PLENTY) / 2 - written < bytes) {
      long size = bytes(session, "page_count");
      long free = bytes(session, "freelist_count");
      long forFile = Math.max(0, size - Files.size(file)) + Math.max(0, bytes - free);
      // What fits where something was deleted may use a part of the reserve.
      long forLog = Math.min(written, CACHE) + (bytes < free ? RESERVE / 2 : RESERVE) + size / 200;
      if (bytes > usable || forFile + forLog > usable - bytes) {
        throw new SQLException(null, null, Failures.DISK_FULL);
      }
    }
    written += bytes;
  }

  /**
   * Counts a deleted entry. Returns true if more of them in this transaction might not fit in the
   * log.
   */
  boolean isShortAfterDeleting() throws IOException {
    return ++deleted % 8 == 0
        && Math.min(deleted * PAGES_OF_AN_ENTRY, Files.size(file) + TIGHT) > usable() - RESERVE / 2;
  }

  /** Follows each transaction that could write. One that has {@code failed} leaves a dead log. */
  void settle(Session session, boolean failed) {
    boolean large = written > TIGHT;
    written = 0;
    deleted = 0;
    try {
      if (failed || large || usable() < TIGHT) {
        session.emptyLog();
      }
    } catch (SQLException e) {
      session.rollBack(); // the log is as good as the file, and the next transaction tries again
    }
  }

  /** A disk that gives no size is taken to have room. */
  private long usable() {
    long usable = disk.getUsableSpace();
    return usable > 0 || disk.getTotalSpace() > 0 ? usable : Long.MAX_VALUE;
  }

  private static long bytes(Session session, String pages) throws SQLException {
    return requireNonNull(
        session.first(
            row -> row.getLong(1),
            "SELECT " + pages + " * page_size FROM pragma_" + pages + ", pragma_page_size"));
  }
}
