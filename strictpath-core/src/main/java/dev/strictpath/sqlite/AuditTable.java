package dev.strictpath.sqlite;

import dev.strictpath.AuditEvent;
import dev.strictpath.AuditListener;
import java.io.IOException;
import java.io.UncheckedIOException;

/** Keeps events in a table. Its columns are a stored format. */
final class AuditTable implements AuditListener {
  private final SqliteTree tree;

  private AuditTable(SqliteTree tree) {
    this.tree = tree;
  }

  static AuditListener create(SqliteTree tree) throws IOException {
    tree.write(
        session ->
            session.update(
                """
                CREATE TABLE IF NOT EXISTS strictpath_audit (
                  id INTEGER PRIMARY KEY, time TEXT NOT NULL, operation TEXT NOT NULL,
                  path TEXT NOT NULL, other_path TEXT, outcome TEXT NOT NULL, refusal TEXT)\
                """));
    return new AuditTable(tree);
  }

  @Override
  public void onEvent(AuditEvent event) {
    try {
      tree.write(
          session -> {
            tree.database.room.require(session, 0);
            return session.update(
                """
                  INSERT INTO strictpath_audit (time, operation, path, other_path, outcome, refusal)
                  VALUES (strftime('%Y-%m-%d %H:%M:%f'), ?, ?, ?, ?, ?)\
                  """,
                event.operation().name(),
                event.path(),
                event.otherPath().orElse(null),
                event.outcome().name(),
                event.refusal().map(Enum::name).orElse(null));
          });
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
