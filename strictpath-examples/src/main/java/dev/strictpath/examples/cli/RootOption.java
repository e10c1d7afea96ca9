package dev.strictpath.examples.cli;

import dev.strictpath.PathBoundary;
import dev.strictpath.Policy;
import dev.strictpath.StrictPath;
import dev.strictpath.roots.LogicalPaths;
import dev.strictpath.roots.ShellExpansion;
import java.io.File;
import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.NoSuchFileException;
import java.nio.file.NotDirectoryException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The directory or SQLite file that {@code --root} names, and how the user spells it.
 *
 * @param jail accepts absolute paths in that spelling, if it is a directory
 */
record RootOption(PathBoundary<Jail> jail, Path spelling, boolean isDatabase) {
  static RootOption open(String text, Main main) throws IOException {
    LogicalPaths logical = LogicalPaths.detect();
    Path directory = expand(text, main.environment);
    try {
      Path given = directory.toAbsolutePath();
      // ".." after a link is not the parent that the text suggests.
      Path tidy =
          Files.exists(given.normalize()) && Files.isSameFile(given, given.normalize())
              ? given.normalize()
              : given.toRealPath();
      Path seen = logical.toLogical(tidy);
      boolean file = Files.isRegularFile(seen);
      return new RootOption(
          file ? database(text, seen, main) : PathBoundary.of(seen),
          directory.isAbsolute() ? tidy : seen,
          file);
    } catch (NoSuchFileException | NotDirectoryException e) {
      throw new IOException(
          "the root "
              + text
              + " is not an existing directory"
              + (Databases.isNamedAsOne(text) ? "; for a new SQLite root, make an empty file" : ""),
          e);
    } catch (AccessDeniedException e) {
      throw new IOException("cannot use the root " + text + ": permission denied", e);
    }
  }

  private static PathBoundary<Jail> database(String text, Path file, Main main) throws IOException {
    try {
      return main.databases.open(file);
    } catch (IOException e) {
      String reason = e instanceof FileSystemException known ? known.getReason() : e.getMessage();
      throw new IOException("the root " + text + " is a file: " + reason, e);
    }
  }

  /** Expands {@code ~} and variables, unless that fails and a directory has that very name. */
  static Path expand(String text, Map<String, String> environment) throws IOException {
    if (text.isEmpty()) { // most likely an unset shell variable
      throw new IOException(
          "cannot use the directory: it is empty; check --root and WORKSPACE_DIR");
    }
    try {
      return ShellExpansion.expand(text, environment);
    } catch (InvalidPathException e) {
      if (Files.isDirectory(Path.of(text))) {
        return Path.of(text);
      }
      throw new IOException(text + ": " + e.getReason(), e);
    }
  }

  /**
   * Returns this root with the databases among {@code roots} denied. Reading one as a plain file
   * would drop SQLite's locks, and copying it into itself would never end.
   */
  RootOption without(List<RootOption> roots) throws IOException {
    List<String> globs = new ArrayList<>();
    for (RootOption root : roots) {
      if (root.isDatabase && !isDatabase) {
        Path top = jail.root().interopPath();
        Path file = root.spelling.toRealPath();
        if (file.startsWith(top)) {
          String name = top.relativize(file).toString().replace(File.separatorChar, '/');
          globs.add(name.replaceAll("[*?\\[\\]{}\\\\!]", "\\\\$0") + "{,-wal,-shm,-open}");
        }
      }
    }
    return globs.isEmpty()
        ? this
        : new RootOption(
            jail.restrict(Policy.builder().deny(globs.toArray(String[]::new)).build()),
            spelling,
            false);
  }

  /** Returns the path in a database for a text as {@link #show} gives it, or else null. */
  @Nullable String inside(String text) {
    String separator = spelling.getFileSystem().getSeparator();
    return isDatabase && (text + separator).startsWith(spelling + separator)
        ? "." + text.substring(spelling.toString().length())
        : null;
  }

  String show(StrictPath<?> path) {
    String separator = spelling.getFileSystem().getSeparator();
    String below = path.relativePath().replace("/", separator);
    return below.isEmpty() || spelling.getNameCount() == 0
        ? spelling + below
        : spelling + separator + below;
  }
}
