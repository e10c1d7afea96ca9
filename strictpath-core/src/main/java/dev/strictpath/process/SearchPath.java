package dev.strictpath.process;

import dev.strictpath.internal.parse.Printable;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Finds a program as the child would, so that a missing one is an exception with a reason. */
final class SearchPath {
  private static final List<String> OF_THE_JVM =
      split(Objects.requireNonNullElse(System.getenv("PATH"), ""));
  private static final List<String> USUAL = List.of("/usr/local/bin", "/usr/bin", "/bin");

  private final Path root;
  private final Predicate<Path> readable;

  /** Takes where the child starts, and the test for a canonical location that it may read. */
  SearchPath(Path root, Predicate<Path> readable) {
    this.root = root;
    this.readable = readable;
  }

  /** Returns the JVM's {@code PATH} as far as the child can use it, and the usual directories. */
  String byDefault() {
    Set<String> directories = new LinkedHashSet<>();
    for (String directory : OF_THE_JVM) {
      Path path = parsed(directory);
      if (path != null && path.isAbsolute() && readable.test(path.normalize())) {
        directories.add(directory);
      }
    }
    directories.addAll(USUAL);
    return String.join(":", directories);
  }

  /** Returns the path to run, which starts with {@code /} or {@code ./} and so is no option. */
  String find(String program, String path) throws IOException {
    if (program.contains("/")) {
      return requireReadable(program);
    }
    for (String directory : split(path)) {
      String file = (directory.isEmpty() ? "." : directory) + "/" + program;
      Path found = executable(file);
      if (found != null && readable.test(found)) {
        return anchored(file);
      }
    }
    // Only to say why: it may be where the child cannot read.
    for (List<String> directories : List.of(split(path), OF_THE_JVM)) {
      for (String directory : directories) {
        Path found = directory.startsWith("/") ? executable(directory + "/" + program) : null;
        if (found != null && !readable.test(found)) {
          throw unreadable(found);
        }
      }
    }
    throw new StartFailure("it is not in the PATH " + Printable.escape(path));
  }

  private String requireReadable(String file) throws IOException {
    Path found = executable(file);
    if (found == null) {
      throw new StartFailure("there is no executable file of that name");
    } else if (!readable.test(found)) {
      throw unreadable(found);
    }
    return anchored(file);
  }

  /** Returns where {@code file} leads, if that is a file that can be run. */
  private @Nullable Path executable(String file) throws IOException {
    Path given = parsed(file);
    if (given == null) {
      return null;
    }
    Path path = root.resolve(given);
    return Files.isExecutable(path) && Files.isRegularFile(path) ? path.toRealPath() : null;
  }

  private static StartFailure unreadable(Path found) {
    return new StartFailure(
        "it is "
            + Printable.escape(found.toString())
            + ", which a confined program cannot read; add its installation with alsoReading");
  }

  private static String anchored(String file) {
    return file.startsWith("/") || file.startsWith("./") ? file : "./" + file;
  }

  private static @Nullable Path parsed(String text) {
    try {
      return Path.of(text);
    } catch (InvalidPathException e) {
      return null; // the locale cannot encode it
    }
  }

  private static List<String> split(String path) {
    return List.of(path.split(File.pathSeparator, -1));
  }
}
