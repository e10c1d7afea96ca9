package dev.strictpath.internal.io.store;

import static java.nio.file.StandardCopyOption.REPLACE_EXISTING;
import static java.util.Objects.requireNonNull;

import dev.strictpath.PathRejectedException.Kind;
import dev.strictpath.internal.io.TemporaryNames;
import dev.strictpath.internal.parse.Refusal;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.channels.SeekableByteChannel;
import java.nio.file.DirectoryNotEmptyException;
import java.nio.file.DirectoryStream;
import java.nio.file.FileSystem;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.OpenOption;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.Arrays;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.StreamSupport;
import org.jspecify.annotations.Nullable;

/**
 * The only code that touches a store's provider. It hands over nothing but whole keys below the
 * anchor, and only those that the provider takes as they are.
 */
final class Bucket {
  private static final Pattern NOT_XML =
      Pattern.compile("[\\x00-\\x08\\x0B\\x0C\\x0E-\\x1F\\x{FFFE}\\x{FFFF}]");

  private final Path anchor;
  private final FileSystem store;

  /** Whether the provider looks for keys when it is asked about a name with a final slash. */
  private final boolean checksPrefixes;

  /**
   * Whether this is the AWS provider, which reads neither all of a listing nor of a delete's
   * answer.
   */
  private final boolean aws;

  /** Whether the store has been seen to answer with an empty page before one that has keys. */
  private volatile boolean skipsPages;

  /** The AWS provider cuts the bucket's name off the start of any key. */
  private final @Nullable String dropped;

  /** Finds out what the provider can do, which also shows that the bucket is there. */
  Bucket(Path anchor) throws IOException {
    this.anchor = anchor;
    store = ((KeySpace) anchor.getFileSystem()).store();
    aws = store.getClass().getName().startsWith("software.amazon.nio.");
    dropped =
        anchor.getNameCount() == 0 && aws
            ? store.getPath("/").toUri().toString().replaceFirst(".*/([^/]+)/*$", "$1")
            : null;
    checksPrefixes = !claims(anchor.resolve(TemporaryNames.beside(anchor)));
    if (aws && !claims(anchor) && !isEmpty(anchor)) {
      foundKeys(anchor);
    }
  }

  /** Tells whether the provider can be given {@code location} as a prefix, and not change it. */
  private boolean canSpell(Path location) {
    String text = location.getNameCount() == 0 ? "/" : location + "/";
    return (dropped == null || !text.startsWith("/" + dropped))
        && location.normalize().equals(location)
        && keeps(text, location);
  }

  void requireSpelling(Path location) throws Refusal {
    if (!canSpell(location)) {
      throw misspelled(location);
    }
  }

  /** A key is deleted by naming it in XML, which cannot hold every character. */
  void requireDeletable(Path location) throws Refusal {
    if (aws && NOT_XML.matcher(location.toString()).find()) {
      throw new Refusal(
          Kind.INVALID_NAME,
          "a name has a control character, with which the provider could never delete it");
    }
  }

  /** Returns null for nothing. Where a key is also a prefix of others, it is the file. */
  @Nullable StoreEntry entry(Path location) throws IOException {
    if (location.equals(anchor)) {
      return StoreEntry.DIRECTORY;
    }
    if (!keeps(location.toString(), location) && isDirectory(location)) {
      return StoreEntry.DIRECTORY; // a final space is trimmed, but not one before a slash
    }
    StoreEntry entry = object(location);
    return entry == null && checksPrefixes && hasKeys(location) ? StoreEntry.DIRECTORY : entry;
  }

  @Nullable StoreEntry object(Path location) throws IOException {
    try {
      return Requests.send(
          () -> StoreEntry.of(Files.readAttributes(key(location), BasicFileAttributes.class)));
    } catch (NoSuchFileException e) {
      return null;
    }
  }

  boolean isDirectory(Path location) throws IOException {
    if (location.equals(anchor) || checksPrefixes) {
      return location.equals(anchor) || hasKeys(location);
    }
    StoreEntry entry = object(location);
    return entry != null && (entry.isDirectory() || !isEmpty(location));
  }

  @SuppressWarnings("StreamResourceLeak") // the caller closes it
  DirectoryStream<Path> list(Path location) throws IOException {
    return Requests.send(() -> Files.newDirectoryStream(prefix(location)));
  }

  boolean isEmpty(Path location) throws IOException {
    try (DirectoryStream<Path> keys = list(location)) {
      return Requests.send(() -> !keys.iterator().hasNext());
    }
  }

  SeekableByteChannel open(Path location, Set<? extends OpenOption> options) throws IOException {
    return new StoreChannel(Requests.send(() -> Files.newByteChannel(key(location), options)));
  }

  /** Writes the empty object whose key ends in a slash, as the stores' own consoles do. */
  void mark(Path location) throws IOException {
    Requests.send(
        () -> {
          Path marker = literal(prefix(location));
          return marker.getFileSystem().equals(store)
              ? Files.createDirectory(marker)
              : Files.write(marker, new byte[0]);
        });
    if (isDirectory(location)) {
      return;
    }
    if (!aws || !isMarked(location)) {
      throw Requests.cannot("hold an empty directory through this provider");
    }
    foundKeys(location);
  }

  /** The caller has seen that it is empty: the AWS provider deletes all that has the prefix. */
  void unmark(Path location) throws IOException {
    Requests.send(() -> Files.deleteIfExists(literal(prefix(location))));
    if (isDirectory(location)) {
      throw isEmpty(location) ? notDeleted() : new DirectoryNotEmptyException(null);
    }
  }

  void delete(Path location) throws IOException {
    Object before = aws ? version(location) : null;
    Requests.send(() -> Files.deleteIfExists(literal(key(location))));
    if (before != null && before.equals(version(location))) {
      throw notDeleted();
    }
  }

  /** Copies within the store if the provider can, and else through this process. */
  void copy(Path from, Bucket other, Path to) throws IOException {
    try {
      Requests.send(() -> Files.copy(key(from), other.key(to), REPLACE_EXISTING));
    } catch (FileSystemException e) {
      // The AWS provider cannot copy a key without a slash, or one that is no valid pattern.
      Path spool = Files.createTempFile("strictpath-copy", null);
      try {
        try (OutputStream out = Files.newOutputStream(spool)) {
          Requests.send(() -> Files.copy(key(from), out)); // whole, before the target is opened
        }
        Requests.send(() -> upload(spool, Files.newOutputStream(other.key(to))));
      } finally {
        Files.delete(spool);
      }
    }
  }

  /** Closing stores the object, so after a failure it would put a part in the old one's place. */
  static long upload(Path content, OutputStream object) throws IOException {
    long size = Files.copy(content, object);
    object.close();
    return size;
  }

  /** Returns what tells the object from one that is written after it, or null if there is none. */
  private @Nullable Object version(Path location) throws IOException {
    try {
      BasicFileAttributes object =
          Requests.send(() -> Files.readAttributes(key(location), BasicFileAttributes.class));
      return Arrays.asList(object.lastModifiedTime(), object.fileKey());
    } catch (NoSuchFileException e) {
      return null;
    }
  }

  private static FileSystemException notDeleted() {
    return new FileSystemException(
        null,
        null,
        "the store answered, but did not delete it; its access rules or a lock may forbid that");
  }

  /**
   * The AWS provider's own check reads one page, which may be empty. Its listing reads them all,
   * but shows a marker only in the parent's, which can be long.
   */
  private boolean hasKeys(Path location) throws IOException {
    if (claims(location)) {
      return true;
    }
    if (aws && !isEmpty(location)) {
      foundKeys(location);
      return true;
    }
    return skipsPages && isMarked(location);
  }

  /** Notes keys that the provider's check missed, unless they have only just been written. */
  private void foundKeys(Path location) throws IOException {
    if (!skipsPages && !claims(location)) {
      skipsPages = true;
    }
  }

  private boolean isMarked(Path location) throws IOException {
    String marker = "/" + location.getFileName() + "/";
    try (DirectoryStream<Path> keys = list(requireNonNull(location.getParent()))) {
      return Requests.send(
          () ->
              StreamSupport.stream(keys.spliterator(), false)
                  .anyMatch(key -> ("/" + key).endsWith(marker)));
    }
  }

  private boolean claims(Path location) throws IOException {
    try {
      return Requests.send(
          () -> {
            store.provider().checkAccess(prefix(location));
            return true;
          });
    } catch (NoSuchFileException e) {
      return false;
    } catch (FileSystemException e) {
      requireDeletable(location); // the answer repeats the name, and then is no XML
      throw e;
    }
  }

  /**
   * Google's provider writes and deletes a marker, or a key that is also a prefix, only with its
   * own idea of directories switched off.
   */
  private Path literal(Path path) throws IOException {
    if (!store.provider().getScheme().equals("gs")) {
      return path;
    }
    Path flat =
        store
            .provider()
            .newFileSystem(store.getPath("/").toUri(), Map.of("usePseudoDirectories", false))
            .getPath(path.toString());
    return flat.toRealPath().toString().equals(path.toRealPath().toString()) ? flat : path;
  }

  private Path key(Path location) throws Refusal {
    prefix(location);
    if (!keeps(location.toString(), location)) {
      throw misspelled(location);
    }
    return store.getPath(location.toString());
  }

  private Path prefix(Path location) throws Refusal {
    if (!location.startsWith(anchor)) {
      throw new Refusal(Kind.ESCAPE, "the key is outside the root");
    }
    requireSpelling(location);
    return store.getPath(location.getNameCount() == 0 ? "/" : location + "/");
  }

  private boolean keeps(String text, Path location) {
    try {
      Path path = store.getPath(text);
      return path.toString().equals(text) && path.getNameCount() == location.getNameCount();
    } catch (IllegalArgumentException e) {
      return false;
    }
  }

  private Refusal misspelled(Path location) {
    return new Refusal(
        Kind.INVALID_NAME,
        dropped != null && location.toString().startsWith("/" + dropped)
            ? "the provider changes a key that starts with the bucket's name; put the root under a prefix"
            : "the store's provider would change the name, as by trimming white space");
  }
}
