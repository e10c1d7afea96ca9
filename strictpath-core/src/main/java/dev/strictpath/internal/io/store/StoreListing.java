package dev.strictpath.internal.io.store;

import static java.util.Objects.requireNonNull;

import dev.strictpath.internal.parse.Printable;
import dev.strictpath.internal.resolve.EntryKind;
import java.io.IOException;
import java.nio.file.DirectoryIteratorException;
import java.nio.file.DirectoryStream;
import java.nio.file.Path;
import java.util.Iterator;
import java.util.NoSuchElementException;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The keys below a prefix as plain names. A key that is no name, such as {@code ..}, is left out.
 */
@SuppressWarnings("IterableAndIterator") // a DirectoryStream is iterated only once
final class StoreListing implements DirectoryStream<Path>, Iterator<Path> {
  private static final Logger LOG = LoggerFactory.getLogger("dev.strictpath");
  private static final AtomicBoolean WARNED = new AtomicBoolean();

  private final Path location;
  private final DirectoryStream<Path> stream;
  private final Iterator<Path> keys;
  private @Nullable Path next;
  private boolean nextIsPrefix;
  private @Nullable Path last;
  private boolean lastIsPrefix;

  StoreListing(Path location, DirectoryStream<Path> stream) throws IOException {
    this.location = location;
    this.stream = stream;
    keys = Requests.send(stream::iterator);
  }

  /** Returns what {@code name} was listed as, if it is the entry that was handed out last. */
  @Nullable EntryKind kind(Path name) {
    return !name.equals(last) ? null : lastIsPrefix ? EntryKind.DIRECTORY : EntryKind.FILE;
  }

  @Override
  public Iterator<Path> iterator() {
    return this;
  }

  @Override
  public boolean hasNext() {
    try {
      while (next == null && Requests.send(keys::hasNext)) {
        take(Requests.send(keys::next).toString());
      }
      return next != null;
    } catch (IOException e) {
      throw new DirectoryIteratorException(e);
    }
  }

  @Override
  public Path next() {
    if (!hasNext()) {
      throw new NoSuchElementException();
    }
    Path name = requireNonNull(next);
    last = name;
    lastIsPrefix = nextIsPrefix;
    next = null;
    return name;
  }

  @Override
  public void close() throws IOException {
    stream.close();
  }

  private void take(String key) {
    nextIsPrefix = key.endsWith("/");
    String text = nextIsPrefix ? key.substring(0, key.length() - 1) : key;
    int start = text.lastIndexOf('/') + 1;
    String name = text.substring(start);
    if (!name.matches("\\.{0,2}") && (location + "/").endsWith(text.substring(0, start))) {
      next = location.getFileSystem().getPath(name);
    } else if (WARNED.compareAndSet(false, true)) {
      LOG.warn(
          "an object store has keys that are not paths, such as {}; they are not listed",
          Printable.escape(key));
    }
  }
}
