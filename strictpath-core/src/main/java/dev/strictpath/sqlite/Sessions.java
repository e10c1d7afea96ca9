package dev.strictpath.sqlite;

import java.io.IOException;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.concurrent.locks.ReentrantLock;

/** The connections to one file: one that writes, and as many as there are readers at a time. */
final class Sessions implements AutoCloseable {
  private static final int MOST_IDLE = 8;

  /** Whoever uses the writer holds it. SQLite's own lock would have threads sleep and try again. */
  final ReentrantLock writing = new ReentrantLock();

  private final Path file;
  private final Session writer;
  private final Deque<Session> idle = new ArrayDeque<>();
  private volatile boolean closed;

  Sessions(Path file, Session writer) {
    this.file = file;
    this.writer = writer;
  }

  /** Returns a connection, which the caller gives back. */
  @SuppressWarnings("LockNotBeforeTry") // giveBack unlocks
  Session take(boolean toWrite) throws IOException, SQLException {
    if (toWrite) {
      writing.lock();
      if (closed) {
        writing.unlock();
        throw Failures.closed();
      }
      return writer;
    }
    synchronized (idle) {
      if (closed) {
        throw Failures.closed();
      } else if (!idle.isEmpty()) {
        return idle.pop();
      }
    }
    return new Session(file, Session.Access.READ);
  }

  void giveBack(Session session) {
    if (session.equals(writer)) {
      writing.unlock();
      return;
    }
    synchronized (idle) {
      if (!closed && idle.size() < MOST_IDLE) {
        idle.push(session);
        return;
      }
    }
    discard(session);
  }

  /**
   * SQLite does this by itself on closing only if nobody else is connected, and hides a failure.
   */
  boolean emptyLog() throws SQLException {
    writing.lock();
    try {
      return writer.emptyLog();
    } finally {
      writing.unlock();
    }
  }

  /** The writer goes last, since only it can move the log into the file and delete it. */
  @Override
  public void close() throws SQLException {
    writing.lock();
    try {
      synchronized (idle) {
        closed = true;
        idle.forEach(Sessions::discard);
        idle.clear();
      }
      writer.close();
    } finally {
      writing.unlock();
    }
  }

  private static void discard(Session reader) {
    try {
      reader.close();
    } catch (SQLException e) {
      // It has nothing to save.
    }
  }
}
