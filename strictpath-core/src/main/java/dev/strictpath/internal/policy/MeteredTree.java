package dev.strictpath.internal.policy;

import dev.strictpath.AuditEvent.Operation;
import dev.strictpath.Enforcement;
import dev.strictpath.Usage;
import dev.strictpath.internal.io.Directory;
import dev.strictpath.internal.io.Shortcuts;
import dev.strictpath.internal.io.Tree;
import dev.strictpath.internal.resolve.Cursor;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.FileSystemException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.locks.ReentrantLock;

/** A tree whose changes are counted against one quota. Stacked quotas wrap one another. */
final class MeteredTree implements Tree {
  final Ledger ledger;
  final Limits limits;
  final Tree tree;

  MeteredTree(Tree tree, Ledger ledger, Limits limits) {
    this.tree = tree;
    this.ledger = ledger;
    this.limits = limits;
  }

  /** Limits what is below {@code root}. For a limit on totals, it counts what is there now. */
  static MeteredTree of(Tree tree, Path root, Limits limits) throws IOException {
    Ledger ledger = Ledger.of(tree, root);
    // Roots only ever narrow, so locks are always taken from the deepest up.
    MeteredTree metered =
        tree instanceof MeteredTree same && same.ledger.equals(ledger)
            ? new MeteredTree(same.tree, ledger, limits.and(same.limits))
            : new MeteredTree(tree, ledger, limits);
    if (limits.haveTotals()) {
      ledger.recount(metered.tree);
    }
    return metered;
  }

  /** Returns the usage under the innermost limit on totals that {@code tree} has. */
  static Optional<Usage> usage(Tree tree) {
    if (tree instanceof MeteredTree metered) {
      return metered.limits.haveTotals()
          ? Optional.of(metered.ledger.usage())
          : usage(metered.tree);
    }
    return Optional.empty();
  }

  @Override
  public Enforcement enforcement() {
    return tree.enforcement();
  }

  /** Between different quotas, a move is a copy and a delete, which are both counted. */
  @Override
  public Object family() {
    return List.of(ledger, tree.family());
  }

  @Override
  public Object namespace() {
    return tree.namespace();
  }

  @Override
  public Path outward(Path location) {
    return tree.outward(location);
  }

  @Override
  public Path anchor() {
    return tree.anchor();
  }

  @Override
  public Directory open(Path location) throws IOException {
    return new MeteredDirectory(tree.open(location), location, ledger, limits);
  }

  @Override
  public Cursor cursor() {
    return tree.cursor();
  }

  @Override
  public Shortcuts shortcuts() {
    return new MeteredShortcuts(tree.shortcuts(), ledger, limits);
  }

  @Override
  public Closeable begin(Operation operation) {
    return tree.begin(operation);
  }

  @Override
  @SuppressWarnings("ReferenceEquality") // a record's equals would keep the class loader
  public Tree uncached() {
    Tree plain = tree.uncached();
    return plain == tree ? this : new MeteredTree(plain, ledger, limits);
  }

  @Override
  public ReentrantLock writersLock() {
    return tree.writersLock();
  }

  @Override
  public void admitting(Operation operation, Path location) {
    tree.admitting(operation, location);
  }

  @Override
  public boolean mayHaveShortNames(Path directory) {
    return tree.mayHaveShortNames(directory);
  }

  @Override
  public boolean isStale(FileSystemException e) {
    return tree.isStale(e);
  }

  @Override
  public void refresh(Path location) {
    tree.refresh(location);
  }

  @Override
  public boolean isSameFile(Path location, Path other) throws IOException {
    return tree.isSameFile(location, other);
  }
}
