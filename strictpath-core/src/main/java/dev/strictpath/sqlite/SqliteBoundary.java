package dev.strictpath.sqlite;

import static java.util.Objects.requireNonNull;

import dev.strictpath.AuditListener;
import dev.strictpath.NameRules;
import dev.strictpath.PathBoundary;
import dev.strictpath.internal.door.Door;
import dev.strictpath.internal.engine.Scope;
import dev.strictpath.internal.io.plain.OptionalLibrary;
import dev.strictpath.internal.parse.InputParser;
import dev.strictpath.internal.parse.Platform;
import dev.strictpath.internal.policy.Admission;
import dev.strictpath.internal.resolve.Root;
import dev.strictpath.internal.resolve.View;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;

/**
 * A whole tree in one SQLite file, from which no path leads to the host.
 *
 * <pre>{@code
 * try (SqliteBoundary<Tenant> tenant = SqliteBoundary.open(Path.of("tenant.db"))) {
 *   tenant.boundary().join(untrusted).writeAtomically(bytes);
 * }
 * }</pre>
 *
 * <p>The file has the tables of the AgentFS specification 0.4. Any number of threads and processes
 * on one machine can use it at once. It needs {@code org.xerial:sqlite-jdbc}.
 *
 * <p>Permissions and owners are stored, and keep nobody out. Mapping, locking and watching throw an
 * {@link IOException}.
 *
 * <p>While the file is open, its newest changes are in files beside it, and reading it as a plain
 * file in this process drops SQLite's locks. So copy it once it is closed, or with SQL's {@code
 * VACUUM INTO}.
 *
 * @param <M> the marker of its paths
 */
public final class SqliteBoundary<M> implements Closeable {
  private final SqliteTree tree;
  private final PathBoundary<M> boundary;

  private SqliteBoundary(SqliteTree tree, NameRules rules) {
    this.tree = tree;
    Path top = tree.anchor();
    Platform platform = Platform.of(top);
    // So that the text of a path, which starts with the file's own, can be joined again.
    Path alias = top.getFileSystem().getPath(tree.database.file.toString());
    boundary =
        Door.boundary(
            new Scope(
                new Root(platform, top, top, alias),
                View.STRICT,
                new InputParser(platform, rules),
                new Admission(tree, List.of())));
  }

  /**
   * Opens {@code file}, or creates it if it is missing or empty. Its directory must exist, and be
   * on a local disk. The first open in a process checks every entry.
   *
   * @throws IOException if it is another kind of file, has another schema, or its entries are not a
   *     tree. The file is then left as it is
   */
  public static <M> SqliteBoundary<M> open(Path file) throws IOException {
    return open(file, NameRules.STANDARD);
  }

  /** As {@link #open(Path)}, with other rules for input text. */
  public static <M> SqliteBoundary<M> open(Path file, NameRules rules) throws IOException {
    requireNonNull(file);
    requireNonNull(rules);
    OptionalLibrary.require("a root in a SQLite file", "org.xerial:sqlite-jdbc", "org.sqlite.JDBC");
    return new SqliteBoundary<>(new SqliteTree(OpenDatabases.acquire(file)), rules);
  }

  /** Returns the boundary of the whole tree. An absolute path or link starts at its root. */
  public PathBoundary<M> boundary() {
    return boundary;
  }

  /**
   * Returns a listener, for {@link dev.strictpath.Policy.Builder#audit}, that adds a row for each
   * event to the table {@code strictpath_audit} in this file. Nothing deletes the rows, and no
   * quota counts them.
   */
  public AuditListener auditListener() throws IOException {
    return AuditTable.create(tree);
  }

  /**
   * Closes the file once the operations that are changing it have ended. Its paths and channels
   * then throw an {@link IOException}.
   *
   * @throws IOException if the newest changes could not be moved into the file, as on a full disk.
   *     They are safe in the {@code -wal} file beside it
   */
  @Override
  public void close() throws IOException {
    tree.close();
  }

  /** Returns the text of the boundary's root. */
  @Override
  public String toString() {
    return boundary.toString();
  }
}
