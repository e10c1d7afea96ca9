package dev.strictpath.overlay;

import static java.util.Objects.requireNonNull;

import dev.strictpath.internal.ops.Attributes;
import dev.strictpath.internal.ops.Links;
import dev.strictpath.internal.resolve.EntryKind;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Takes out of the draft what the base has as well, so that what is left is the net effect. The
 * base may change again, so the caller takes this back unless a commit succeeds.
 */
final class Agreements {
  private final Draft draft;
  private final Layer layer;
  private final Predicate<Path> wanted;
  private final Map<Path, Node> byOrigin;
  private final Survey survey;
  private final Knowledge knowledge;

  private Agreements(Draft draft, Survey survey, Predicate<Path> wanted, Knowledge knowledge) {
    this.knowledge = knowledge;
    this.survey = survey;
    this.draft = draft;
    this.wanted = wanted;
    layer = draft.layer();
    byOrigin = layer.byOrigin();
  }

  /**
   * Looks at the base's {@code wanted} locations, and tells {@code knowledge} what it takes out.
   */
  static void apply(Draft draft, Survey survey, Predicate<Path> wanted, Knowledge knowledge)
      throws IOException {
    new Agreements(draft, survey, wanted, knowledge).apply();
  }

  private void apply() throws IOException {
    List<Node> directories = layer.directories();
    for (Node directory : directories) {
      for (Node.Child child : List.copyOf(directory.children.values())) {
        Path there = directory.origin == null ? null : directory.origin.resolve(child.name());
        if (there != null && child.node() != null && wanted.test(there)) {
          compare(new Plan.Entry(there, child.node(), directory));
        }
      }
    }
    for (Path origin : layer.taken.keySet().stream().filter(wanted).toList()) {
      Stamp now = survey.at(origin);
      if (now == null) {
        bothDeleted(origin);
      } else {
        renew(origin, now);
      }
    }
    for (int i = directories.size() - 1; i >= 0; i--) {
      Node directory = directories.get(i);
      for (Node.Child child : List.copyOf(directory.children.values())) {
        if (child.node() != null && layer.isIdle(child.node())) {
          layer.leaveToBase(directory, child.name());
        }
      }
    }
  }

  /** The entry's location is the one that its name has in the base. */
  private void compare(Plan.Entry entry) throws IOException {
    Node node = entry.node();
    Path there = entry.location();
    Stamp then = layer.taken.get(there);
    if (node.names != 1) {
      return;
    }
    if (node.lower() != null && node.cameFrom(entry.directory(), entry.name())) {
      if (then != null && (isSetIn(node, then) || isSetIn(node, survey.at(there)))) {
        if (!isSetIn(node, then)) {
          knowledge.bothChanged(there, then, there, requireNonNull(survey.at(there)));
        }
        layer.edit(node, edited -> edited.set = new Details());
        layer.stamp(there, null);
      }
    } else if (node.equals(byOrigin.getOrDefault(there, node))) { // or the base's has another use
      Stamp now = then == null ? survey.rivalAt(there) : survey.at(there);
      if (there.equals(node.origin) && then != null && wasOnlyRead(node, then)) {
        drop(entry);
      } else if (now != null && now.kind() == node.kind && isSpelledAsInBase(there)) {
        compareWithRival(entry, then, now);
      }
    }
  }

  private void compareWithRival(Plan.Entry entry, @Nullable Stamp then, Stamp now)
      throws IOException {
    Node node = entry.node();
    Path there = entry.location();
    if (node.lower() != null) {
      if (then == null && wasMovedToo(node, now)) {
        Path origin = requireNonNull(node.origin);
        knowledge.bothChanged(origin, requireNonNull(layer.taken.get(origin)), there, now);
        drop(entry);
      }
    } else if (node.kind == EntryKind.DIRECTORY) {
      if (then == null && (!node.hasChosenAccess() || givesAccessAs(node, now))) {
        knowledge.bothMade(there, now);
        draft.grafts.adopt(node, there);
        byOrigin.put(there, node);
      }
    } else if (hasContentOf(node, there, now)) {
      boolean access =
          there.equals(node.origin) ? hasAccessIn(node, now) : givesAccessAs(node, now);
      if (access && !node.set.hasTimes()) {
        knowledge.agreed(there, Looks.ofContent(draft.base, there, now));
        drop(entry);
      } else if (access || (then != null && then.givesAccessAs(now))) {
        layer.stamp(there, now);
      }
    } else if (then == null && Fingerprint.isOfContent(draft.looks.at(there))) {
      layer.stamp(there, now.seenAs(draft.looks.at(there))); // it was away, and may be back as seen
    }
  }

  /** A file in its place is the draft's new version of it, which the base has not agreed to. */
  private void bothDeleted(Path origin) {
    Node directory = byOrigin.get(origin.getParent());
    Node.Child child = directory == null ? null : directory.children.get(origin.getFileName());
    Node successor = child == null ? null : child.node();
    if (byOrigin.containsKey(origin)
        || (successor != null
            && successor.kind != EntryKind.DIRECTORY
            && requireNonNull(layer.taken.get(origin)).kind() != EntryKind.DIRECTORY)) {
      return;
    }
    layer.untake(origin, directory);
    knowledge.agreed(origin, Fingerprint.ABSENT);
  }

  /** From here on the attributes alone tell whether the entry is the one that the draft saw. */
  private void renew(Path origin, Stamp now) throws IOException {
    Stamp then = requireNonNull(layer.taken.get(origin));
    if (then.seen == Fingerprint.STALE || !then.givesAccessAs(now)) {
      return;
    }
    if (now.kind() == EntryKind.DIRECTORY) {
      layer.stamp(origin, now);
    } else if (Fingerprint.isOfContent(then.seen) && !(then.vouches && then.matches(now))) {
      boolean same = Looks.ofContent(draft.base, origin, now) == then.seen;
      layer.stamp(origin, now.seenAs(same ? then.seen : Fingerprint.STALE));
    }
  }

  private void drop(Plan.Entry entry) {
    byOrigin.remove(entry.node().origin);
    layer.leaveToBase(entry.directory(), entry.name());
  }

  /** Tells whether all that was set on {@code node} is as {@code stamp} has it. */
  private static boolean isSetIn(Node node, @Nullable Stamp stamp) {
    Details set = node.set;
    return stamp != null
        && hasAccessIn(node, stamp)
        && set.accessed == null
        && set.created == null
        && (set.modified == null || set.modified.equals(stamp.attributes.lastModifiedTime()));
  }

  private static boolean hasAccessIn(Node node, Stamp stamp) {
    Details other = Details.of(stamp.attributes);
    return node.kind == stamp.kind() && node.set.over(other).givesAccessAs(other);
  }

  private static boolean givesAccessAs(Node node, Stamp now) {
    return node.set.over(node.initial).givesAccessAs(Details.of(now.attributes));
  }

  private boolean isSpelledAsInBase(Path there) throws IOException {
    return draft.base.storedName(there).toString().equals(String.valueOf(there.getFileName()));
  }

  /** Tells whether a file was opened for writing, and never written. */
  private boolean wasOnlyRead(Node node, Stamp then) throws IOException {
    return node.content != null
        && node.content.isCopy
        && node.set.isEmpty()
        && Fingerprint.ofContent(node.content.checksum, then.attributes) == then.seen
        && Attributes.read(node.content.site, false)
            .lastModifiedTime()
            .equals(then.attributes.lastModifiedTime())
        && Fingerprint.checksum(node.content.site) == node.content.checksum;
  }

  private boolean wasMovedToo(Node node, Stamp rival) throws IOException {
    Path origin = requireNonNull(node.origin);
    return node.set.isEmpty()
        && node.children.isEmpty()
        && rival.attributes.fileKey() != null
        && requireNonNull(layer.taken.get(origin)).hasContentOf(rival)
        && survey.at(origin) == null;
  }

  private boolean hasContentOf(Node node, Path there, Stamp now) throws IOException {
    if (node.content == null) {
      return Links.read(draft.base.site(there)).equals(node.linkText);
    }
    return now.attributes.size() == Attributes.read(node.content.site, false).size()
        && Difference.haveSameContent(node.content.site, draft.base.site(there));
  }
}
