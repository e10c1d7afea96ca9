package dev.strictpath.sqlite;

import static java.util.Objects.requireNonNull;

import dev.strictpath.internal.io.SecureListing;
import java.io.IOException;
import java.nio.file.DirectoryIteratorException;
import java.nio.file.DirectoryStream;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.NoSuchElementException;

/**
 * A directory's names in order, read a page at a time so that no transaction stays open. Entries
 * made after it started are left out, or a caller that renames each entry could meet it again.
 */
@SuppressWarnings("IterableAndIterator") // a DirectoryStream is iterated only once
final class SqliteListing implements DirectoryStream<Path>, Iterator<Path>, SecureListing {
  private static final int PAGE = 256;

  private final SqliteDirectory directory;
  private final long newest;
  private List<String> page;
  private int next;

  SqliteListing(SqliteDirectory directory) throws IOException {
    this.directory = directory;
    newest =
        directory.tree.read(
            session ->
                requireNonNull(
                    session.first(row -> row.getLong(1), "SELECT max(rowid) FROM fs_dentry")));
    page = after("");
  }

  @Override
  public Iterator<Path> iterator() {
    return this;
  }

  @Override
  public boolean hasNext() {
    try {
      if (next == PAGE) {
        page = after(page.get(PAGE - 1));
        next = 0;
      }
      return next < page.size();
    } catch (IOException e) {
      throw new DirectoryIteratorException(e);
    }
  }

  @Override
  public Path next() {
    if (!hasNext()) {
      throw new NoSuchElementException();
    }
    return directory.tree.database.space.getPath(page.get(next++));
  }

  @Override
  public BasicFileAttributes attributes(Path name) throws IOException {
    return SqliteDirectory.existing(directory.attributes(name));
  }

  @Override
  public Object key() {
    return Inode.key(directory.tree.database.space, directory.inode);
  }

  @Override
  public void close() {}

  private List<String> after(String name) throws IOException {
    return directory.tree.read(
        session -> {
          List<String> names = new ArrayList<>();
          session.forEach(
              row -> names.add(TreeCheck.name(row)),
              """
                SELECT substr(CAST(name AS BLOB), 1, ?1 + 1), typeof(name) = 'text' FROM fs_dentry
                WHERE parent_ino = ?2 AND name > ?3 COLLATE BINARY AND +rowid <= ?4
                ORDER BY name COLLATE BINARY LIMIT ?5\
                """,
              TreeCheck.LONGEST_NAME,
              directory.inode,
              name,
              newest,
              PAGE);
          return names;
        });
  }
}
