package dev.strictpath.overlay;

import dev.strictpath.internal.resolve.EntryKind;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What the draft's user will know of the base if a commit succeeds: what they knew of the draft.
 * That is never the content that others gave an entry which the draft only moved.
 */
final class Knowledge {
  private final Draft draft;
  private final Looks looks;
  private final List<Runnable> agreed = new ArrayList<>();

  Knowledge(Draft draft) {
    this.draft = draft;
    looks = draft.looks;
  }

  /** Notes that the base already has at {@code location} what the draft has. */
  void agreed(Path location, long fingerprint) {
    agreed.add(() -> looks.put(location, fingerprint));
  }

  /** Notes that others have made the draft's new directory too. */
  void bothMade(Path directory, Stamp now) {
    agreed(directory, Fingerprint.ofAttributes(now));
    agreed.add(() -> looks.listed(directory, new LookTable(), true));
  }

  /** Notes that others have moved or changed an entry just as the draft has. */
  void bothChanged(Path origin, Stamp then, Path location, Stamp now) {
    agreed(location, carried(then, now));
    if (now.kind() == EntryKind.DIRECTORY && !origin.equals(location)) {
      agreed.add(
          () ->
              looks.follow(
                  at -> at.startsWith(origin) ? location.resolve(origin.relativize(at)) : at));
    }
  }

  /** {@code written} has the fingerprints of the files that the commit wrote. */
  void committed(Plan plan, Map<Node, Long> written) {
    looks.renewAllowance();
    agreed.forEach(Runnable::run);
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
    changed.forEach((location, node) -> looks.put(location, of(node, location, written.get(node))));
  }

  private long of(Node node, Path location, @Nullable Long content) {
    if (content != null && !draft.platform.isRemote()) {
      return content;
    }
    try {
      Stamp now = draft.base.stamp(location);
      Stamp then = node.content == null ? draft.layer().taken.get(node.origin) : null;
      if (then != null && Fingerprint.isOfContent(then.seen)) {
        return carried(then, now);
      }
      return node.kind == EntryKind.LINK
          ? Looks.ofContent(draft.base, location, now)
          : carried(now, now);
    } catch (IOException e) {
      return Fingerprint.LISTED; // the commit is made, whatever has become of the entry
    }
  }

  /**
   * Returns the look at an entry that was seen {@code then}, and has its details of {@code now}.
   */
  private static long carried(Stamp then, Stamp now) {
    if (now.kind() == EntryKind.DIRECTORY) {
      return Fingerprint.ofAttributes(now);
    }
    if (Fingerprint.isOfContent(then.seen)) {
      return Fingerprint.withModeOf(then.seen, now.attributes);
    }
    long attributes =
        Fingerprint.ofAttributes(
            then.seen == Fingerprint.NONE && then.hasContentOf(now) ? now : then);
    return then.seen == Fingerprint.STALE ? Fingerprint.STALE : Fingerprint.atRead(attributes);
  }
}
