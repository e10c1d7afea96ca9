package dev.strictpath.internal.engine;

import dev.strictpath.AuditEvent.Operation;
import dev.strictpath.internal.parse.Printable;
import dev.strictpath.internal.policy.Restriction;
import dev.strictpath.internal.policy.Rules;
import java.nio.file.Path;
import java.util.Collection;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Tells the listeners of the policies in force. */
final class Audit {
  private static final Logger LOG = LoggerFactory.getLogger("dev.strictpath");

  private Audit() {}

  /** {@code path} gives the subject as seen from the root of each restriction. */
  static void report(
      Collection<Restriction> restrictions,
      Operation operation,
      Function<Restriction, String> path,
      @Nullable Path other,
      @Nullable Exception failure) {
    for (Restriction restriction : restrictions) {
      for (Rules.Listener listener : restriction.rules().listeners()) {
        try {
          listener.onEvent(
              operation,
              path.apply(restriction),
              other == null ? null : restriction.show(other),
              failure);
        } catch (Throwable e) { // the operation has happened, and its caller must learn how it went
          LOG.warn("an audit listener failed: {}", Printable.escape(e.toString()));
        }
      }
    }
  }
}
