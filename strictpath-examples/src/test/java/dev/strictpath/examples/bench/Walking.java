package dev.strictpath.examples.bench;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.openjdk.jmh.annotations.Benchmark;

/** Walks 100,000 entries in 100 directories. */
public class Walking extends Fixture {
  @Override
  void fill() throws IOException {
    grow(root, 100);
  }

  /** Makes directories of 1,000 entries each. Hard links are the quickest entries to make. */
  static void grow(Path root, int directories) throws IOException {
    for (int d = 0; d < directories; d++) {
      Path first =
          Files.createFile(Files.createDirectory(root.resolve("dir" + d)).resolve("first"));
      for (int f = 2; f < 1000; f++) {
        Files.createLink(first.resolveSibling("file" + f), first);
      }
    }
  }

  @Benchmark
  public long filesWalk() throws IOException {
    try (Stream<Path> entries = Files.walk(root)) {
      return entries.count();
    }
  }

  @Benchmark
  public long walk() throws IOException {
    try (Stream<?> entries = kernel.root().walk()) {
      return entries.count();
    }
  }

  @Benchmark
  public long viewWalk() throws IOException {
    try (Stream<Path> entries = Files.walk(kernel.root().toPath())) {
      return entries.count();
    }
  }
}
