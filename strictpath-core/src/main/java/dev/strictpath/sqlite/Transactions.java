package dev.strictpath.sqlite;

import dev.strictpath.internal.ops.IoRunnable;
import dev.strictpath.internal.parse.Warnings;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.NoSuchFileException;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Runs each step in the transaction of its thread's operation, or else in one of its own.
 *
 * <p>A step that throws an {@link IOException} has changed nothing, and its operation goes on or
 * tidies up as it would on a disk. Any other failure takes the whole transaction back.
 */
final class Transactions {
  interface Step<T> {
    T run(Session session) throws IOException, SQLException;
  }

  @SuppressWarnings("ThreadLocalUsage") // removed when the transaction ends
  private final ThreadLocal<Transaction> current = new ThreadLocal<>();

  private final Sessions sessions;
  private final Room room;
  private final IoRunnable afterRollback;

  /** {@code afterRollback} runs when steps that had succeeded are taken back. */
  Transactions(Sessions sessions, Room room, IoRunnable afterRollback) {
    this.room = room;
    this.sessions = sessions;
    this.afterRollback = afterRollback;
  }

  /** Starts an operation. It takes no lock and no snapshot before its first step. */
  Closeable begin(boolean writes) {
    return current.get() == null ? new Transaction(writes, true) : () -> {};
  }

  <T> T run(boolean writes, Step<T> step) throws IOException {
    Transaction open = current.get();
    // Under the writers' lock, a quota counts on seeing the newest state.
    if (open != null && (open.writes || !(writes || sessions.writing.isHeldByCurrentThread()))) {
      return open.run(step);
    }
    catchUp();
    Transaction own = new Transaction(writes, false);
    try {
      return own.run(step);
    } finally {
      own.close();
    }
  }

  /** Tells whether this thread's steps see one state, from which nobody else can take a file. */
  boolean isInOperation() {
    return current.get() != null;
  }

  boolean hasStarted() {
    Transaction open = current.get();
    return open != null && open.session != null;
  }

  private boolean isWriting() {
    Transaction open = current.get();
    return open != null && open.writes;
  }

  /** Lets the next step of an operation that only reads see what has been committed since. */
  void catchUp() throws IOException {
    Transaction open = current.get();
    if (open != null && !open.writes) {
      open.commit();
    }
  }

  /** Commits what this thread's operation has done. Its next step starts another transaction. */
  void commitSoFar() throws IOException {
    Transaction open = current.get();
    if (open != null) {
      open.commit();
    }
  }

  /** Runs {@code task} once this thread's changes are committed, however often it is asked. */
  void afterCommit(IoRunnable task) throws IOException {
    if (!isWriting()) {
      task.run();
    } else if (!current.get().tasks.contains(task)) {
      current.get().tasks.add(task);
    }
  }

  private final class Transaction implements Closeable {
    final boolean writes;
    private final boolean operation;
    final List<IoRunnable> tasks = new ArrayList<>(0);
    private final @Nullable Transaction outer = current.get();
    private @Nullable Session session;
    private @Nullable IOException failure;
    private boolean hasSteps;
    private boolean closed;

    Transaction(boolean writes, boolean operation) {
      this.operation = operation;
      this.writes = writes;
      current.set(this);
    }

    <T> T run(Step<T> step) throws IOException {
      if (failure != null) { // to a step that tidies up, this says that nothing is left
        throw new NoSuchFileException(null, null, "the operation was taken back");
      }
      try {
        if (session == null) {
          session = sessions.take(writes);
          session.update(writes ? "BEGIN IMMEDIATE" : "BEGIN");
        }
        T result = step.run(session);
        hasSteps = true;
        return result;
      } catch (SQLException e) {
        throw abort(Failures.of(e));
      } catch (RuntimeException | Error e) {
        abort(Failures.because("the operation was taken back after " + e.getClass().getName()));
        throw e;
      }
    }

    void commit() throws IOException {
      if (session != null && failure == null) {
        try {
          session.update("COMMIT");
        } catch (SQLException e) {
          throw abort(Failures.of(e));
        }
        release();
      }
    }

    @Override
    public void close() throws IOException {
      if (closed) {
        return;
      }
      closed = true;
      try {
        commit();
      } finally {
        leave();
      }
      if (failure != null) {
        throw failure;
      }
      for (IoRunnable task : tasks) {
        task.run();
      }
    }

    private IOException abort(IOException cause) {
      failure = cause;
      if (session != null) {
        session.rollBack();
      }
      return cause;
    }

    /**
     * After a failure it still has the writers' lock, so nobody writes by a count that is wrong.
     */
    private void leave() {
      if (outer == null) {
        current.remove();
      } else {
        current.set(outer);
      }
      try {
        if (failure != null && writes && operation && hasSteps) {
          afterRollback.run();
        }
      } catch (IOException e) {
        Warnings.warn("a quota could not be counted again after a failure: " + e.getMessage());
      } finally {
        release();
      }
    }

    private void release() {
      Session used = session;
      session = null;
      if (used != null) {
        try {
          if (writes) {
            room.settle(used, failure != null && hasSteps);
          }
        } finally {
          sessions.giveBack(used);
        }
      }
    }
  }
}
