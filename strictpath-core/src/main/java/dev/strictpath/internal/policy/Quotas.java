package dev.strictpath.internal.policy;

import dev.strictpath.Usage;
import dev.strictpath.internal.io.Tree;
import dev.strictpath.internal.ops.Attributes;
import dev.strictpath.internal.ops.IoCallable;
import dev.strictpath.internal.ops.IoRunnable;
import dev.strictpath.internal.ops.Site;
import dev.strictpath.internal.ops.Walk;
import dev.strictpath.internal.resolve.EntryKind;
import dev.strictpath.internal.resolve.Root;
import java.io.IOException;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Carries the quotas of a tree over to a draft of it, and the draft's net change back. */
public final class Quotas {
  /**
   * A net change.
   *
   * @param bytes how many bytes its new files have
   * @param removed the files that it deletes or replaces, by location
   * @param entries how many entries it adds, or if negative frees
   * @param fullest counts the entries of the fullest directory that gains any
   */
  public record Growth(
      long bytes, Map<Path, BasicFileAttributes> removed, long entries, IoCallable<Long> fullest) {}

  /** The counts of every quota on a tree at one moment. */
  public static final class Totals {
    private final Map<Ledger, Usage> counts = new HashMap<>(2);

    private Totals() {}

    /** Says that {@code tree} is as it was then. A quota that came later has to count it. */
    public void restore(Tree tree) throws IOException {
      for (Ledger ledger : Ledger.allIn(tree)) {
        ledger.refresh(tree, counts.get(ledger));
      }
    }

    private void add(Tree tree, Path top, int sign) throws IOException {
      for (Map.Entry<Ledger, Usage> entry : counts.entrySet()) {
        Usage part = share(tree, entry.getKey().root, top);
        Usage all = entry.getValue();
        entry.setValue(
            new Usage(all.bytes() + sign * part.bytes(), all.entries() + sign * part.entries()));
      }
    }

    /** Counts all at and below {@code top}, and the directories between it and {@code root}. */
    private static Usage share(Tree tree, Path root, Path top) throws IOException {
      long[] sums = new long[2];
      Walk.Visitor count =
          (location, kind) -> {
            sums[0] +=
                kind == EntryKind.FILE ? Attributes.read(new Site(tree, location), true).size() : 0;
            sums[1] += kind == EntryKind.MISSING ? 0 : 1;
          };
      if (top.startsWith(root)) {
        Path here = root;
        for (Path name : Root.namesBetween(root, top)) {
          here = here.resolve(name);
          EntryKind kind = Attributes.kind(new Site(tree, here), true);
          count.visit(here, kind);
          if (kind != EntryKind.DIRECTORY) {
            return new Usage(sums[0], sums[1]);
          }
        }
        Walk.below(new Site(tree, top), count);
      }
      return new Usage(sums[0], sums[1]);
    }
  }

  private Quotas() {}

  /** Returns {@code tree} without its meters. */
  public static Tree beneath(Tree tree) {
    return tree instanceof MeteredTree metered ? beneath(metered.tree) : tree;
  }

  /** Returns {@code draft} under the limits of {@code base}, with counts of its own. */
  public static Tree copy(Tree base, Tree draft) {
    if (!(base instanceof MeteredTree metered)) {
      return draft;
    }
    Ledger ledger = Ledger.of(draft, metered.ledger.root);
    ledger.copyTotals(metered.ledger);
    return new MeteredTree(copy(metered.tree, draft), ledger, metered.limits);
  }

  /** Counts again for the quotas that {@code tree} is under, and those below {@code root}. */
  public static void recount(Tree tree, Path root) throws IOException {
    for (Ledger ledger : Ledger.allIn(tree)) {
      if (ledger.root.startsWith(root) || meters(ledger, tree)) {
        ledger.refresh(tree, null);
      }
    }
  }

  private static boolean meters(Ledger ledger, Tree tree) {
    return tree instanceof MeteredTree metered
        && (metered.ledger.equals(ledger) || meters(ledger, metered.tree));
  }

  /** Runs {@code step} while no metered step can change {@code tree}. */
  public static <T> T whileStill(Tree tree, IoCallable<T> step) throws IOException {
    List<Ledger> ledgers = new ArrayList<>(Ledger.allIn(tree));
    // Locks are always taken from the deepest root up, so the outermost call is the deepest's.
    ledgers.sort(
        Comparator.comparingInt((Ledger ledger) -> ledger.root.getNameCount())
            .thenComparing(ledger -> ledger.root));
    IoCallable<T> locked = step;
    for (Ledger ledger : ledgers) {
      IoCallable<T> inner = locked;
      locked = () -> ledger.locked(inner);
    }
    return locked.call();
  }

  /** Returns the counts of {@code tree}, which must be {@linkplain #whileStill still}. */
  public static Totals totals(Tree tree) {
    Totals totals = new Totals();
    for (Ledger ledger : Ledger.allIn(tree)) {
      ledger.named().ifPresent(usage -> totals.counts.put(ledger, usage));
    }
    return totals;
  }

  /**
   * Runs {@code change} on a {@linkplain #whileStill still} tree, and counts again only what it may
   * change: all at and below {@code tops}, and the directories above them.
   */
  public static void recountAfter(Tree tree, Collection<Path> tops, IoRunnable change)
      throws IOException {
    Totals totals = totals(tree);
    Path top = tops.iterator().next();
    // Several can be spellings of one name, which would be counted twice.
    totals.counts.keySet().removeIf(ledger -> tops.size() > 1 || ledger.root.startsWith(top));
    totals.add(tree, top, -1);
    change.run();
    totals.add(tree, top, 1);
    totals.restore(tree);
  }

  /**
   * Refuses a growth that has no room in {@code tree}. Otherwise it runs {@code change}, which goes
   * {@link #beneath} the meters, and counts the growth. Other writers wait meanwhile.
   */
  public static void absorb(Tree tree, IoCallable<Growth> measure, IoRunnable change)
      throws IOException {
    if (!(tree instanceof MeteredTree metered)) {
      change.run();
      return;
    }
    Growth growth = measure.call();
    Ledger ledger = metered.ledger;
    Limits limits = metered.limits;
    ledger.update(
        () -> {
          long freed =
              growth.removed().entrySet().stream()
                  .mapToLong(file -> ledger.freedBy(file.getValue(), file.getKey()))
                  .sum();
          ledger.requireBytes(growth.bytes() - freed, limits);
          if (growth.entries() > 0 && growth.entries() > limits.entries() - ledger.entries) {
            throw Limits.passed(limits.entries(), "entries");
          }
          if (limits.directoryEntries() != Limits.UNLIMITED
              && growth.fullest().call() > limits.directoryEntries()) {
            throw Limits.passed(limits.directoryEntries(), "entries in a directory");
          }
          ledger.directories.clear();
          absorb(metered.tree, () -> growth, change);
          ledger.addBytes(growth.bytes());
          ledger.entries = Math.max(0, ledger.entries + growth.entries());
          growth.removed().forEach((location, file) -> ledger.free(file, location));
        });
  }
}
