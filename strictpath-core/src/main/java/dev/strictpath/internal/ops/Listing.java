package dev.strictpath.internal.ops;

import dev.strictpath.internal.io.Directory;
import dev.strictpath.internal.io.SecureListing;
import dev.strictpath.internal.parse.Platform;
import dev.strictpath.internal.resolve.EntryKind;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.DirectoryIteratorException;
import java.nio.file.DirectoryStream;
import java.nio.file.Path;
import java.util.Collections;
import java.util.Iterator;
import org.jspecify.annotations.Nullable;

/** An open directory, part-way through its entries. */
final class Listing implements Closeable {
  private final Directory directory;
  private final DirectoryStream<Path> stream;
  private final boolean host;
  private Iterator<Path> entries;

  /** Takes over {@code directory}, and closes it if it cannot be listed. */
  Listing(Directory directory, Path name) throws IOException {
    this.directory = directory;
    host = Platform.of(name).isHost();
    try (Undo close = new Undo(name, directory::close)) {
      stream = directory.list();
      close.cancel();
    }
    entries = stream.iterator();
  }

  Directory directory() {
    return directory;
  }

  /** Returns the next name, or null after the last. */
  @Nullable Path next() throws IOException {
    try {
      while (entries.hasNext()) {
        Path name = entries.next().getFileName();
        if (name != null && (host || isName(name.toString()))) {
          return name;
        }
      }
      return null;
    } catch (DirectoryIteratorException e) {
      entries = Collections.emptyIterator(); // or a caller that goes on would fail for ever
      throw e.getCause();
    }
  }

  /** Tells whether the entry {@code name}, of which {@code selection} speaks, is to be reported. */
  boolean reports(Path name, Selection selection) throws IOException {
    return selection.reported()
        && (!selection.needsDirectory() || directory.kind(name) == EntryKind.DIRECTORY);
  }

  /** Returns the listing's own handle on the directory, if the file system gives it one. */
  @Nullable SecureListing handle() {
    return SecureListing.of(stream);
  }

  @Override
  public void close() throws IOException {
    try (directory) {
      stream.close();
    }
  }

  /** A server can list anything, and a name such as {@code ..} would lead a walk out. */
  private static boolean isName(String text) {
    return !text.isEmpty() && !text.equals(".") && !text.equals("..") && !text.contains("/");
  }
}
