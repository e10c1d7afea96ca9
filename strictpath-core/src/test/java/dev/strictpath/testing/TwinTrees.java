package dev.strictpath.testing;

import static dev.strictpath.testing.Checks.link;
import static dev.strictpath.testing.Checks.shell;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;

/** Seeded trees that two ways of doing the same are compared on. */
public final class TwinTrees {
  private TwinTrees() {}

  /** Runs a comparison in {@code child}, and opens what it has locked in {@code temp}. */
  public static void assertAgrees(ProcessBuilder child, boolean unprivileged, Path temp)
      throws IOException {
    assumeTrue(unprivileged || Child.isRoot(), "only root has privileges");
    child.command().addAll(0, unprivileged ? Child.unprivileged() : List.of());
    Child.Result result = Child.run(child);
    shell(temp, "chmod -R u+rwx .");
    assertThat(result.status()).as(result.output()).isZero();
  }

  public static Path plant(Path root, int seed) throws IOException {
    fill(Files.createDirectories(root), 0, new Random(seed * 7919L));
    return root;
  }

  private static void fill(Path directory, int depth, Random random) throws IOException {
    for (String name : TwinCall.NAMES) {
      Path entry = directory.resolve(name);
      int kind = random.nextInt(depth == 0 ? 7 : 10);
      if (kind < 4 && depth < 2) {
        fill(Files.createDirectory(entry), depth + 1, random);
      } else if (kind == 4 || kind == 7) {
        Files.writeString(entry, name + depth + "text");
      } else {
        if (kind == 5) {
          link(
              entry,
              (depth > 0 && random.nextBoolean() ? "../" : "") + TwinCall.randomPath(random));
        }
        continue;
      }
      if (random.nextInt(4) == 0) {
        Files.setAttribute(
            entry,
            "unix:mode",
            TwinCall.pick(random, List.of(02775, 01777, 0555, 0333, 0111, 0600, 0)));
      }
    }
  }
}
