package dev.strictpath.sqlite;

import dev.strictpath.internal.parse.Printable;
import java.io.IOException;
import java.sql.SQLException;
import java.time.Instant;
import java.util.List;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/** The tables of AgentFS 0.4. They are a stored format. */
final class Schema {
  private static final String VERSION = "0.4";

  /** With SQLite's 4 KiB pages, chunks of this size waste 1%, and AgentFS's default wastes 13%. */
  private static final int NEW_CHUNK_SIZE = 64 * 1024;

  private static final int DEFAULT_CHUNK_SIZE = 4096;
  private static final int LARGEST_CHUNK_SIZE = 16 << 20;

  private static final List<String> TABLES =
      List.of("fs_config", "fs_inode", "fs_dentry", "fs_data", "fs_symlink");

  private static final List<String> DEFINITIONS =
      List.of(
          "CREATE TABLE fs_config (key TEXT PRIMARY KEY, value TEXT NOT NULL)",
          """
          CREATE TABLE fs_inode (
            ino INTEGER PRIMARY KEY AUTOINCREMENT, mode INTEGER NOT NULL,
            nlink INTEGER NOT NULL DEFAULT 0,
            uid INTEGER NOT NULL DEFAULT 0, gid INTEGER NOT NULL DEFAULT 0,
            size INTEGER NOT NULL DEFAULT 0,
            atime INTEGER NOT NULL, mtime INTEGER NOT NULL, ctime INTEGER NOT NULL,
            rdev INTEGER NOT NULL DEFAULT 0, atime_nsec INTEGER NOT NULL DEFAULT 0,
            mtime_nsec INTEGER NOT NULL DEFAULT 0, ctime_nsec INTEGER NOT NULL DEFAULT 0)\
          """,
          """
          CREATE TABLE fs_dentry (
            id INTEGER PRIMARY KEY AUTOINCREMENT, name TEXT NOT NULL,
            parent_ino INTEGER NOT NULL, ino INTEGER NOT NULL, UNIQUE (parent_ino, name))\
          """,
          "CREATE INDEX idx_fs_dentry_parent ON fs_dentry (parent_ino, name)",
          """
          CREATE TABLE fs_data (
            ino INTEGER NOT NULL, chunk_index INTEGER NOT NULL, data BLOB NOT NULL,
            PRIMARY KEY (ino, chunk_index))\
          """,
          "CREATE TABLE fs_symlink (ino INTEGER PRIMARY KEY, target TEXT NOT NULL)");

  /** Between them, these compile only against every column and key that this package relies on. */
  private static final List<String> PROBES =
      List.of(
          Attributes.FIND,
          Inodes.TARGET,
          Chunks.STORE,
          "INSERT INTO fs_inode (ino) VALUES (0) ON CONFLICT (ino) DO NOTHING",
          "INSERT INTO fs_dentry (rowid) VALUES (0) ON CONFLICT (parent_ino, name) DO NOTHING");

  private Schema() {}

  static boolean isBlank(Session session) throws SQLException {
    return !session.finds("SELECT 1 FROM sqlite_schema");
  }

  /** Fails unless these are the tables that this package knows. Returns the size of a chunk. */
  static int check(Session session) throws IOException, SQLException {
    requireTable(session, "fs_config");
    try {
      String version = setting(session, "schema_version");
      if (version != null && !version.equals(VERSION)) {
        throw Failures.because(
            "it has version %s of the AgentFS schema, and this library knows only %s"
                .formatted(Printable.escape(version), VERSION));
      }
      for (String table : TABLES) {
        requireTable(session, table);
      }
      for (String probe : PROBES) {
        session.prepare(probe);
      }
    } catch (SQLException e) {
      if (e.getErrorCode() != Failures.ERROR) {
        throw e;
      }
      throw Failures.because(
          "its tables are not those of AgentFS " + VERSION + ": " + Failures.detail(e));
    }
    if (!"UTF-8".equals(session.first(row -> row.getString(1), "PRAGMA encoding"))) {
      throw Failures.because("its text is not in UTF-8");
    }
    return chunkSize(setting(session, "chunk_size"));
  }

  /** Switches the log on, and makes the tables of a new file. */
  static void prepareForWriting(Session session) throws IOException, SQLException {
    if (!"wal".equals(switchToWal(session))) {
      throw Failures.because("SQLite cannot use its WAL mode on this file system");
    }
    session.update("BEGIN IMMEDIATE");
    if (isBlank(session)) {
      for (String definition : DEFINITIONS) {
        session.execute(definition);
      }
      session.update(
          "INSERT INTO fs_config (key, value) VALUES ('chunk_size', ?), ('schema_version', ?)",
          Integer.toString(NEW_CHUNK_SIZE),
          VERSION);
      Inodes.create(session, Inode.DIRECTORY | 0755, 0, Instant.now());
    }
    session.execute(Leftovers.DEFINITION);
    session.update("COMMIT");
  }

  /** When two processes switch at once, SQLite fails one of them and does not wait. */
  private static @Nullable String switchToWal(Session session) throws SQLException {
    long start = System.nanoTime();
    while (true) {
      try {
        return session.first(row -> row.getString(1), "PRAGMA journal_mode = WAL");
      } catch (SQLException e) {
        if (e.getErrorCode() != Failures.BUSY
            || System.nanoTime() - start > Session.PATIENCE.toNanos()) {
          throw e;
        }
        session.rollBack();
        LockSupport.parkNanos(5_000_000);
      }
    }
  }

  /** A view or a virtual table has no pages, and would run its maker's code. */
  private static void requireTable(Session session, String name) throws IOException, SQLException {
    if (!session.finds(
        "SELECT 1 FROM sqlite_schema WHERE type = 'table' AND name = ? AND rootpage > 0", name)) {
      throw Failures.because("it is not an AgentFS database: it has no table " + name);
    }
  }

  private static @Nullable String setting(Session session, String key) throws SQLException {
    return session.first(
        row -> String.valueOf(row.getString(1)),
        "SELECT substr(value, 1, 40) FROM fs_config WHERE key = ?",
        key);
  }

  private static int chunkSize(@Nullable String text) throws IOException {
    if (text == null) {
      return DEFAULT_CHUNK_SIZE;
    } else if (!text.matches("[1-9][0-9]{0,8}") || Integer.parseInt(text) > LARGEST_CHUNK_SIZE) {
      throw Failures.because(
          "its chunk_size is %s, and not a number from 1 to %s"
              .formatted(Printable.escape(text), LARGEST_CHUNK_SIZE));
    }
    return Integer.parseInt(text);
  }
}
