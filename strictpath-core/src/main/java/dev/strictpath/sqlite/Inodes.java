package dev.strictpath.sqlite;

import static java.util.Objects.requireNonNull;

import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** The statements on inodes and their names. The caller has checked that each one makes sense. */
final class Inodes {
  static final String COLUMNS = "SELECT i.ino, mode, nlink, size";

  /** The comparison is exact, whatever the table says, so that no rule meets a second spelling. */
  private static final String ENTRY = " parent_ino = ?1 AND name = ?2 COLLATE BINARY";

  static final String BY_NAME = " FROM fs_dentry d JOIN fs_inode i ON i.ino = d.ino WHERE" + ENTRY;
  static final String BY_NUMBER = " FROM fs_inode i WHERE ino = ?";

  static final String TARGET =
      "SELECT substr(CAST(target AS BLOB), 1, 4096) FROM fs_symlink WHERE ino = ?";

  private Inodes() {}

  static @Nullable Inode get(Session session, long number) throws SQLException {
    if (session.seen == null || session.seen.number() != number) {
      session.seen = session.first(Inodes::read, COLUMNS + BY_NUMBER, number);
    }
    return session.seen;
  }

  static @Nullable Inode find(Session session, long directory, String name) throws SQLException {
    if (name.equals(".")) {
      return get(session, directory);
    }
    session.seen = session.first(Inodes::read, COLUMNS + BY_NAME, directory, name);
    return session.seen;
  }

  static boolean hasEntries(Session session, long directory) throws SQLException {
    return session.finds("SELECT 1 FROM fs_dentry WHERE parent_ino = ? LIMIT 1", directory);
  }

  /** Makes an inode that counts one name, and returns its number. */
  static long create(Session session, int mode, long size, Instant now) throws SQLException {
    return requireNonNull(
        session.first(
            row -> row.getLong(1),
            """
            INSERT INTO fs_inode (mode, nlink, uid, gid, size,
              atime, mtime, ctime, atime_nsec, mtime_nsec, ctime_nsec)
            VALUES (?1, 1, 0, 0, ?2, ?3, ?3, ?3, ?4, ?4, ?4) RETURNING ino\
            """,
            mode,
            size,
            now.getEpochSecond(),
            now.getNano()));
  }

  static void addEntry(Session session, long directory, String name, long inode)
      throws SQLException {
    session.update(
        "INSERT INTO fs_dentry (parent_ino, name, ino) VALUES (?, ?, ?)", directory, name, inode);
  }

  /** The row stays, so a listing that is under way still shows the name. */
  static void redirectEntry(Session session, long directory, String name, long inode)
      throws SQLException {
    session.update("UPDATE fs_dentry SET ino = ?3 WHERE" + ENTRY, directory, name, inode);
  }

  static void removeEntry(Session session, long directory, String name) throws SQLException {
    session.update("DELETE FROM fs_dentry WHERE" + ENTRY, directory, name);
  }

  /** Notes that a directory's entries change. Returns false if it has been deleted. */
  static boolean touch(Session session, long directory, Instant now) throws SQLException {
    return session.update(
            "UPDATE fs_inode SET mtime = ?2, ctime = ?2, mtime_nsec = ?3, ctime_nsec = ?3 WHERE ino = ?1",
            directory,
            now.getEpochSecond(),
            now.getNano())
        > 0;
  }

  /** Notes that a file's content has changed. */
  static void written(Session session, long file, long size) throws SQLException {
    Instant now = Instant.now();
    session.update(
        "UPDATE fs_inode SET size = ?4, mtime = ?2, ctime = ?2, mtime_nsec = ?3, ctime_nsec = ?3 WHERE ino = ?1",
        file,
        now.getEpochSecond(),
        now.getNano(),
        size);
  }

  /** Runs {@code assignments}, a constant whose parameters start at 4, and sets the change time. */
  static boolean set(Session session, long number, String assignments, Object... values)
      throws SQLException {
    Instant now = Instant.now();
    Object[] all = new Object[3 + values.length];
    all[0] = number;
    all[1] = now.getEpochSecond();
    all[2] = now.getNano();
    System.arraycopy(values, 0, all, 3, values.length);
    return session.update(
            "UPDATE fs_inode SET ctime = ?2, ctime_nsec = ?3, " + assignments + " WHERE ino = ?1",
            all)
        > 0;
  }

  static void countNames(Session session, long number, int names) throws SQLException {
    set(session, number, "nlink = ?4", names);
  }

  static void remove(Session session, long number) throws SQLException {
    session.update("DELETE FROM fs_inode WHERE ino = ?", number);
  }

  static Inode read(ResultSet row) throws SQLException {
    return new Inode(row.getLong(1), row.getInt(2), row.getInt(3), Math.max(0, row.getLong(4)));
  }
}
