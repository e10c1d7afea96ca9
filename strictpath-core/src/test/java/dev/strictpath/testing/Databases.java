package dev.strictpath.testing;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.file.LinkOption.NOFOLLOW_LINKS;
import static org.assertj.core.api.Assertions.assertThat;

import dev.strictpath.NameRules;
import dev.strictpath.PathBoundary;
import dev.strictpath.sqlite.SqliteBoundary;
import java.io.IOException;
import java.nio.file.FileSystem;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;

/** Sets up and reads a root in a SQLite file with plain SQL, written from the specification. */
public final class Databases {
  private static final String PATHS =
      """
      WITH RECURSIVE tree (path, ino) AS (
        VALUES ('', 1) UNION ALL
        SELECT path || '/' || name, d.ino FROM tree JOIN fs_dentry d ON parent_ino = tree.ino)
      """;

  private static final String CONTENT =
      "(SELECT unhex(group_concat(hex(data), '' ORDER BY chunk_index)) FROM fs_data c WHERE c.ino = i.ino)";

  private record Open(Path file, SqliteBoundary<Object> usual, SqliteBoundary<Object> lenient) {}

  private static final Map<FileSystem, Open> OPEN = new ConcurrentHashMap<>();

  private Databases() {}

  /** Returns the root of a new database, as a path that {@code Files} can fill. */
  static Path base(Path temp) throws IOException {
    Path file = temp.resolve("fs.db");
    Open open =
        new Open(file, SqliteBoundary.open(file), SqliteBoundary.open(file, NameRules.NATIVE));
    FileSystem view = open.lenient.boundary().asFileSystem();
    OPEN.put(view, open);
    return view.getPath("/");
  }

  static boolean holds(Path path) {
    return OPEN.containsKey(path.getFileSystem());
  }

  static <M> PathBoundary<M> boundary(Path root) throws IOException {
    Files.createDirectories(root);
    SqliteBoundary<?> database = OPEN.get(root.getFileSystem()).usual;
    @SuppressWarnings("unchecked")
    PathBoundary<M> narrowed =
        (PathBoundary<M>) database.boundary().join(root.toString()).asBoundary();
    return narrowed;
  }

  static void close(Path path) throws IOException {
    path.getFileSystem().close();
    Open open = OPEN.remove(path.getFileSystem());
    open.lenient.close();
    open.usual.close();
    assertConsistent(open.file);
  }

  /** Makes a link with any text, which the library's own calls would refuse. */
  static Path link(Path link, String target) throws IOException {
    Path file = OPEN.get(link.getFileSystem()).file;
    Files.createSymbolicLink(link, link.getFileSystem().getPath("."));
    String inode =
        query(file, PATHS + "SELECT ino FROM tree WHERE path = ?", link.toString()).get(0);
    update(file, "UPDATE fs_symlink SET target = ? WHERE ino = ?", target, inode);
    return link;
  }

  static Map<String, String> snapshot(Path top) throws IOException {
    return snapshot(OPEN.get(top.getFileSystem()).file, top.toString());
  }

  /** As {@link Checks#snapshot}, for the directory {@code top} in {@code file}. */
  public static Map<String, String> snapshot(Path file, String top) throws IOException {
    String prefix = top.replaceFirst("/?$", "/");
    Map<String, String> entries = new TreeMap<>();
    run(
        file,
        PATHS
            + "SELECT path, mode & 61440 = 16384, target, "
            + CONTENT
            + " FROM tree JOIN fs_inode i USING (ino) LEFT JOIN fs_symlink USING (ino)",
        row -> {
          if (row.getString(1).startsWith(prefix)) {
            entries.put(
                row.getString(1).substring(prefix.length()),
                row.getBoolean(2)
                    ? "dir"
                    : row.getString(3) != null ? "-> " + row.getString(3) : text(row.getBytes(4)));
          }
        });
    return entries;
  }

  /** As {@link Trees#describe}, for the directory {@code top} in {@code file}. */
  public static Map<String, String> describe(Path file, String top) throws IOException {
    Map<String, String> entries = new TreeMap<>();
    run(
        file,
        PATHS
            + "SELECT path, mode, mtime * 1000 + mtime_nsec / 1000000, nlink, target, "
            + CONTENT
            + " FROM tree JOIN fs_inode i USING (ino) LEFT JOIN fs_symlink USING (ino)",
        row -> {
          String text =
              Integer.toOctalString(row.getInt(2))
                  + (row.getLong(3) < Trees.LONG_AGO ? " at " + row.getLong(3) : "");
          if (text.startsWith("10")) {
            text += " x" + row.getInt(4) + " " + text(row.getBytes(6));
          }
          if ((row.getString(1) + "/").startsWith(top + "/")) {
            entries.put(
                row.getString(1).substring(top.length()),
                row.getString(5) == null ? text : "-> " + row.getString(5));
          }
        });
    return entries;
  }

  /** Puts a copy of {@code tree}, whose files are small, into the root of {@code file}. */
  public static void fill(Path file, Path tree) throws IOException {
    try (Connection sql = connect(file)) {
      sql.setAutoCommit(false);
      fill(sql, tree, 1);
      sql.commit();
    } catch (SQLException e) {
      throw new IOException(e);
    }
  }

  private static void fill(Connection sql, Path entry, long parent)
      throws IOException, SQLException {
    long inode = 0;
    boolean regular = Files.isRegularFile(entry, NOFOLLOW_LINKS);
    try (PreparedStatement insert =
            bound(
                sql,
                "INSERT INTO fs_inode (mode, nlink, size, atime, mtime, ctime) VALUES (?, 1, ?, unixepoch(), unixepoch(), unixepoch()) RETURNING ino",
                Files.getAttribute(entry, "unix:mode", NOFOLLOW_LINKS),
                Files.isDirectory(entry, NOFOLLOW_LINKS)
                    ? 0
                    : Files.getAttribute(entry, "size", NOFOLLOW_LINKS));
        ResultSet row = insert.executeQuery()) {
      inode = row.getLong(1);
    }
    String name = entry.getFileName().toString();
    update(
        sql, "INSERT INTO fs_dentry (name, parent_ino, ino) VALUES (?, ?, ?)", name, parent, inode);
    if (regular) {
      update(sql, "INSERT INTO fs_data VALUES (?, 0, ?)", inode, Files.readAllBytes(entry));
    } else if (Files.isSymbolicLink(entry)) {
      update(
          sql,
          "INSERT INTO fs_symlink VALUES (?, ?)",
          inode,
          Files.readSymbolicLink(entry).toString());
    } else {
      try (Stream<Path> children = Files.list(entry)) {
        for (Path child : children.toList()) {
          fill(sql, child, inode);
        }
      }
    }
  }

  /** Checks SQLite's own structures, and the consistency rules of the specification. */
  public static void assertConsistent(Path file) throws IOException {
    assertThat(
            query(
                file,
                """
                SELECT * FROM pragma_integrity_check WHERE integrity_check != 'ok'
                UNION ALL SELECT 'names of ' || ino FROM fs_inode i
                  LEFT JOIN (SELECT ino, count(*) AS names FROM fs_dentry GROUP BY ino) USING (ino)
                  WHERE ino != 1 AND nlink IS NOT names
                UNION ALL SELECT 'entry ' || name FROM fs_dentry
                  WHERE ino NOT IN (SELECT ino FROM fs_inode) OR parent_ino NOT IN (SELECT ino FROM fs_inode)
                UNION ALL SELECT 'size of ' || ino FROM fs_inode i WHERE mode & 61440 = 32768
                  AND size != (SELECT total(length(data)) FROM fs_data c WHERE c.ino = i.ino)
                UNION ALL SELECT 'chunk of ' || ino FROM fs_data LEFT JOIN fs_inode USING (ino),
                  (SELECT CAST(value AS INTEGER) AS whole FROM fs_config WHERE key = 'chunk_size')
                  WHERE size IS NULL OR length(data) = 0 OR length(data) != min(whole, size - chunk_index * whole)
                UNION ALL SELECT 'link ' || ino FROM fs_symlink WHERE ino NOT IN (SELECT ino FROM fs_inode)
                """))
        .isEmpty();
  }

  /** Returns each row, with {@code |} between its columns. */
  public static List<String> query(Path file, String sql, Object... values) throws IOException {
    List<String> rows = new ArrayList<>();
    run(
        file,
        sql,
        row -> {
          List<String> columns = new ArrayList<>();
          for (int i = 1; i <= row.getMetaData().getColumnCount(); i++) {
            columns.add(row.getString(i));
          }
          rows.add(String.join("|", columns));
        },
        values);
    return rows;
  }

  /** Without values, {@code sql} may be several statements. */
  public static void update(Path file, String sql, Object... values) throws IOException {
    try (Connection connection = connect(file);
        var script = connection.createStatement()) {
      if (values.length == 0) {
        script.executeUpdate(sql);
      } else {
        update(connection, sql, values);
      }
    } catch (SQLException e) {
      throw new IOException(e);
    }
  }

  public static Connection connect(Path file) throws SQLException {
    return DriverManager.getConnection("jdbc:sqlite:" + file.toUri());
  }

  private interface Reader {
    void read(ResultSet row) throws SQLException;
  }

  private static void run(Path file, String sql, Reader reader, Object... values)
      throws IOException {
    try (Connection connection = connect(file);
        PreparedStatement query = bound(connection, sql, values);
        ResultSet rows = query.executeQuery()) {
      while (rows.next()) {
        reader.read(rows);
      }
    } catch (SQLException e) {
      throw new IOException(e);
    }
  }

  private static void update(Connection connection, String sql, Object... values)
      throws SQLException {
    try (PreparedStatement update = bound(connection, sql, values)) {
      update.executeUpdate();
    }
  }

  private static PreparedStatement bound(Connection connection, String sql, Object... values)
      throws SQLException {
    PreparedStatement statement = connection.prepareStatement(sql);
    for (int i = 0; i < values.length; i++) {
      statement.setObject(i + 1, values[i]);
    }
    return statement;
  }

  private static String text(byte[] bytes) {
    return bytes == null ? "" : new String(bytes, ISO_8859_1);
  }
}
