package dev.strictpath.testing;

import static dev.strictpath.testing.Checks.link;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;

/** Seeded trees of links, and input that wanders through them. */
public final class RandomTrees {
  private RandomTrees() {}

  private static final List<String> NAMES = List.of("a", "b", "c", "d", "..", "..", ".");

  public static void grow(Path root, Path directory, Random random, int depth) throws IOException {
    for (String name : NAMES.subList(0, 4)) {
      Path entry = directory.resolve(name);
      int choice = random.nextInt(10);
      if (choice < 4 && depth < 3) {
        grow(root, Files.createDirectory(entry), random, depth + 1);
      } else if (choice < 5) {
        Files.createFile(entry);
      } else if (choice < 9) {
        link(entry, (choice == 8 ? root + "/" : "") + text(random, 3));
      }
    }
  }

  public static String text(Random random, int most) {
    return random
        .ints(1 + random.nextInt(most), 0, NAMES.size())
        .mapToObj(NAMES::get)
        .collect(Collectors.joining("/"));
  }
}
