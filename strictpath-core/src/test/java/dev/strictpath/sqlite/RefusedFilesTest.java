package dev.strictpath.sqlite;

import static java.nio.file.StandardOpenOption.WRITE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.strictpath.testing.Checks;
import dev.strictpath.testing.Databases;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.Statement;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A file that is no tree is refused, and not a byte of it changes. */
class RefusedFilesTest {
  @TempDir Path temp;

  /** The inodes are the root, then the directories a and a/b, and then the file f. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          UPDATE fs_config SET value = '0.5' WHERE key = 'schema_version' | version 0.5 of the AgentFS schema
          UPDATE fs_config SET value = '0' WHERE key = 'chunk_size' | chunk_size is 0
          UPDATE fs_config SET value = '999999999' WHERE key = 'chunk_size' | chunk_size is 999999999
          DROP TABLE fs_config | no table fs_config
          DROP TABLE fs_symlink; CREATE VIEW fs_symlink AS SELECT 1 AS ino, '' AS target | no table fs_symlink
          ALTER TABLE fs_inode DROP COLUMN mtime_nsec | no such column: mtime_nsec
          DROP TABLE fs_data; CREATE TABLE fs_data (ino, chunk_index, data) | not those of AgentFS 0.4
          UPDATE fs_inode SET mode = 33188 WHERE ino = 1 | no root directory
          UPDATE fs_dentry SET name = '..' WHERE name = 'b' | is called ".."
          UPDATE fs_dentry SET name = '.' WHERE name = 'b' | is called "."
          UPDATE fs_dentry SET name = '' WHERE name = 'b' | is called ""
          UPDATE fs_dentry SET name = '../f' WHERE name = 'b' | is called "../f"
          UPDATE fs_dentry SET name = CAST(x'610062' AS TEXT) WHERE name = 'b' | not a file name
          UPDATE fs_dentry SET name = CAST(x'61ff' AS TEXT) WHERE name = 'b' | not a file name
          UPDATE fs_dentry SET name = x'62' WHERE name = 'b' | not a file name
          UPDATE fs_dentry SET name = hex(zeroblob(513)) WHERE name = 'b' | not a file name
          INSERT INTO fs_dentry VALUES (9, 'up', 3, 2) | cycle
          INSERT INTO fs_dentry VALUES (9, 'up', 3, 1) | cycle
          UPDATE fs_dentry SET parent_ino = 3 WHERE name = 'a' | cycle
          UPDATE fs_dentry SET parent_ino = 4 WHERE name = 'b' | in no directory
          INSERT INTO fs_dentry VALUES (9, 'g', 1, 4) | more names than it counts
          DELETE FROM fs_inode WHERE ino = 4 | leads to no inode
          UPDATE fs_inode SET size = -1 WHERE ino = 4 | negative size
          """)
  void aDatabaseThatIsNoTree(String damage, String reason) throws IOException {
    Path file = temp.resolve("t.db");
    try (SqliteBoundary<Object> database = SqliteBoundary.open(file)) {
      database.boundary().join("a/b").createDirectories();
      database.boundary().join("f").writeString("x");
    }
    Databases.update(file, damage);

    assertLeftAlone(file, reason);
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 5000})
  void anotherKindOfFile(int length) throws IOException {
    assertLeftAlone(
        Files.writeString(temp.resolve("t.db"), "x".repeat(length)), "not a SQLite database");
  }

  @Test
  void anotherProgramsDatabaseKeepsItsJournalModeAndItsLog() throws Exception {
    Path file = temp.resolve("t.db");
    Databases.update(file, "CREATE TABLE orders (id)");
    assertLeftAlone(file, "not an AgentFS database");

    Path copy = Files.createDirectory(temp.resolve("copy")).resolve("t.db");
    try (Connection sql = Databases.connect(file);
        Statement statement = sql.createStatement()) {
      statement.execute("PRAGMA journal_mode = WAL");
      statement.execute("INSERT INTO orders VALUES (1)");
      Files.copy(file, copy);
      Files.copy(temp.resolve("t.db-wal"), copy.resolveSibling("t.db-wal"));
    }
    Map<String, String> before = Checks.snapshot(copy.getParent());
    assertThatIOException().isThrownBy(() -> SqliteBoundary.open(copy));
    assertThat(Checks.snapshot(copy.getParent())).containsAllEntriesOf(before);
  }

  @Test
  void aTruncatedDatabase() throws IOException {
    Path file = temp.resolve("t.db");
    SqliteBoundary.open(file).close();
    try (FileChannel channel = FileChannel.open(file, WRITE)) {
      channel.truncate(8192);
    }
    assertLeftAlone(file, "damaged");
  }

  @Test
  void whatIsNoFile() {
    assertThatIOException()
        .isThrownBy(() -> SqliteBoundary.open(temp))
        .withMessageContaining("not a regular file");
    assertThatThrownBy(() -> SqliteBoundary.open(temp.resolve("no/t.db")))
        .isInstanceOf(NoSuchFileException.class)
        .hasMessageContaining("its directory does not exist");
  }

  private void assertLeftAlone(Path file, String reason) throws IOException {
    Map<String, String> before = Checks.snapshot(temp);
    assertThatIOException()
        .isThrownBy(() -> SqliteBoundary.open(file))
        .withMessageContainingAll("t.db", reason);
    assertThat(Checks.snapshot(temp).equals(before)).as("unchanged").isTrue();
  }
}
