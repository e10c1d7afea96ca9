package dev.strictpath.mount;

import static dev.strictpath.testing.Checks.put;
import static dev.strictpath.testing.Checks.snapshot;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.strictpath.PathBoundary;
import dev.strictpath.Policy;
import dev.strictpath.overlay.Overlay;
import dev.strictpath.sqlite.SqliteBoundary;
import dev.strictpath.testing.Checks;
import dev.strictpath.testing.Child;
import dev.strictpath.testing.Host;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class FileCases extends Mounted {
  @ParameterizedTest
  @ValueSource(strings = {"plain", "draft", "quota", "draft quota"})
  void randomCallsGiveWhatAPlainDirectoryGives(String kind) throws IOException {
    Checks.assumeInstalled("python3");
    Checks.assumeRawNames(top);
    assumeTrue(Checks.THOROUGH || kind.equals("draft"), "in the thorough profile");
    Path script = top.resolve("calls.py");
    try (InputStream in = FileCases.class.getResourceAsStream("calls.py")) {
      Files.copy(in, script);
    }
    for (int seed = 0; seed < Integer.getInteger("soak", Checks.THOROUGH ? 4 : 1); seed++) {
      String fill = "mkdir -p $d/a/a $d/b; seq 9999 > $d/c; seq 99 > $d/a/b; seq 9 > $d/a/a/d";
      run(top, "for d in plain%d root%<d; do %s; done".formatted(seed, fill));
      PathBoundary<Object> base = PathBoundary.of(top.resolve("root" + seed));
      boolean quota = kind.contains("quota");
      base = quota ? base.restrict(Policy.builder().maxTotalSize(1 << 30).build()) : base;
      Overlay<Object> draft = draft(base);
      Mount mount = mount(kind.contains("draft") ? draft.boundary() : base);

      Child.Result result =
          run(top, "python3 calls.py plain%d mnt %<d 2500 %d".formatted(seed, quota ? 0 : 1));

      assertThat(result.output()).matches("2\\d kinds of call succeeded\n");
      mount.close();
      draft.commit();
      String describe =
          "find . -mindepth 1 -printf '%p %y %m %l\\n' -type f -printf '%p %n\\n' -exec cksum {} + | sort";
      assertThat(run(top.resolve("root" + seed), describe))
          .isEqualTo(run(top.resolve("plain" + seed), describe));
      run(top, "rm -rf plain%d root%<d".formatted(seed)); // Java cannot spell all the names
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aFileKeepsItsNumberAndTellsOfEachChange(boolean drafted) throws IOException {
    put(root.resolve("f"), "a");
    String number = run(root, "stat -c %i f").output();
    mount(drafted ? draft(boundary).boundary() : boundary);

    assertThat(sh("echo b >> f; mkdir d; mv f d/g; ln d/g h; stat -c %i d/g h; stat -c %h h"))
        .isEqualTo(number + number + "2\n");
    for (String change :
        new String[] {"chmod 600 h", "touch -d 2001-01-01 h", "rm d/g", "echo c >> h"}) {
      assertThat(sh("stat -c %z h; sleep 0.02; " + change + "; stat -c %z h").lines())
          .as(change)
          .hasSize(2)
          .doesNotHaveDuplicates()
          .isSorted();
    }
    assertThat(sh("exec 3>> h; touch -d 2001-01-01 h; echo d >&3; find h -mmin -9"))
        .isEqualTo("h\n");
    assertThat(sh("exec 3< h; rm h; stat -Lc %h /dev/fd/3; cat /dev/fd/3"))
        .isEqualTo("0\nab\nc\nd\n");
  }

  @Test
  void aReaderSeesWhatTheDraftsOwnerWritesLater() throws IOException {
    put(root.resolve("f"), "old");
    PathBoundary<Object> draft = draft(boundary).boundary();
    mount(draft);

    try (InputStream reader = Files.newInputStream(mnt.resolve("f"))) {
      draft.join("f").writeString("newer");

      assertThat(mnt.resolve("f")).hasContent("newer");
      assertThat(reader.readAllBytes()).asString(UTF_8).isEqualTo("newer");
    }
  }

  @Test
  void aWriterStaysWithItsFileAfterItsTimeIsSetAndItsNameIsTaken() throws IOException {
    PathBoundary<Object> draft = draft(boundary).boundary();
    mount(draft);

    try (OutputStream writer = Files.newOutputStream(mnt.resolve("f"))) {
      Files.setLastModifiedTime(mnt.resolve("f"), FileTime.fromMillis(0));
      draft.join("f").moveTo(draft.join("moved"));
      draft.join("f").writeString("other");
      writer.write("own".getBytes(UTF_8));
    }

    assertThat(draft.join("f").readString()).isEqualTo("other");
    assertThat(draft.join("moved").readString()).isEqualTo("own");
  }

  @Test
  void anOpenShowsAWholeFileWhileOthersReplaceIt() throws Exception {
    boundary.join("f").writeString("a".repeat(10));
    mount(boundary);
    CompletableFuture<Void> writer =
        CompletableFuture.runAsync(
            () -> {
              for (int i = 0; i < 1500; i++) {
                try {
                  Path next =
                      Files.writeString(
                          root.resolve("new"), i % 2 == 0 ? "b".repeat(9000) : "a".repeat(10));
                  assertThat(next.toFile().renameTo(root.resolve("f").toFile())).isTrue();
                } catch (IOException e) {
                  throw new AssertionError(e);
                }
              }
            });

    do {
      assertThat(Files.readString(mnt.resolve("f"))).matches("a{10}|b{9000}");
    } while (!writer.isDone());
    writer.get();
  }

  @Test
  void anOpenReaderDoesNotMakeAnEditOfTheBaseSeen() throws IOException {
    put(root.resolve("f"), "old\n");
    put(root.resolve("g"), "old\n");
    Overlay<Object> draft = draft(boundary);
    Mount mount = mount(draft.boundary());

    sh(
        "exec 3< f 4< g; echo mine | tee -a ../root/f ../root/g; echo new > f; sleep 1.1; echo new > t; mv t g");

    mount.close();
    assertThat(draft.conflicts()).containsExactly("f", "g");
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void filesOfTwoDisksAreNotTakenForOne(boolean drafted) throws IOException {
    closing(() -> run(root, "umount a b"));
    run(root, "for d in a b; do mkdir $d; mount -t tmpfs none $d; echo $d > $d/f; done");
    mount(drafted ? draft(boundary).boundary() : boundary);

    assertThat(sh("stat -c %i . a b a/f b/f").lines()).hasSize(5).doesNotHaveDuplicates();
  }

  @Test
  void aDirectoryKeepsItsStickyAndGroupBits() throws IOException {
    run(root, "mkdir -m 1577 sticky; mkdir -m 2775 shared");
    mount(boundary);

    sh("chmod u+w sticky; umask 2; mkdir shared/new; mkdir -m 1777 made");

    assertThat(run(root, "stat -c %a sticky shared/new made").output())
        .isEqualTo("1777\n2775\n1777\n");
  }

  @Test
  void closingSavesWhatAProgramHasWrittenToAMapping() throws Exception {
    Checks.assumeInstalled("python3");
    put(root.resolve("f"), "old");
    Mount mount = mount(boundary);
    String script =
        "import mmap,sys; f=open(sys.argv[1],'r+b'); m=mmap.mmap(f.fileno(),0); m[:]=b'new'; print(flush=True); input()";
    Process program = new ProcessBuilder("python3", "-c", script, mnt + "/f").start();
    closing(program.getOutputStream());
    program.inputReader().readLine();

    mount.close();

    assertThat(root.resolve("f")).hasContent("new");
  }

  @ParameterizedTest
  @ValueSource(strings = {"a", "a+"})
  void appendsInsideAndOutsideLoseNoLine(String mode) throws IOException {
    Checks.assumeInstalled("python3");
    put(root.resolve("log"), "");
    put(
        top.resolve("append.py"),
        """
        import os, sys
        inside, outside = (open(d + "/log", sys.argv[1] + "b", 0) for d in ("mnt", "root"))
        child = os.fork()
        for _ in range(2000 if child else 30000):
            (inside if child else outside).write(b"mnt\\n" if child else b"root\\n")
        child and os.wait()
        """);
    mount(boundary);

    run(top, "python3 append.py " + mode);

    assertThat(Files.readAllLines(root.resolve("log"))).hasSize(32_000).containsOnly("root", "mnt");
  }

  @Test
  void aLargeDirectoryIsListedWholeWhileItIsEmptied() throws IOException {
    run(root, "mkdir d; cd d; seq " + (Checks.THOROUGH ? 20_000 : 1500) + " | xargs touch");
    mount(boundary);

    assertThat(sh("ls d | cksum; rm -r d; ls"))
        .isEqualTo(
            run(root, "seq " + (Checks.THOROUGH ? 20_000 : 1500) + " | sort | cksum").output());
  }

  @Test
  void aDirectoryInADatabaseKeepsItsSpecialBits() throws IOException {
    mount(closing(SqliteBoundary.open(top.resolve("t.db"))).boundary());

    assertThat(sh("mkdir d; chmod 3775 d; stat -c %a d")).isEqualTo("3775\n");
  }

  static Stream<Host> hosts() {
    return Stream.of(Host.values()).filter(Host::isWanted);
  }

  @ParameterizedTest
  @MethodSource("hosts")
  void everyFileSystemCanBeMounted(Host host) throws IOException {
    Path base = host.base(top).resolve("other");
    closing((Closeable) () -> host.close(base));
    PathBoundary<Object> other = host.boundary(base);
    other.join("old").writeString("0123456789");
    Mount mount = mount(other);

    String output =
        sh(
            """
            set -e
            mkdir d; echo a > d/f; echo b >> d/f; touch d/empty; cp d/f g
            printf X | dd of=old bs=1 seek=2 conv=notrunc status=none; truncate -s 5 old
            mv d e; mv g e/empty; echo c > gone; rm gone
            ls . e; cat old e/f
            """);

    mount.close();
    assertThat(output).isEqualTo(".:\ne\nold\n\ne:\nempty\nf\n01X34a\nb\n");
    assertThat(snapshot(base))
        .isEqualTo(Map.of("old", "01X34", "e", "dir", "e/f", "a\nb\n", "e/empty", "a\nb\n"));
  }
}
