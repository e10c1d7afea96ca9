package dev.strictpath.examples.web;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * Where the file or folder behind a handle is. Java can change an open file's content but not its
 * mode or times, so those go by name, and the name can be another file's by now.
 */
final class SftpWhereabouts {
  private Path path;
  private BasicFileAttributes attributes;

  /** {@code opened} is a path of the file system that spends no rate limit. */
  SftpWhereabouts(Path opened) throws IOException {
    path = opened.toRealPath();
    attributes = SftpAttributes.read(path);
  }

  /** Returns the attributes as {@link #find} last saw them. */
  BasicFileAttributes attributes() {
    return attributes;
  }

  /** Returns where it is now, whoever has renamed it, or nothing if it has been deleted. */
  Optional<Path> find() {
    Path root = requireNonNull(path.getRoot());
    boolean found =
        search(path, 0)
            || search(requireNonNullElse(path.getParent(), root), 1)
            || search(root, Integer.MAX_VALUE);
    return found ? Optional.of(path) : Optional.empty();
  }

  /** While the handle is open, no other file can get its key. Without keys, the name has to do. */
  private boolean search(Path start, int depth) {
    Object key = attributes.fileKey();
    if (key == null && depth > 0) {
      return false;
    }
    try (Stream<Path> same =
        Files.find(start, depth, (entry, seen) -> Objects.equals(key, seen.fileKey()))) {
      Path found = same.findAny().orElse(null);
      if (found != null) {
        attributes = SftpAttributes.read(found);
        path = found;
      }
      return found != null;
    } catch (IOException | UncheckedIOException e) {
      return false;
    }
  }
}
