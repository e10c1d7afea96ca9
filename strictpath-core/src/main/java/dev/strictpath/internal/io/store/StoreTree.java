package dev.strictpath.internal.io.store;

import static java.util.Objects.requireNonNull;

import dev.strictpath.Enforcement;
import dev.strictpath.internal.io.Directory;
import dev.strictpath.internal.io.Tree;
import dev.strictpath.internal.parse.Platform;
import dev.strictpath.internal.parse.Printable;
import dev.strictpath.internal.parse.Refusal;
import dev.strictpath.internal.resolve.Cursor;
import dev.strictpath.internal.resolve.EntryKind;
import dev.strictpath.internal.resolve.Root;
import java.io.IOException;
import java.nio.file.NotDirectoryException;
import java.nio.file.NotLinkException;
import java.nio.file.Path;

/**
 * A prefix in an object store. With no links, a location is its own proof: a join and the way to a
 * directory need no request.
 */
public final class StoreTree implements Tree {
  private final Path anchor;
  private final Bucket bucket;

  /** Takes the anchor of {@link #root}. A prefix needs no key to exist, but must not be a file. */
  public StoreTree(Path anchor) throws IOException {
    this.anchor = anchor;
    bucket = new Bucket(anchor);
    StoreEntry entry = anchor.getNameCount() == 0 ? null : bucket.object(anchor);
    if (entry != null && !entry.isDirectory() && bucket.isEmpty(anchor)) {
      throw new NotDirectoryException(Printable.escape(anchor.toString()));
    }
  }

  /** Returns the root for a provider's path. */
  public static Root root(Path directory) {
    Path alias =
        new KeySpace(directory.getFileSystem()).getPath(directory.toAbsolutePath().toString());
    Path real = alias.normalize();
    return new Root(Platform.of(real), real, real, alias);
  }

  @Override
  public Enforcement enforcement() {
    return Enforcement.RECHECK;
  }

  @Override
  public Path outward(Path location) {
    return ((KeySpace) anchor.getFileSystem()).outward(location);
  }

  @Override
  public Path anchor() {
    return anchor;
  }

  @Override
  public Directory open(Path location) {
    return new StoreDirectory(bucket, location);
  }

  /** Takes every name for a directory, which is all that the resolver needs to know here. */
  @Override
  public Cursor cursor() {
    return new Cursor() {
      private Path here = anchor;

      @Override
      public EntryKind start(Path directory) {
        here = directory;
        return EntryKind.DIRECTORY;
      }

      @Override
      public Step step(Path name) throws Refusal {
        here = here.resolve(name);
        bucket.requireSpelling(here);
        return new Step(EntryKind.DIRECTORY, name);
      }

      @Override
      public void leave() {
        here = requireNonNull(here.getParent());
      }

      @Override
      public Path readLink(Path name) throws NotLinkException {
        throw new NotLinkException(null);
      }

      @Override
      public void close() {}
    };
  }
}
