package dev.strictpath.internal.engine;

import dev.strictpath.AuditEvent.Operation;
import dev.strictpath.internal.ops.Delete;
import dev.strictpath.internal.ops.Interrupts;
import dev.strictpath.internal.ops.IoCallable;
import dev.strictpath.internal.ops.IoRunnable;
import dev.strictpath.internal.ops.Move;
import dev.strictpath.internal.ops.Site;
import dev.strictpath.internal.policy.Admission;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** What a client needs whose change takes many steps, each of which it can take back. */
public final class ReversibleSteps {
  /**
   * An entry that was moved aside.
   *
   * @param restore gives it its name back
   * @param discard deletes it
   */
  public record Aside(IoRunnable restore, IoRunnable discard) {}

  private ReversibleSteps() {}

  /**
   * Counts one operation against the rate limits of both ends, for steps that are {@link
   * Operand#uncounted}.
   */
  public static void count(Operation operation, Operand path, @Nullable Operand other)
      throws IOException {
    new Call(operation, path, other).countOnly();
  }

  /** Renames an entry that may be deleted to {@code temporary}, which no policy need allow. */
  public static Aside moveAside(Operand path, Path temporary) throws IOException {
    Call move = new Call(Operation.MOVE, path);
    Site aside = path.scope().site(temporary);
    return move.get(
        call -> {
          Site entry = call.removable(true);
          Move.toFreeName(entry, aside);
          return new Aside(
              () -> move.run(again -> Move.move(aside, entry, Set.of())),
              () -> new Call(Operation.DELETE, path).run(again -> Delete.own(aside)));
        });
  }

  /**
   * Renames {@code temporary} to {@code path}, which must be free, and reports that as {@code
   * operation}. Returns the step that takes it back.
   */
  public static IoRunnable moveIn(Path temporary, Operand path, Operation operation)
      throws IOException {
    Site from = path.scope().site(temporary);
    Admission admission = path.scope().admission();
    new Call(operation, path)
        .run(
            call -> {
              admission.admitArrival(admission, from, path.location(), true);
              Move.toFreeName(from, path.site());
            });
    return () -> unchecked(Operation.DELETE, path, () -> Move.move(path.site(), from, Set.of()));
  }

  /**
   * Runs {@code step}, which policy has admitted before or has no say in. A failure is told as one
   * of {@code operation} on {@code path}, without the host location.
   */
  public static void unchecked(Operation operation, Operand path, IoRunnable step)
      throws IOException {
    get(
        operation,
        path,
        () -> {
          step.run();
          return true;
        });
  }

  /** As {@link #unchecked}, with a result. */
  public static <T> T get(Operation operation, Operand path, IoCallable<T> step)
      throws IOException {
    try {
      return Interrupts.deferred(step);
    } catch (IOException e) {
      throw Failures.rebuild(e, operation, path.show(), null, path.scope().root().anchor());
    }
  }
}
