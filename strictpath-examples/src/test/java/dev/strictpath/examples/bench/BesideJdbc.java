package dev.strictpath.examples.bench;

import dev.strictpath.PathBoundary;
import dev.strictpath.StrictPath;
import dev.strictpath.sqlite.SqliteBoundary;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;

/**
 * A root in a SQLite file, beside the same statements through bare JDBC, and beside plain files.
 */
public final class BesideJdbc {
  private static final int ROUNDS = 41;
  private static final int WARM_UP = 15;
  private static final int FILES = 100;
  private static final byte[] CONTENT = new byte[1024];

  private interface Work {
    void run(int count) throws Exception;
  }

  private final Map<String, PreparedStatement> statements = new HashMap<>();
  private final Connection sql;

  private BesideJdbc(Connection sql) throws SQLException {
    this.sql = sql;
    sql.createStatement().execute("PRAGMA synchronous = NORMAL");
    // The driver's quickest way to leave transactions to its caller.
    sql.setAutoCommit(false);
    update("COMMIT");
  }

  public static void main(String[] args) throws Exception {
    Path temp = Files.createTempDirectory("bench").toRealPath();
    try {
      small(temp);
      lookUp(temp);
      stream(temp);
    } finally {
      Fixture.delete(temp);
    }
  }

  private static void small(Path temp) throws Exception {
    Path plain = Files.createDirectory(temp.resolve("d"));
    List<StrictPath<Object>> held = new ArrayList<>();
    try (SqliteBoundary<Object> database = SqliteBoundary.open(temp.resolve("ours.db"))) {
      PathBoundary<Object> files = database.boundary();
      files.join("d").createDirectory();
      for (int i = 0; i < FILES; i++) {
        held.add(files.join("d/" + i));
        held.get(i).write(CONTENT);
        Files.write(plain.resolve("" + i), CONTENT);
      }
    }
    Files.copy(temp.resolve("ours.db"), temp.resolve("bare.db"));
    try (SqliteBoundary<Object> database = SqliteBoundary.open(temp.resolve("ours.db"));
        Connection sql = connect(temp.resolve("bare.db"))) {
      PathBoundary<Object> files = database.boundary();
      for (int i = 0; i < FILES; i++) {
        held.set(i, files.join("d/" + i));
      }
      BesideJdbc bare = new BesideJdbc(sql);
      Work read = i -> held.get(i % FILES).readAllBytes();
      Work write = i -> held.get(i % FILES).write(CONTENT);
      compare("sqliteRead jdbcRead 1.5", 2000, read, i -> bare.read("" + i % FILES));
      compare(
          "sqliteJoinRead jdbcJoinRead 1.5",
          2000,
          i -> files.join("d/" + i % FILES).readAllBytes(),
          i -> bare.read(bare.join("" + i % FILES)));
      compare("sqliteWrite jdbcWrite 1.5", 500, write, i -> bare.write("" + i % FILES));
      StrictPath<Object> directory = files.join("d");
      compare(
          "sqliteCreate jdbcCreate 1.5",
          500,
          i -> directory.join("new" + i).write(CONTENT),
          i -> bare.write(bare.join("new" + i)));
      compare(
          "sqliteRead filesRead",
          2000,
          read,
          i -> Files.readAllBytes(plain.resolve("" + i % FILES)));
      compare(
          "sqliteWrite filesWrite",
          500,
          write,
          i -> Files.write(plain.resolve("" + i % FILES), CONTENT));
    }
  }

  /** Each look-up is of another entry, picked at random from one directory. */
  private static void lookUp(Path temp) throws Exception {
    Path many = filled(temp.resolve("many.db"), 1_000_000);
    Path few = filled(temp.resolve("few.db"), 1000);
    Rounds opening = new Rounds();
    for (int round = 0; round < 5; round++) {
      opening.add(
          time(0, 1, i -> SqliteBoundary.open(many).close()),
          time(0, 1, i -> SqliteBoundary.open(few).close()));
    }
    opening.print("sqliteOpen1000000 sqliteOpen1000");
    Random random = new Random(1);
    try (SqliteBoundary<Object> large = SqliteBoundary.open(many);
        SqliteBoundary<Object> small = SqliteBoundary.open(few)) {
      compare(
          "sqliteAmong1000000 sqliteAmong1000",
          2000,
          i -> large.boundary().join("f" + random.nextInt(1_000_000)).size(),
          i -> small.boundary().join("f" + random.nextInt(1000)).size());
    }
  }

  private static void stream(Path temp) throws Exception {
    byte[] content = new byte[64 << 20];
    try (SqliteBoundary<Object> database = SqliteBoundary.open(temp.resolve("large.db"))) {
      StrictPath<Object> ours = database.boundary().join("large");
      StrictPath<Object> plain = PathBoundary.of(temp).join("large");
      Rounds writing = new Rounds();
      Rounds reading = new Rounds();
      for (int round = 0; round < 7; round++) {
        writing.add(
            time(0, 1, i -> ours.writeAtomically(new ByteArrayInputStream(content))),
            time(0, 1, i -> plain.writeAtomically(new ByteArrayInputStream(content))));
        reading.add(time(0, 1, i -> drain(ours)), time(0, 1, i -> drain(plain)));
      }
      writing.print("sqliteUpload64MiB diskUpload64MiB");
      reading.print("sqliteStream64MiB diskStream64MiB");
    }
  }

  private static void drain(StrictPath<Object> file) throws IOException {
    try (InputStream in = file.newInputStream()) {
      in.transferTo(OutputStream.nullOutputStream());
    }
  }

  private static Path filled(Path file, int entries) throws Exception {
    SqliteBoundary.open(file).close();
    try (Connection sql = connect(file);
        Statement script = sql.createStatement()) {
      script.executeUpdate(
          """
          WITH RECURSIVE n (i) AS (VALUES (0) UNION ALL SELECT i + 1 FROM n LIMIT %d)
          INSERT INTO fs_inode (ino, mode, nlink, atime, mtime, ctime)
          SELECT i + 2, 33188, 1, unixepoch(), unixepoch(), unixepoch() FROM n;
          INSERT INTO fs_dentry (name, parent_ino, ino) SELECT 'f' || (ino - 2), 1, ino FROM fs_inode WHERE ino > 1
          """
              .formatted(entries));
    }
    return file;
  }

  private static Connection connect(Path file) throws SQLException {
    return DriverManager.getConnection("jdbc:sqlite:" + file + "?jdbc.get_generated_keys=false");
  }

  private static void compare(String row, int calls, Work work, Work baseline) throws Exception {
    Rounds rounds = new Rounds();
    for (int round = 0; round < WARM_UP + ROUNDS; round++) {
      double ours = time(round * calls, calls, work);
      double theirs = time(round * calls, calls, baseline);
      if (round >= WARM_UP) {
        rounds.add(ours, theirs);
      }
    }
    rounds.print(row);
  }

  private static double time(int first, int calls, Work work) throws Exception {
    long start = System.nanoTime();
    for (int i = first; i < first + calls; i++) {
      work.run(i);
    }
    return (System.nanoTime() - start) / (double) calls;
  }

  private String join(String name) throws SQLException {
    update("BEGIN");
    find(find(1, "d"), name);
    update("COMMIT");
    return name;
  }

  private void read(String name) throws SQLException {
    update("BEGIN");
    try (ResultSet row =
        bound(
                "SELECT data FROM fs_data WHERE ino = ? AND chunk_index = 0",
                find(find(1, "d"), name))
            .executeQuery()) {
      if (!row.next() || row.getBytes(1).length != CONTENT.length) {
        throw new IllegalStateException(name);
      }
    }
    update("COMMIT");
  }

  private void write(String name) throws SQLException {
    String touch =
        "UPDATE fs_inode SET size = ?, mtime = ?2, ctime = ?2, mtime_nsec = ?3, ctime_nsec = ?3 WHERE ino = ?4";
    Instant now = Instant.now();
    update("BEGIN IMMEDIATE");
    long directory = find(1, "d");
    long file = find(directory, name);
    if (file == 0) {
      update(touch, 0, now.getEpochSecond(), now.getNano(), directory);
      try (ResultSet row =
          bound(
                  "INSERT INTO fs_inode (mode, nlink, atime, mtime, ctime) VALUES (33188, 1, ?1, ?1, ?1) RETURNING ino",
                  now.getEpochSecond())
              .executeQuery()) {
        file = row.getLong(1);
      }
      update(
          "INSERT INTO fs_dentry (parent_ino, name, ino) VALUES (?, ?, ?)", directory, name, file);
    } else {
      update("DELETE FROM fs_data WHERE ino = ?", file);
    }
    update("INSERT INTO fs_data (ino, chunk_index, data) VALUES (?, 0, ?)", file, CONTENT);
    update(touch, CONTENT.length, now.getEpochSecond(), now.getNano(), file);
    update("COMMIT");
  }

  private long find(long directory, String name) throws SQLException {
    try (ResultSet row =
        bound(
                "SELECT i.ino, mode, size FROM fs_dentry d JOIN fs_inode i USING (ino) WHERE parent_ino = ? AND name = ?",
                directory,
                name)
            .executeQuery()) {
      return row.next() && row.getInt(2) > 0 && row.getLong(3) >= 0 ? row.getLong(1) : 0;
    }
  }

  private void update(String text, Object... values) throws SQLException {
    bound(text, values).executeUpdate();
  }

  private PreparedStatement bound(String text, Object... values) throws SQLException {
    PreparedStatement statement = statements.get(text);
    if (statement == null) {
      statement = sql.prepareStatement(text);
      statements.put(text, statement);
    }
    for (int i = 0; i < values.length; i++) {
      statement.setObject(i + 1, values[i]);
    }
    return statement;
  }
}
