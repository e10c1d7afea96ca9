package dev.strictpath.examples.bench;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.strictpath.PathBoundary;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;

/** What needs a JVM of its own: the first call, and what fits in a 128 MiB heap. */
public final class FreshJvm {
  private FreshJvm() {}

  public static void main(String[] args) throws IOException {
    Path root = Files.createTempDirectory("bench");
    try {
      Files.write(root.resolve("f"), new byte[1024]);
      long start = System.nanoTime();
      PathBoundary<Object> boundary = PathBoundary.of(root);
      boundary.join("f").readAllBytes();
      long time = System.nanoTime() - start;
      if (args.length > 0) {
        measureHeap(root, boundary);
      } else {
        System.out.println(time);
      }
    } finally {
      Fixture.delete(root);
    }
  }

  static void report() throws IOException {
    Map<String, List<Double>> times = new TreeMap<>();
    for (int round = 0; round < 21; round++) {
      for (String level : List.of("kernel", "directory_handle")) {
        String time = run("-Dstrictpath.enforcement=" + level, FreshJvm.class.getName());
        times
            .computeIfAbsent(level, key -> new ArrayList<>())
            .add(Long.parseLong(time.strip()) / 1e6);
      }
    }
    times.forEach(
        (level, all) ->
            System.out.printf(
                "first boundary, join and read at %s: %.0f ms (%.0f to %.0f)%n",
                level, Rounds.quartile(all, 2), Rounds.quartile(all, 1), Rounds.quartile(all, 3)));
    System.out.print(run(FreshJvm.class.getName(), "heap"));
  }

  private static void measureHeap(Path root, PathBoundary<Object> boundary) throws IOException {
    Walking.grow(root, 1000);
    try (Stream<?> entries = boundary.root().walk()) {
      System.out.printf(
          "walked %,d entries in a heap of %d MiB%n",
          entries.count(), Runtime.getRuntime().maxMemory() >> 20);
    }
    List<PathBoundary<Object>> held = new ArrayList<>();
    for (int i = 0; i < 100_000; i++) {
      held.add(PathBoundary.of(root.resolve("dir" + i % 1000)));
    }
    System.gc();
    long used = Runtime.getRuntime().totalMemory() - Runtime.getRuntime().freeMemory();
    System.out.printf("holding %,d boundaries: %d MiB in use%n", held.size(), used >> 20);
  }

  /** Returns what a JVM with a 128 MiB heap prints. */
  static String run(String... options) throws IOException {
    List<String> command = new ArrayList<>();
    command.addAll(
        List.of(
            System.getProperty("java.home") + "/bin/java",
            "-Xmx128m",
            "--enable-native-access=ALL-UNNAMED"));
    command.addAll(List.of("-cp", System.getProperty("java.class.path")));
    command.addAll(List.of(options));
    Process jvm =
        new ProcessBuilder(command).redirectError(ProcessBuilder.Redirect.INHERIT).start();
    String output = new String(jvm.getInputStream().readAllBytes(), UTF_8);
    if (jvm.onExit().join().exitValue() != 0) {
      throw new IOException("failed: " + String.join(" ", options));
    }
    return output;
  }
}
