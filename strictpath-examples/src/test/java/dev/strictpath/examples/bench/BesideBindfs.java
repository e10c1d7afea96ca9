package dev.strictpath.examples.bench;

import dev.strictpath.PathBoundary;
import dev.strictpath.Policy;
import dev.strictpath.mount.Mount;
import dev.strictpath.overlay.Overlay;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** The CPU time of a program and of the server behind its mount, on 2,000 files, beside bindfs. */
public final class BesideBindfs {
  private static final String PLANT =
      """
      mkdir -p tree ours theirs; cd tree
      for d in $(seq 40); do mkdir d$d; for f in $(seq 50); do seq $((d * f % 900 + 9)) > d$d/f$f.c; done; done
      printf %b 'all: $(patsubst %.c,%.o,$(wildcard */*.c))\\n%.o: %.c\\n\\t@cp $< $@\\n' > Makefile
      tar -cf ../tree.tar .; git init -q; git add -A
      git -c user.name=test -c user.email=test@example.com commit -qm all
      cd ..; cp -a tree twin
      """;

  /** A name, how many rounds warm the JVM and how many count, and what is timed and then undone. */
  private record Job(String name, int warm, int rounds, String work, String undo) {}

  private static final List<Job> JOBS =
      List.of(
          new Job("gitStatus", 30, 15, "git status -s", ":"),
          new Job("tar", 10, 11, "mkdir x; tar -xf ../tree.tar -C x", "rm -r x"),
          new Job("make", 2, 5, "make -s", "rm */*.o"));

  private BesideBindfs() {}

  /** Runs it where no other process sees the mounts. */
  static void report() throws Exception {
    String unshare = "[ $(id -u) = 0 ] && exec unshare -m \"$@\"; exec unshare -Urm \"$@\"";
    for (String kind : List.of("mount", "draft")) {
      List<String> command = new ArrayList<>(List.of("sh", "-c", unshare, "sh"));
      command.add(System.getProperty("java.home") + "/bin/java");
      command.addAll(
          List.of(
              "-Xms128m",
              "-XX:-UseDynamicNumberOfCompilerThreads",
              "--enable-native-access=ALL-UNNAMED",
              "-cp"));
      command.addAll(
          List.of(System.getProperty("java.class.path"), BesideBindfs.class.getName(), kind));
      new ProcessBuilder(command).inheritIO().start().waitFor();
    }
  }

  @SuppressWarnings("try")
  public static void main(String[] args) throws Exception {
    Path work = Files.createTempDirectory("bench");
    BesideTools.cpu(work, "cd ..; " + PLANT.strip());
    PathBoundary<Object> plain = PathBoundary.of(work.resolve("tree"));
    Policy policy = Policy.builder().deny("**/.env").maxTotalSize(1 << 30).build();
    Process bindfs =
        new ProcessBuilder("bindfs", "-f", "--no-allow-other", "twin", "theirs")
            .directory(work.toFile())
            .start();
    try (Overlay<Object> draft = Overlay.over(plain.restrict(policy));
        Mount mount =
            Mount.of(args[0].equals("draft") ? draft.boundary() : plain, work.resolve("ours"))) {
      for (Job job : JOBS) {
        Rounds rounds = new Rounds();
        for (int round = -job.warm; round < job.rounds; round++) {
          Thread.sleep(1100); // the kernel forgets in a second
          double ours = cpu(work, "ours", job, ProcessHandle.current().pid());
          double theirs = cpu(work, "theirs", job, bindfs.pid());
          if (round >= 0) {
            rounds.add(ours, theirs);
          } else if (round == -job.warm) {
            new Rounds(List.of(ours), List.of(theirs))
                .print(args[0] + "-" + job.name + "-first bindfs");
          }
        }
        rounds.print(
            args[0] + "-" + job.name + " bindfs" + (args[0].equals("mount") ? " 1.5" : ""));
      }
    } finally {
      bindfs.destroy();
      bindfs.waitFor();
      Fixture.delete(work);
    }
  }

  private static double cpu(Path work, String mount, Job job, long server) throws IOException {
    long before = running(server);
    double program = BesideTools.cpu(work, "cd ../" + mount + "; " + job.work);
    double total = program + running(server) - before;
    BesideTools.cpu(work, "cd ../" + mount + "; " + job.undo);
    return total;
  }

  /** Returns the nanoseconds of all of a process's threads, the JIT compiler's among them. */
  private static long running(long pid) throws IOException {
    long total = 0;
    for (File thread : new File("/proc/" + pid + "/task").listFiles()) {
      try {
        total +=
            Long.parseLong(
                Files.readString(thread.toPath().resolve("schedstat")).split(" ", -1)[0]);
      } catch (NoSuchFileException e) {
        // It has just ended.
      }
    }
    return total;
  }
}
