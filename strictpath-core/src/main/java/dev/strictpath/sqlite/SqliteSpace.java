package dev.strictpath.sqlite;

import dev.strictpath.internal.io.plain.PlainSpace;
import java.io.IOException;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.nio.file.WatchService;
import java.nio.file.attribute.UserPrincipalLookupService;
import java.util.Set;

/** The paths in one database. */
final class SqliteSpace extends PlainSpace {
  private static final Set<String> VIEWS = Set.of("basic", "owner", "posix");

  private final Path file;
  private final boolean readOnly;
  volatile boolean open = true;

  SqliteSpace(Path file, boolean readOnly) {
    this.file = file;
    this.readOnly = readOnly;
  }

  /** The driver would store half a surrogate pair as a question mark, which is another name. */
  @Override
  public Path getPath(String first, String... more) {
    Path path = super.getPath(first, more);
    String text = path.toString();
    for (int i = 0; i < text.length(); ) {
      int character = text.codePointAt(i);
      if (character == 0 || Character.getType(character) == Character.SURROGATE) {
        throw new InvalidPathException(text, "it is not text that can be stored");
      }
      i += Character.charCount(character);
    }
    return path;
  }

  /** Returns a path below the database, which is a regular file, so that it leads nowhere. */
  @Override
  public Path outward(Path location) {
    Path path = location.getNameCount() == 0 ? file.resolve(".") : file;
    for (Path name : location) {
      String text = name.toString();
      try {
        // On Windows, these two would make a path of a name.
        path = path.resolve(text.replace('\\', '_').replace(':', '_'));
      } catch (InvalidPathException e) {
        path = path.resolve(text.replaceAll("[^\\w.-]", "_"));
      }
    }
    return path;
  }

  @Override
  public boolean isOpen() {
    return open;
  }

  @Override
  public boolean isReadOnly() {
    return readOnly;
  }

  @Override
  public Set<String> supportedFileAttributeViews() {
    return VIEWS;
  }

  @Override
  public UserPrincipalLookupService getUserPrincipalLookupService() {
    return new Owners();
  }

  @Override
  public WatchService newWatchService() throws IOException {
    throw Failures.cannot("be watched");
  }
}
