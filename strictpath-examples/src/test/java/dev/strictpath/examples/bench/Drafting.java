package dev.strictpath.examples.bench;

import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.TRUNCATE_EXISTING;
import static java.nio.file.StandardOpenOption.WRITE;

import com.sun.management.OperatingSystemMXBean;
import dev.strictpath.PathBoundary;
import dev.strictpath.Policy;
import dev.strictpath.StrictPath;
import dev.strictpath.overlay.Overlay;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Arrays;
import java.util.List;

/** Large jobs in an overlay, each beside the same work without one. Arguments name the rows. */
public final class Drafting {
  private static final int FILES = Integer.getInteger("files", 100_000);
  private static final int ROUNDS = Integer.getInteger("rounds", 5);
  private static final byte[] CONTENT = new byte[100];

  private interface Work {
    void run() throws IOException;
  }

  private interface Trial {
    double in(Path root) throws IOException;
  }

  private Drafting() {}

  public static void main(String[] args) throws IOException {
    for (String row : args.length > 0 ? List.of(args) : List.of("chain", "rollBack", "commit")) {
      switch (row) {
        case "chain" -> compare("draftChain direct 3", r -> chain(r, true), r -> chain(r, false));
        case "rollBack" ->
            compare("rollBackInLarge inSmall", r -> rollBack(r, FILES), r -> rollBack(r, 10));
        default -> {
          compare("cpu-commitFlat flush 3", r -> commit(r, 1, false), r -> flush(r, 1, false));
          compare(
              "cpu-commitTree flush 3", r -> commit(r, 1000, false), r -> flush(r, 1000, false));
          compare(
              "cpu-commitEdits replace 3", r -> commit(r, 1000, true), r -> flush(r, 1000, true));
        }
      }
    }
  }

  private static void compare(String row, Trial work, Trial baseline) throws IOException {
    Rounds rounds = new Rounds();
    for (int round = 0; round < ROUNDS; round++) {
      rounds.add(inFreshRoot(work), inFreshRoot(baseline));
    }
    rounds.print(row);
  }

  private static double inFreshRoot(Trial trial) throws IOException {
    Path root = Files.createTempDirectory("b");
    try {
      return trial.in(root);
    } finally {
      Fixture.delete(root);
    }
  }

  private static double chain(Path root, boolean inDraft) throws IOException {
    Path deepest = root;
    for (int i = 0; i < 2000; i++) {
      deepest = Files.createDirectory(deepest.resolve("d"));
    }
    PathBoundary<Object> base = PathBoundary.of(root);
    try (Overlay<Object> draft = Overlay.over(base)) {
      return cpu((inDraft ? draft.boundary() : base).join("d")::deleteRecursively);
    }
  }

  private static double rollBack(Path root, int files) throws IOException {
    for (int i = 0; i < files; i++) {
      Files.createFile(root.resolve("f" + i));
    }
    Policy quota = Policy.builder().maxTotalSize(1L << 30).build();
    try (Overlay<Object> draft = Overlay.over(PathBoundary.of(root).restrict(quota))) {
      Overlay.Snapshot start = draft.snapshot();
      long[] times = new long[Integer.getInteger("rollBacks", 1001)];
      for (int i = 0; i < times.length; i++) {
        draft.boundary().join("new").write(CONTENT);
        long before = System.nanoTime();
        draft.rollBack(start);
        times[i] = System.nanoTime() - before;
      }
      Arrays.sort(times);
      return (double) times[times.length / 2];
    }
  }

  private static double commit(Path root, int directories, boolean exist) throws IOException {
    if (exist) {
      write(root, directories, new byte[99], false, false);
    }
    try (Overlay<Object> draft = Overlay.over(PathBoundary.of(root))) {
      for (int i = 0; i < FILES; i++) {
        StrictPath<Object> file = draft.boundary().join(name(i, directories));
        if (i < directories) {
          file.createParentDirectories();
        }
        file.write(CONTENT);
      }
      return cpu(draft::commit);
    }
  }

  private static double flush(Path root, int directories, boolean exist) throws IOException {
    if (exist) {
      write(root, directories, new byte[99], false, false);
    }
    return cpu(() -> write(root, directories, CONTENT, true, exist));
  }

  private static void write(
      Path root, int directories, byte[] content, boolean flush, boolean replace)
      throws IOException {
    for (int i = 0; i < FILES; i++) {
      Path file = root.resolve(name(i, directories));
      if (i < directories) {
        Files.createDirectories(file.getParent());
      }
      // Like a commit, it keeps the old content until the new is safe.
      Path first = replace ? file.resolveSibling("new") : file;
      try (FileChannel out = FileChannel.open(first, CREATE, TRUNCATE_EXISTING, WRITE)) {
        out.write(ByteBuffer.wrap(content));
        if (flush) {
          out.force(true);
        }
      }
      if (replace) {
        Files.move(first, file, StandardCopyOption.ATOMIC_MOVE);
      }
    }
  }

  private static String name(int file, int directories) {
    return (directories == 1 ? "" : "d" + file % directories + "/") + "f" + file;
  }

  private static double cpu(Work work) throws IOException {
    var system = (OperatingSystemMXBean) ManagementFactory.getOperatingSystemMXBean();
    new ProcessBuilder("sync").start().onExit().join();
    long before = system.getProcessCpuTime();
    long start = System.nanoTime();
    work.run();
    if (Boolean.getBoolean("wall")) {
      System.out.printf("wall %.2f s%n", (System.nanoTime() - start) / 1e9);
    }
    return (double) (system.getProcessCpuTime() - before);
  }
}
