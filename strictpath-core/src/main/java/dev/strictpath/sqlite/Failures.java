package dev.strictpath.sqlite;

import dev.strictpath.internal.parse.Printable;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.sql.SQLException;

/** SQLite's failures as a file system's. None of them names the file. */
final class Failures {
  static final String NO_DATABASE = "it is not a SQLite database";

  /** The C library's words, which a mount turns back into {@code ENOSPC}. */
  private static final String FULL = "No space left on device";

  // SQLite's primary result codes.
  static final int ERROR = 1;
  static final int BUSY = 5;
  private static final int READONLY = 8;
  private static final int CORRUPT = 11;
  static final int DISK_FULL = 13;
  private static final int CANTOPEN = 14;
  private static final int NOTADB = 26;

  private Failures() {}

  static FileSystemException of(SQLException e) {
    return switch (e.getErrorCode()) {
      case BUSY ->
          because(
              "another connection has kept the database locked for "
                  + Session.PATIENCE.toSeconds()
                  + " s");
      case READONLY -> readOnly();
      case CORRUPT -> because("the database is damaged");
      case DISK_FULL -> because(FULL);
      case CANTOPEN ->
          because("SQLite cannot open the database, or make its -wal and -shm files beside it");
      case NOTADB -> because(NO_DATABASE);
      // The file that the connections share could not be made longer.
      default ->
          detail(e).startsWith("[SQLITE_IOERR_SHMSIZE]")
              ? because(FULL)
              : because("SQLite failed: " + detail(e));
    };
  }

  static String detail(Exception e) {
    return Printable.escape(String.valueOf(e.getMessage()));
  }

  static FileSystemException because(String reason) {
    return new FileSystemException(null, null, reason);
  }

  static FileSystemException cannot(String what) {
    return because("a root in a SQLite file cannot " + what);
  }

  static FileSystemException readOnly() {
    return new AccessDeniedException(null, null, "the database or its directory is read-only");
  }

  static FileSystemException closed() {
    return because("the SqliteBoundary is closed");
  }
}
