package dev.strictpath.sqlite;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.strictpath.internal.resolve.EntryKind;
import java.io.IOException;
import java.nio.file.NoSuchFileException;
import java.nio.file.NotLinkException;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.Arrays;

/** The texts in {@code fs_symlink}, which have Linux's limits. */
final class LinkTargets {
  private static final int LONGEST = 4095;

  private LinkTargets() {}

  static Path read(Session session, long directory, Path name) throws IOException, SQLException {
    Inode link = Inodes.find(session, directory, name.toString());
    if (link == null) {
      throw new NoSuchFileException(null);
    } else if (link.kind() != EntryKind.LINK) {
      throw new NotLinkException(null);
    }
    byte[] bytes = session.first(row -> row.getBytes(1), Inodes.TARGET, link.number());
    String text = bytes == null ? "" : new String(bytes, UTF_8);
    if (!Arrays.equals(bytes, encode(text))) {
      throw Failures.because("the link's target is not UTF-8 text");
    }
    return name.getFileSystem().getPath(text);
  }

  /** Returns the bytes of a target, or fails if a link cannot have it. */
  static byte[] encode(String target) throws IOException {
    byte[] bytes = target.getBytes(UTF_8);
    if (bytes.length == 0 || bytes.length > LONGEST || target.indexOf(0) >= 0) {
      throw Failures.because("a link's target must have 1 to " + LONGEST + " bytes, and no NUL");
    }
    return bytes;
  }

  static void add(Session session, long link, String target) throws SQLException {
    session.update("INSERT OR REPLACE INTO fs_symlink (ino, target) VALUES (?, ?)", link, target);
  }

  static void remove(Session session, long link) throws SQLException {
    session.update("DELETE FROM fs_symlink WHERE ino = ?", link);
  }
}
