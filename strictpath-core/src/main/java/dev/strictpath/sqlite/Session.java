package dev.strictpath.sqlite;

import java.io.IOException;
import java.nio.file.Path;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.sqlite.JDBC;
import org.sqlite.SQLiteConfig;
import org.sqlite.SQLiteConnection;
import org.sqlite.SQLiteJDBCLoader;
import org.sqlite.SQLiteOpenMode;

/**
 * One connection, for one thread at a time. Every statement is a constant of this package, and
 * every value is bound as a parameter.
 */
final class Session implements AutoCloseable {
  /** How long to wait for a lock that another process holds. */
  static final Duration PATIENCE = Duration.ofSeconds(60);

  enum Access {
    READ,
    WRITE,
    CREATE
  }

  interface Row<T> {
    @Nullable T read(ResultSet row) throws SQLException;
  }

  interface Visitor {
    void visit(ResultSet row) throws IOException, SQLException;
  }

  private final SQLiteConnection connection;
  private final Map<String, PreparedStatement> statements = new HashMap<>();

  /** The inode that was read last, for as long as it cannot have changed. */
  @Nullable Inode seen;

  Session(Path file, Access access) throws SQLException {
    SQLiteConfig config = new SQLiteConfig();
    config.setReadOnly(access == Access.READ);
    if (access == Access.WRITE) {
      config.resetOpenMode(SQLiteOpenMode.CREATE);
    }
    config.setBusyTimeout((int) PATIENCE.toMillis());
    config.setGetGeneratedKeys(false);
    // As a URI, since the driver takes a plain name's "?" for the start of options.
    connection = JDBC.createConnection(JDBC.PREFIX + file.toUri(), config.toProperties());
    // This starts no transaction, and keeps the driver from ending ours.
    connection.getConnectionConfig().setAutoCommit(false);
    try {
      execute("PRAGMA trusted_schema = OFF"); // the file may be a stranger's
      execute("PRAGMA synchronous = NORMAL");
      execute("PRAGMA journal_size_limit = 16777216");
    } catch (SQLException e) {
      connection.close();
      throw e;
    }
  }

  /** Left to itself the driver tries once, and its later connections throw an {@code Error}. */
  static void loadDriver() throws IOException {
    try {
      SQLiteJDBCLoader.initialize();
    } catch (Exception e) {
      throw Failures.because(
          "sqlite-jdbc cannot load its native library; set -Dorg.sqlite.tmpdir to a directory that"
              + " is writable and not noexec. "
              + Failures.detail(e));
    }
  }

  /** Runs a statement that is not worth keeping. */
  void execute(String sql) throws SQLException {
    try (Statement once = connection.createStatement()) {
      once.execute(sql);
    }
  }

  /** Returns how many rows it changed. */
  int update(String sql, @Nullable Object... values) throws SQLException {
    seen = null;
    return bound(sql, values).executeUpdate();
  }

  /** Returns the first row, or null. */
  <T> @Nullable T first(Row<T> row, String sql, Object... values) throws SQLException {
    try (ResultSet rows = bound(sql, values).executeQuery()) {
      return rows.next() ? row.read(rows) : null;
    }
  }

  boolean finds(String sql, Object... values) throws SQLException {
    return first(row -> true, sql, values) != null;
  }

  void forEach(Visitor visitor, String sql, Object... values) throws IOException, SQLException {
    try (ResultSet rows = bound(sql, values).executeQuery()) {
      while (rows.next()) {
        visitor.visit(rows);
      }
    }
  }

  /** Fails unless the tables have what {@code sql} needs. */
  PreparedStatement prepare(String sql) throws SQLException {
    PreparedStatement statement = statements.get(sql);
    if (statement == null) {
      statement = connection.prepareStatement(sql);
      statements.put(sql, statement);
    }
    return statement;
  }

  /**
   * Moves the log into the file without waiting. Returns false if another connection is in the way.
   */
  boolean emptyLog() throws SQLException {
    connection.setBusyTimeout(0);
    try {
      return Boolean.TRUE.equals(
          first(
              row -> row.getLong(2) >= 0 && row.getLong(2) == row.getLong(3),
              "PRAGMA wal_checkpoint(TRUNCATE)"));
    } finally {
      connection.setBusyTimeout((int) PATIENCE.toMillis());
    }
  }

  /** Takes back the transaction, if there is one. */
  void rollBack() {
    seen = null;
    try {
      // The driver destroys a statement that has failed.
      List<PreparedStatement> old = List.copyOf(statements.values());
      statements.clear();
      for (PreparedStatement statement : old) {
        closeQuietly(statement);
      }
      execute("ROLLBACK");
    } catch (SQLException none) {
      // SQLite does it by itself after some failures, such as a full disk.
    }
  }

  @Override
  public void close() throws SQLException {
    connection.close();
  }

  private PreparedStatement bound(String sql, @Nullable Object... values) throws SQLException {
    PreparedStatement statement = prepare(sql);
    for (int i = 0; i < values.length; i++) {
      statement.setObject(i + 1, values[i]);
    }
    return statement;
  }

  private static void closeQuietly(PreparedStatement statement) {
    try {
      statement.close();
    } catch (SQLException again) {
      // It repeats the statement's last failure.
    }
  }
}
