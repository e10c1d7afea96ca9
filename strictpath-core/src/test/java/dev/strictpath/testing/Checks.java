package dev.strictpath.testing;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.strictpath.PathRejectedException;
import dev.strictpath.PathRejectedException.Kind;
import dev.strictpath.ValidatedPath;
import java.io.File;
import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.SecureDirectoryStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.UUID;
import java.util.stream.Stream;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;

/** Steps and assertions that many tests share. */
public final class Checks {
  /** Whether the slow cases run too, as they do in the profile of that name. */
  public static final boolean THOROUGH = Boolean.getBoolean("thorough");

  /** Whether the default file system is that of Windows. */
  public static final boolean WINDOWS = File.separatorChar == '\\';

  private static final boolean LINKS = makesLinks();

  private Checks() {}

  /** Windows makes links only with a privilege, and Wine says that it has made one and has not. */
  private static boolean makesLinks() {
    Path link = Path.of(System.getProperty("java.io.tmpdir"), "link-" + UUID.randomUUID());
    try {
      return !WINDOWS || Files.deleteIfExists(Files.createSymbolicLink(link, Path.of("none")));
    } catch (IOException e) {
      return false;
    }
  }

  /** Skips the test unless the default file system makes symbolic links. */
  public static void assumeLinks() {
    assumeTrue(LINKS, "this system makes no symbolic links");
  }

  /** Skips the test unless the default file system has POSIX names, permissions and programs. */
  public static void assumePosix() {
    assumeTrue(!WINDOWS, "it needs a POSIX system");
  }

  public static PathRejectedException assertRefused(Kind kind, ThrowingCallable call) {
    Throwable thrown = catchThrowable(call);
    assertThat(thrown).isInstanceOf(PathRejectedException.class);
    assertThat(((PathRejectedException) thrown).kind()).as(thrown.getMessage()).isEqualTo(kind);
    return (PathRejectedException) thrown;
  }

  /** Drains and closes a stream of paths. */
  public static List<String> paths(Stream<?> stream) {
    try (stream) {
      return stream
          .map(
              path -> path instanceof ValidatedPath<?> typed ? typed.relativePath() : (String) path)
          .toList();
    }
  }

  public static Path put(Path file, String content) throws IOException {
    if (Keys.holds(file)) {
      return Keys.put(file, content);
    }
    Files.createDirectories(file.getParent());
    return Files.writeString(file, content);
  }

  public static Path link(Path link, String target) throws IOException {
    if (link.getFileSystem().equals(FileSystems.getDefault())) {
      assumeLinks();
    }
    Files.createDirectories(link.getParent());
    return Databases.holds(link)
        ? Databases.link(link, target)
        : Files.createSymbolicLink(link, link.getFileSystem().getPath(target));
  }

  /** Describes a tree: each file's content, {@code dir}, or {@code -> target}. */
  public static Map<String, String> snapshot(Path top) throws IOException {
    if (Keys.holds(top)) {
      return Keys.snapshot(top);
    } else if (Databases.holds(top)) {
      return Databases.snapshot(top);
    }
    Map<String, String> entries = new TreeMap<>();
    try (Stream<Path> walk = Files.walk(top)) {
      for (Path path : walk.skip(1).toList()) {
        String content =
            Files.isSymbolicLink(path)
                ? "-> " + Files.readSymbolicLink(path).toString().replace('\\', '/')
                : Files.isDirectory(path) ? "dir" : Files.readString(path, ISO_8859_1);
        entries.put(
            top.relativize(path).toString().replace(top.getFileSystem().getSeparator(), "/"),
            content);
      }
    }
    return entries;
  }

  /** Returns what each of this process's descriptors holds. */
  public static List<Path> openFiles() throws IOException {
    List<Path> open = new ArrayList<>();
    try (DirectoryStream<Path> descriptors = Files.newDirectoryStream(Path.of("/proc/self/fd"))) {
      for (Path descriptor : descriptors) {
        try {
          open.add(Files.readSymbolicLink(descriptor));
        } catch (NoSuchFileException e) {
          // One of the JVM's own, closed meanwhile.
        }
      }
    }
    return open;
  }

  /** Runs a shell script in a directory, for what Java cannot create. */
  public static void shell(Path directory, String script, String... arguments) throws IOException {
    assumePosix();
    List<String> command = new ArrayList<>(List.of("sh", "-ec", script, "sh"));
    command.addAll(List.of(arguments));
    Child.Result result = Child.run(new ProcessBuilder(command).directory(directory.toFile()));
    assertThat(result.status()).as(result.output()).isZero();
  }

  /** Asks the kernel: with the call it complains of the arguments, and else of the number. */
  public static boolean hasOpenat2() {
    return Libc.CALLS.syscall(437, 0, 0, 0, 0) < 0 && com.sun.jna.Native.getLastError() == 22;
  }

  /**
   * Runs tools whose versions differ in what they can do, to make a fixture or the result to agree
   * with. If one fails, even within a pipe, the test is skipped.
   */
  public static void runTools(Path directory, String script, String... arguments)
      throws IOException {
    assumeInstalled("bash");
    List<String> command =
        new ArrayList<>(List.of("bash", "-o", "pipefail", "-ec", script, "bash"));
    command.addAll(List.of(arguments));
    Child.Result result = Child.run(new ProcessBuilder(command).directory(directory.toFile()));
    assumeTool(
        result.status() == 0, "an installed tool cannot do its part: " + result.output().strip());
  }

  /** Skips the test unless each of these programs is installed. */
  public static void assumeInstalled(String... programs) throws IOException {
    assumePosix();
    for (String program : programs) {
      ProcessBuilder lookUp = new ProcessBuilder("sh", "-c", "command -v \"$0\"", program);
      assumeTool(Child.run(lookUp).status() == 0, program + " is not installed");
    }
  }

  /** Where every tool has been installed, a skip would hide a test that no longer runs. */
  public static void assumeTool(boolean works, String otherwise) {
    assertThat(works || !Boolean.getBoolean("requireTools")).as(otherwise).isTrue();
    assumeTrue(works, otherwise);
  }

  /** Skips the test on a JDK without secure directory streams, such as 17 and 21 on macOS. */
  public static void assumeSecureStreams() throws IOException {
    assumeTrue(hasSecureStreams(), "this JDK has no SecureDirectoryStream");
  }

  public static boolean hasSecureStreams() throws IOException {
    try (DirectoryStream<Path> stream = Files.newDirectoryStream(Path.of("."))) {
      return stream instanceof SecureDirectoryStream;
    }
  }

  /** Skips the test unless a name in {@code directory} can be any bytes. APFS takes only UTF-8. */
  public static void assumeRawNames(Path directory) throws IOException {
    assumePosix();
    ProcessBuilder trial =
        new ProcessBuilder("sh", "-ec", "n=$(printf 'trial\\377'); mkdir \"$n\"; rmdir \"$n\"");
    assumeTrue(
        Child.run(trial.directory(directory.toFile())).status() == 0,
        "this file system takes only UTF-8 names");
  }
}
