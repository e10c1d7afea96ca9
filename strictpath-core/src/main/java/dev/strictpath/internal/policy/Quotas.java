package dev.strictpath.internal.policy;

import dev.strictpath.internal.io.Tree;
import dev.strictpath.internal.ops.IoCallable;
import dev.strictpath.internal.ops.IoRunnable;
import java.io.IOException;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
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

  /** Counts {@code tree} again for every quota on it. */
  public static void recount(Tree tree) throws IOException {
    for (Ledger ledger : Ledger.allIn(tree)) {
      ledger.refresh(tree);
    }
  }

  /**
   * Refuses a growth that has no room in {@code tree}. Otherwise it runs {@code change}, which goes
   * {@link #beneath} the meters, and counts the growth. Other writers wait meanwhile.
   */
  public static void absorb(Tree tree, Growth growth, IoRunnable change) throws IOException {
    if (!(tree instanceof MeteredTree metered)) {
      change.run();
      return;
    }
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
          absorb(metered.tree, growth, change);
          ledger.addBytes(growth.bytes());
          ledger.entries = Math.max(0, ledger.entries + growth.entries());
          growth.removed().forEach((location, file) -> ledger.free(file, location));
        });
  }
}
