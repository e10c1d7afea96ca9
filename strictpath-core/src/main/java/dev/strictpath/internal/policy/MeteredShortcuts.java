package dev.strictpath.internal.policy;

import static java.nio.file.StandardOpenOption.APPEND;
import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.CREATE_NEW;
import static java.nio.file.StandardOpenOption.TRUNCATE_EXISTING;
import static java.nio.file.StandardOpenOption.WRITE;

import dev.strictpath.internal.io.Shortcuts;
import dev.strictpath.internal.io.SmallFile;
import dev.strictpath.internal.parse.Input;
import dev.strictpath.internal.parse.Refusal;
import dev.strictpath.internal.resolve.Place;
import dev.strictpath.internal.resolve.Root;
import java.io.IOException;
import java.nio.channels.SeekableByteChannel;
import java.nio.file.OpenOption;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Shortcuts under a quota. A write that does not plainly fit is left to the meters to refuse. */
record MeteredShortcuts(Shortcuts inner, Ledger ledger, Limits limits) implements Shortcuts {
  private static final Set<OpenOption> NEW = Set.of(WRITE, CREATE_NEW);
  private static final Set<OpenOption> KNOWN =
      Set.of(WRITE, CREATE, CREATE_NEW, TRUNCATE_EXISTING, APPEND);

  @Override
  public boolean isCanonical(Path location, boolean directory) {
    return inner.isCanonical(location, directory);
  }

  @Override
  public @Nullable Place resolve(
      Root root, Path start, Input input, boolean followLast, Predicate<Path> mayPass)
      throws Refusal {
    return inner.resolve(root, start, input, followLast, mayPass);
  }

  @Override
  public long size(Path location) {
    return inner.size(location);
  }

  @Override
  public @Nullable SmallFile read(Path location) {
    return inner.read(location);
  }

  @Override
  public @Nullable SeekableByteChannel open(Path location) {
    return ledger.countsReaders() ? null : inner.open(location);
  }

  @Override
  public boolean write(Path location, byte[] bytes, Set<OpenOption> options) throws IOException {
    return KNOWN.containsAll(options)
        && ledger.locked(
            () -> {
              long old = inner.size(location);
              return old < 0
                  ? writeNew(location, bytes, options)
                  : overwrite(location, bytes, options, old);
            });
  }

  private boolean writeNew(Path location, byte[] bytes, Set<OpenOption> options)
      throws IOException {
    if (!(options.contains(CREATE) || options.contains(CREATE_NEW))
        || ledger.entries >= limits.entries()
        || limits.directoryEntries() != Limits.UNLIMITED
        || !ledger.directories.isEmpty()
        || !fits(0, bytes.length)) {
      return false;
    }

    boolean created = true; // a write throws only once it has the file
    try {
      created = counted(location, bytes, NEW, 0, bytes.length);
      return created;
    } finally {
      ledger.entries += created ? 1 : 0;
    }
  }

  /** A file that is open for writing has a claim, which only the plain way can find. */
  private boolean overwrite(Path location, byte[] bytes, Set<OpenOption> options, long old)
      throws IOException {
    long size =
        options.contains(APPEND)
            ? MeteredChannel.sum(old, bytes.length)
            : options.contains(TRUNCATE_EXISTING) ? bytes.length : Math.max(old, bytes.length);
    Set<OpenOption> existing = new HashSet<>(options);
    existing.remove(
        CREATE); // so that no entry is made uncounted, if another program deletes this one
    return !options.contains(CREATE_NEW)
        && ledger.open.isEmpty()
        && fits(old, size)
        && counted(location, bytes, existing, old, size);
  }

  private boolean fits(long old, long size) {
    return size <= limits.fileSize() && size - old <= limits.totalSize() - ledger.bytes;
  }

  private boolean counted(Path location, byte[] bytes, Set<OpenOption> options, long old, long size)
      throws IOException {
    try {
      boolean written = inner.write(location, bytes, options);
      ledger.addBytes(written ? size - old : 0);
      return written;
    } catch (Throwable e) {
      long now = inner.size(location);
      ledger.addBytes((now < 0 ? Math.max(old, size) : now) - old);
      throw e;
    }
  }
}
