package dev.strictpath.mount;

import dev.strictpath.internal.io.Mounts;
import dev.strictpath.internal.parse.Platform;
import dev.strictpath.internal.parse.Printable;
import dev.strictpath.internal.parse.RawNames;
import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import org.jspecify.annotations.Nullable;

/**
 * Checks where a mount is to go. The thread that serves a mount must never come to it, for it would
 * wait for itself: so it is not inside the root, and being empty, it hides nothing that is needed.
 */
final class MountPoint {
  private MountPoint() {}

  /** Returns the real path of {@code directory}. {@code root} is a draft's base for a draft. */
  static Path check(Path directory, Path root) throws IOException {
    if (!Platform.of(directory).isLinux()) {
      throw failure(directory, "that needs a directory of Linux's own file system");
    }
    Path real;
    try {
      real = directory.toRealPath();
    } catch (NoSuchFileException e) {
      throw new NoSuchFileException(
          Printable.escape(directory.toString()), null, "cannot mount: there is no such directory");
    }
    if (isInside(real, root)) {
      throw failure(directory, "the mount point is inside the root; choose one outside");
    } else if (!Files.isDirectory(real)) {
      throw failure(directory, "it is not a directory");
    } else if (Mounts.isMountPoint(real)) {
      throw failure(directory, "something is already mounted there");
    } else if (!RawNames.isText(real)) {
      throw failure(directory, "its path is not text in this locale");
    }
    try (DirectoryStream<Path> entries = Files.newDirectoryStream(real)) {
      if (entries.iterator().hasNext()) {
        throw failure(directory, "the directory is not empty");
      }
    }
    return real;
  }

  static FileSystemException failure(Path mountPoint, String reason) {
    return new FileSystemException(
        Printable.escape(mountPoint.toString()), null, "cannot mount: " + reason);
  }

  /** Compares files and not paths, which also finds a root behind a bind mount or a view. */
  private static boolean isInside(Path real, Path root) throws IOException {
    Platform platform = Platform.of(root);
    Object key = platform.isRemote() || platform.isDatabase() ? null : key(root);
    for (Path above = real; key != null && above != null; above = above.getParent()) {
      if (key.equals(key(above))) {
        return true;
      }
    }
    return false;
  }

  private static @Nullable Object key(Path directory) throws IOException {
    try {
      return Files.readAttributes(directory, BasicFileAttributes.class).fileKey();
    } catch (NoSuchFileException e) {
      return null; // a root that only a draft has
    }
  }
}
