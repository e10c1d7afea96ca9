package dev.strictpath.testing;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.File;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Runs other processes, above all JVMs with settings that this one cannot have. */
public final class Child {
  public record Result(int status, String output) {}

  private Child() {}

  public static List<String> classPath() {
    return List.of(System.getProperty("java.class.path").split(File.pathSeparator));
  }

  public static String classPathWithout(String artifact) {
    return classPath().stream()
        .filter(entry -> !entry.contains(artifact))
        .collect(Collectors.joining(File.pathSeparator));
  }

  public static ProcessBuilder java(String... arguments) {
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.addAll(List.of("-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC")); // they start faster
    command.addAll(List.of(arguments));
    return new ProcessBuilder(command);
  }

  public static ProcessBuilder main(Class<?> type, Object... arguments) {
    ProcessBuilder builder =
        java(
            "--enable-native-access=ALL-UNNAMED",
            "-cp",
            System.getProperty("java.class.path"),
            type.getName());
    Stream.of(arguments).map(String::valueOf).forEach(builder.command()::add);
    return builder;
  }

  /** Returns a command prefix that runs {@code script} in a private mount namespace, or skips. */
  public static List<String> withMounts(Path directory, String script) throws IOException {
    String unshare = isRoot() ? "unshare -m" : "unshare -Urm";
    String trial = unshare + " mount -t tmpfs none \"$0\"";
    assumeTrue(
        run(new ProcessBuilder("sh", "-c", trial, directory.toString())).status() == 0,
        "tests may not mount here");
    List<String> prefix = new ArrayList<>(List.of(unshare.split(" ", -1)));
    prefix.addAll(
        List.of("sh", "-ec", "(cd \"$0\"; " + script + "); exec \"$@\"", directory.toString()));
    return prefix;
  }

  /** Returns a command prefix under which permissions apply, as they do not to root, or skips. */
  public static List<String> unprivileged() throws IOException {
    if (!isRoot()) {
      return List.of();
    }
    String prefix = "setpriv --bounding-set=-all --inh-caps=-all";
    assumeTrue(
        run(new ProcessBuilder("sh", "-c", prefix + " true")).status() == 0,
        "root cannot drop its privileges here");
    return List.of(prefix.split(" ", -1));
  }

  public static boolean isRoot() throws IOException {
    Checks.assumePosix();
    return run(new ProcessBuilder("id", "-u")).output().strip().equals("0");
  }

  public static Result run(ProcessBuilder builder) throws IOException {
    Process process = builder.redirectErrorStream(true).start();
    String output = new String(process.getInputStream().readAllBytes(), UTF_8);
    return new Result(process.onExit().join().exitValue(), output);
  }

  /** Returns the jar or directory that the library under test is in. */
  public static String library() {
    return classPath().stream()
        .filter(
            entry ->
                entry
                    .replace(File.separatorChar, '/')
                    .matches(".*/(classes|strictpath-core-[^/]*\\.jar)"))
        .findFirst()
        .orElseThrow();
  }

  /** Returns the library, and the entries of the class path that have one of these parts. */
  public static String libraryWith(String... parts) {
    return Stream.concat(
            Stream.of(library()),
            classPath().stream().filter(entry -> Stream.of(parts).anyMatch(entry::contains)))
        .collect(Collectors.joining(File.pathSeparator));
  }
}
