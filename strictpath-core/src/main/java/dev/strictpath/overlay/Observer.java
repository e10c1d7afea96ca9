package dev.strictpath.overlay;

import dev.strictpath.AuditEvent.Operation;
import dev.strictpath.internal.resolve.EntryKind;
import java.io.IOException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Tells the user's looks at the base from those that an operation takes for itself. A write finds
 * out whether its file exists, and a recursive delete lists, but the user learns nothing from that.
 */
final class Observer {
  private final Draft draft;
  private final ThreadLocal<@Nullable String> deleting = new ThreadLocal<>();

  Observer(Draft draft) {
    this.draft = draft;
  }

  void admitting(Operation operation, Path location) {
    deleting.set(operation == Operation.DELETE ? asDirectory(location) : null);
    if (operation == Operation.INSPECT || operation == Operation.LIST) {
      inspects(location);
    }
  }

  /** Tells whether this thread lists {@code directory} in order to delete it. */
  boolean isDeleting(Path directory) {
    String top = deleting.get();
    return top != null && asDirectory(directory).startsWith(top);
  }

  /** Texts are compared much more quickly than deep paths. */
  private static String asDirectory(Path location) {
    return location + location.getFileSystem().getSeparator();
  }

  void inspects(Path location) {
    try {
      draft.reading(
          () -> {
            Path lower = draft.layer().find(location).lower();
            if (lower != null && !draft.layer().taken.containsKey(lower)) {
              draft.looks.inspect(lower);
            }
            return true;
          });
    } catch (IOException e) {
      // The operation meets the same failure, and then the user has seen nothing.
    }
  }

  /** A file that was only moved or given details still shows the base's content. */
  void reads(Path location) throws IOException {
    boolean taken =
        draft.reading(
            () -> {
              Path lower = draft.layer().find(location).lower();
              if (lower != null) {
                draft.looks.read(lower);
              }
              return draft.layer().taken.containsKey(lower);
            });
    if (taken) {
      draft.update(() -> renew(draft.layer().find(location).lower()));
    }
  }

  /** Notes that the draft's version of a file starts as a copy with this checksum. */
  void copied(Path origin, long checksum) {
    Stamp then = draft.layer().taken.get(origin);
    if (then != null) {
      long copy = Fingerprint.ofContent(checksum, then.attributes);
      boolean asSeen =
          then.seen == Fingerprint.NONE ? isUntouched(origin, then) : then.seen == copy;
      if (!asSeen || then.seen != copy) {
        draft.layer().stamp(origin, then.seenAs(asSeen ? copy : Fingerprint.STALE));
      }
    }
  }

  /**
   * Notes that the user knows what a commit has put in the base. {@code agreed} is what was there
   * already, and {@code written} has the fingerprints of the files that it wrote.
   */
  void committed(Plan plan, Map<Path, Long> agreed, Map<Node, Long> written) {
    Looks looks = draft.looks;
    looks.renewAllowance();
    agreed.forEach(looks::put);
    plan.departures.forEach(origin -> looks.put(origin, Fingerprint.ABSENT));
    if (plan.movesDirectories()) {
      looks.follow(plan::destination);
    }
    Map<Path, Node> changed = new HashMap<>();
    for (Plan.Entry arrival : plan.arrivals) {
      changed.put(arrival.location(), arrival.node());
      if (arrival.node().isOwnDirectory()) {
        looks.listed(arrival.location(), new LookTable(), true);
      }
    }
    plan.nodes.forEach(
        (node, location) -> {
          if (!node.set.isEmpty() || node.names > 1) {
            changed.put(location, node);
          }
        });
    changed.forEach(
        (location, node) -> {
          try {
            Long content = written.get(node);
            if (content == null || draft.platform.isRemote()) {
              long now = Fingerprint.ofAttributes(draft.base.stamp(location));
              looks.put(location, node.kind == EntryKind.DIRECTORY ? now : Fingerprint.atRead(now));
            } else {
              looks.put(location, content);
            }
          } catch (IOException e) {
            looks.put(location, Fingerprint.LISTED);
          }
        });
  }

  private boolean isUntouched(Path origin, Stamp then) {
    try {
      return then.matches(draft.base.stamp(origin));
    } catch (IOException e) {
      return false;
    }
  }

  private void renew(@Nullable Path origin) throws IOException {
    Stamp then = draft.layer().taken.get(origin);
    if (origin != null && then != null && then.kind() == EntryKind.FILE) {
      Stamp now = draft.looks.stamp(origin);
      if (then.givesAccessAs(now)) {
        draft.layer().stamp(origin, now);
      }
    }
  }
}
