package dev.strictpath.examples.bench;

import dev.strictpath.PathBoundary;
import dev.strictpath.process.ConfinedCommand;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** Starting {@code true} and waiting for it: confined, plainly, and under bubblewrap. */
public final class Starting {
  private static final int WARM_UP = Integer.getInteger("warmUp", 40);
  private static final int ROUNDS = Integer.getInteger("rounds", 101);
  private static final int STARTS = 25;
  private static final String TRUE = "/usr/bin/true";
  private static final String BWRAP = "/usr/bin/bwrap";

  private interface Start {
    Process start() throws IOException;
  }

  private Starting() {}

  public static void main(String[] args) throws Exception {
    Path root = Files.createTempDirectory("b");
    try {
      Start plain = new ProcessBuilder(TRUE).directory(root.toFile())::start;
      compare(
          "startConfined startPlain 1.5",
          ConfinedCommand.in(PathBoundary.of(root), TRUE)::start,
          plain);
      if (Files.isExecutable(Path.of(BWRAP))) {
        compare("startBubblewrap startPlain", bubblewrap(root.toString())::start, plain);
      }
    } finally {
      Fixture.delete(root);
    }
  }

  /** The nearest that it comes to the same confinement. */
  private static ProcessBuilder bubblewrap(String root) {
    String options =
        "--unshare-all --clearenv --ro-bind /usr /usr --symlink usr/lib /lib --symlink usr/lib64 /lib64"
            + " --ro-bind /etc/ld.so.cache /etc/ld.so.cache --dev /dev --tmpfs /tmp";
    ProcessBuilder builder = new ProcessBuilder(BWRAP);
    builder.command().addAll(List.of(options.split(" ", -1)));
    builder.command().addAll(List.of("--bind", root, root, "--chdir", root, TRUE));
    return builder;
  }

  private static void compare(String row, Start work, Start baseline) throws Exception {
    Rounds rounds = new Rounds();
    for (int round = -WARM_UP; round < ROUNDS; round++) {
      double workTime = time(work);
      double baselineTime = time(baseline);
      if (round >= 0) {
        rounds.add(workTime, baselineTime);
      }
    }
    rounds.print(row);
  }

  private static double time(Start start) throws Exception {
    long before = System.nanoTime();
    for (int i = 0; i < STARTS; i++) {
      if (start.start().waitFor() != 0) {
        throw new IllegalStateException("the program failed");
      }
    }
    return (double) (System.nanoTime() - before) / STARTS;
  }
}
