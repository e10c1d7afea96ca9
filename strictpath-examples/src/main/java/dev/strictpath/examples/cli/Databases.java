package dev.strictpath.examples.cli;

import dev.strictpath.PathBoundary;
import dev.strictpath.sqlite.SqliteBoundary;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.concurrent.FutureTask;

/** The SQLite files that a command has opened. Closing one makes it a single file again. */
final class Databases implements Closeable {
  private final Deque<SqliteBoundary<Jail>> open = new ArrayDeque<>();
  private final Thread onInterrupt = new Thread(new FutureTask<>(this::closeAll));

  static boolean isNamedAsOne(String file) {
    return file.matches("(?is).*\\.(db|sqlite3?)");
  }

  /** An empty file is a new database, but not if its name says that it is something else. */
  synchronized PathBoundary<Jail> open(Path file) throws IOException {
    if (Files.size(file) == 0 && !isNamedAsOne(file.toString())) {
      throw new IOException("it is empty, and its name does not end in .db, .sqlite or .sqlite3");
    }
    SqliteBoundary<Jail> database = SqliteBoundary.open(file);
    open.push(database);
    if (open.size() == 1) {
      Runtime.getRuntime().addShutdownHook(onInterrupt);
    }
    return database.boundary();
  }

  @Override
  public void close() throws IOException {
    try {
      if (closeAll()) {
        Runtime.getRuntime().removeShutdownHook(onInterrupt);
      }
    } catch (IllegalStateException e) {
      // It is running.
    }
  }

  private synchronized boolean closeAll() throws IOException {
    boolean any = !open.isEmpty();
    while (!open.isEmpty()) {
      open.pop().close();
    }
    return any;
  }
}
