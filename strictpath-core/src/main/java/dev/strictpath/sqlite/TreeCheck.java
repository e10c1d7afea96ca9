package dev.strictpath.sqlite;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.strictpath.internal.parse.Printable;
import dev.strictpath.internal.resolve.EntryKind;
import java.io.IOException;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.Arrays;

/**
 * Makes sure that a file's entries are a tree of plain names. Confinement does not rest on this,
 * since another program can change the file later: no step follows a stored name upward.
 */
final class TreeCheck {
  /** The most that a mount can list. */
  static final int LONGEST_NAME = 1024;

  /** The names that are not plainly good. A pattern ends at a NUL, so the lengths are compared. */
  private static final String UNUSUAL_NAMES =
      """
      SELECT substr(CAST(name AS BLOB), 1, ?1 + 1), typeof(name) = 'text' FROM fs_dentry
      WHERE typeof(name) != 'text' OR name IN ('', '.', '..') OR name GLOB '*[^ -.0-~]*'
        OR length(CAST(name AS BLOB)) != min(length(name), ?1)\
      """;

  /** In a mode, 61440 masks the type, and 16384 is a directory. */
  private static final String BAD_INODE =
      """
      SELECT CASE
          WHEN i.ino IS NULL THEN 'leads to no inode'
          WHEN i.mode & 61440 = 16384 AND (names > 1 OR i.ino = 1)
            THEN 'is a second name of a directory, which can form a cycle'
          WHEN names > max(i.nlink, 1) THEN 'leads to an inode with more names than it counts'
          WHEN i.size < 0 THEN 'has a negative size'
        END AS fault, n.ino
      FROM (SELECT ino, count(*) AS names FROM fs_dentry GROUP BY ino) n
      LEFT JOIN fs_inode i ON i.ino = n.ino WHERE fault IS NOT NULL\
      """;

  /** It ends, because no directory has two names. */
  private static final String UNREACHED =
      """
      WITH RECURSIVE reached (ino) AS (
        VALUES (1) UNION ALL
        SELECT d.ino FROM reached r JOIN fs_dentry d ON d.parent_ino = r.ino
        JOIN fs_inode i ON i.ino = d.ino WHERE i.mode & 61440 = 16384)
      SELECT 1 WHERE (SELECT count(*) FROM fs_dentry)
        != (SELECT count(*) FROM reached r JOIN fs_dentry d ON d.parent_ino = r.ino)\
      """;

  private TreeCheck() {}

  static void run(Session session) throws IOException, SQLException {
    Inode root = Inodes.get(session, Inode.ROOT);
    if (root == null || root.kind() != EntryKind.DIRECTORY) {
      throw Failures.because("it has no root directory, which is inode 1");
    }
    session.forEach(TreeCheck::name, UNUSUAL_NAMES, LONGEST_NAME);
    String fault =
        session.first(
            row -> "the entry for inode " + row.getLong(2) + " " + row.getString(1), BAD_INODE);
    if (fault != null) {
      throw Failures.because(fault);
    } else if (session.finds(UNREACHED)) {
      throw Failures.because("some entries form a cycle, or are in no directory below the root");
    }
  }

  /** Reads a name from its bytes and whether they are text, and fails unless it is a plain one. */
  static String name(ResultSet row) throws IOException, SQLException {
    byte[] bytes = row.getBytes(1);
    String name = bytes == null ? "" : new String(bytes, UTF_8);
    if (!row.getBoolean(2)
        || name.isEmpty()
        || name.equals(".")
        || name.equals("..")
        || name.indexOf('/') >= 0
        || name.indexOf(0) >= 0
        || !Arrays.equals(bytes, name.getBytes(UTF_8))
        || name.getBytes(UTF_8).length > LONGEST_NAME) {
      throw Failures.because(
          "an entry is called \""
              + Printable.escape(name.substring(0, Math.min(name.length(), 80)))
              + "\", which is not a file name in UTF-8 text of up to "
              + LONGEST_NAME
              + " bytes");
    }
    return name;
  }
}
