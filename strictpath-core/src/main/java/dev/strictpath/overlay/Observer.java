package dev.strictpath.overlay;

import static java.util.Objects.requireNonNullElseGet;

import dev.strictpath.AuditEvent.Operation;
import dev.strictpath.internal.resolve.EntryKind;
import java.io.IOException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Tells the user's looks at the base from those that an operation takes for itself. A write finds
 * out whether its file exists, a recursive delete lists, and a copy reads, but the user learns
 * nothing new from that.
 */
@SuppressWarnings("ThreadLocalUsage") // one thread can work in a draft and in a draft of it
final class Observer {
  private interface Look {
    void at(Path lower) throws IOException;
  }

  private final Draft draft;

  // What each thread is at. The values are the JDK's, so that they keep no class loader.
  private final ThreadLocal<@Nullable String> deleting = new ThreadLocal<>();
  private final ThreadLocal<@Nullable Path> reading = new ThreadLocal<>();

  /** The links that the last join passed, which have changed since they were seen. */
  private final ThreadLocal<@Nullable Map<Path, Long>> diversions = new ThreadLocal<>();

  Observer(Draft draft) {
    this.draft = draft;
  }

  void admitting(Operation operation, Path location) {
    if (operation == Operation.JOIN) {
      return;
    }
    deleting.set(operation == Operation.DELETE ? asDirectory(location) : null);
    reading.set(operation == Operation.READ ? location : null);
    Map<Path, Long> links = diversions.get();
    if (links != null) {
      diversions.remove();
      if (operation == Operation.READ) {
        links.forEach(draft.looks::put);
      } else { // it is not the file that the user takes it for
        atBase(location, lower -> draft.looks.put(lower, Fingerprint.STALE));
      }
    }
    if (operation == Operation.INSPECT || operation == Operation.LIST) {
      atBase(location, draft.looks::inspect);
    }
  }

  /** Notes that a join follows the base's link at {@code lower}. */
  void passes(Path lower, Path text) {
    long now = Fingerprint.ofLink(text);
    draft.looks.putIfUnread(lower, now);
    if (draft.looks.at(lower) != now) {
      Map<Path, Long> links = requireNonNullElseGet(diversions.get(), HashMap::new);
      links.put(lower, now);
      diversions.set(links);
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

  /** Notes that a read was tried, which may find nothing there. */
  void tries(Path location) {
    atBase(location, draft.looks::inspect);
  }

  /** Notes that the base's file is read, and returns whether its content gets to the user. */
  boolean reads(Path location, Path lower, long fingerprint, boolean byUser) {
    if (byUser || location.equals(reading.get())) {
      reading.set(null);
      draft.looks.put(lower, fingerprint);
      return true;
    }
    draft.looks.putIfUnread(lower, fingerprint);
    return false;
  }

  /** Notes that a file is opened for reading, in whichever layer it is. */
  void opens(Path location) throws IOException {
    boolean renews =
        draft.reading(
            () -> {
              Layer.Found found = draft.layer().find(location);
              Path lower = found.lower();
              if (lower != null) {
                return reads(location, lower, draft.looks.ofRead(lower), false)
                    && draft.layer().taken.containsKey(lower);
              }
              Node node = found.node();
              Stamp then = node == null ? null : draft.layer().taken.get(node.origin);
              if (node != null
                  && then != null
                  && node.origin != null
                  && node.content != null
                  && node.content.isCopy) {
                draft.looks.putIfUnread(node.origin, then.seen); // it outlasts a roll-back
              }
              return false;
            });
    if (renews) { // a file that was only moved or given details still shows the base's content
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

  private void atBase(Path location, Look look) {
    try {
      draft.reading(
          () -> {
            Path lower = draft.layer().find(location).lower();
            if (lower != null && !draft.layer().taken.containsKey(lower)) {
              look.at(lower);
            }
            return true;
          });
    } catch (IOException e) {
      // The operation meets the same failure, and then the user has seen nothing.
    }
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
