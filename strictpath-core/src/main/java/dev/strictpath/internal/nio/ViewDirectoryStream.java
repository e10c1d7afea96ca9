package dev.strictpath.internal.nio;

import static java.util.Objects.requireNonNull;

import dev.strictpath.internal.engine.OpenDirectory;
import dev.strictpath.internal.io.AutoCloser;
import dev.strictpath.internal.policy.Filter;
import java.io.IOException;
import java.lang.ref.Cleaner;
import java.nio.file.ClosedDirectoryStreamException;
import java.nio.file.DirectoryIteratorException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.Iterator;
import java.util.NoSuchElementException;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/** The entries of an {@link OpenDirectory}, as paths below the one that it was opened by. */
class ViewDirectoryStream implements DirectoryStream<Path> {
  final ViewPath path;
  final OpenDirectory directory;
  private final Filter<? super Path> filter;
  private final Cleaner.Cleanable closing;
  private final AtomicBoolean iterated = new AtomicBoolean();
  private final AtomicReference<@Nullable ViewPath> latest = new AtomicReference<>();

  ViewDirectoryStream(ViewPath path, OpenDirectory directory, Filter<? super Path> filter) {
    this.path = path;
    this.directory = directory;
    this.filter = filter;
    closing = AutoCloser.closeAfter(this, directory);
  }

  /** Lists {@code subject} under the name {@code path}. The stream is secure if the host's is. */
  static ViewDirectoryStream open(
      ViewPath path, Locatable subject, boolean follow, Filter<? super Path> filter)
      throws IOException {
    OpenDirectory directory = OpenDirectory.of(subject.locate(true), follow);
    return path.getFileSystem()
        .track(
            directory.isHeld()
                ? new SecureViewDirectoryStream(path, directory, filter)
                : new ViewDirectoryStream(path, directory, filter));
  }

  /**
   * {@link Files#walk} inspects each entry as soon as it is listed, and that one look goes through
   * the open directory. Null means "resolve the path".
   */
  final @Nullable BasicFileAttributes attributesOfLatest(ViewPath entry) throws IOException {
    if (!latest.compareAndSet(entry, null) || !directory.isHeld() || !directory.isOpen()) {
      return null;
    }
    return directory.attributes(
        requireNonNull(entry.names().get(entry.names().size() - 1).stored()), entry);
  }

  @Override
  public final Iterator<Path> iterator() {
    if (!directory.isOpen()) {
      throw new ClosedDirectoryStreamException();
    }
    if (iterated.getAndSet(true)) {
      throw new IllegalStateException("the stream has given its iterator already");
    }
    return new Iterator<>() {
      private @Nullable Path next;

      @Override
      public boolean hasNext() {
        if (next == null) {
          next = advance();
        }
        return next != null;
      }

      @Override
      public Path next() {
        Path entry = next != null ? next : advance();
        next = null;
        if (entry == null) {
          throw new NoSuchElementException();
        }
        return entry;
      }
    };
  }

  @Override
  public final void close() throws IOException {
    try {
      directory.close();
    } finally {
      closing.clean();
    }
  }

  private @Nullable Path advance() {
    try {
      for (Path name; (name = directory.next()) != null; ) {
        ViewPath entry = path.child(name, this);
        if (filter.accept(entry)) {
          latest.setRelease(entry);
          return entry;
        }
      }
      return null;
    } catch (IOException e) {
      throw new DirectoryIteratorException(e);
    }
  }
}
