package dev.strictpath.sqlite;

import static dev.strictpath.testing.Checks.paths;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.nio.file.StandardCopyOption.REPLACE_EXISTING;
import static java.nio.file.StandardOpenOption.APPEND;
import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.DELETE_ON_CLOSE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.strictpath.PathBoundary;
import dev.strictpath.Policy;
import dev.strictpath.StrictPath;
import dev.strictpath.Usage;
import dev.strictpath.testing.Checks;
import dev.strictpath.testing.Child;
import dev.strictpath.testing.Databases;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.zip.CRC32;
import java.util.zip.CheckedInputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** One file under several processes, which are killed, or short of disk or memory. */
@Timeout(600)
class OtherProcessesTest {
  @TempDir Path temp;

  @Test
  void whatAProcessHasOpenStaysUntilItIsKilled() throws IOException {
    Path file = temp.resolve("t.db");
    try (SqliteBoundary<Object> database = SqliteBoundary.open(file)) {
      database.boundary().join("read").writeString("still here");
      Process holder = start(file, "hold");
      try {
        assertThat(holder.inputReader().readLine()).isEqualTo("holding");
        database.boundary().join("read").delete();
        SqliteBoundary.open(file).close();
        assertThat(Child.run(Child.main(Jobs.class, file, "open")).status()).isZero();
        holder.outputWriter().append("go\n").flush();
        assertThat(holder.inputReader().readLine()).isEqualTo("still here");
        assertThat(Databases.query(file, "SELECT ino FROM strictpath_leftover")).hasSize(3);
      } finally {
        holder.destroyForcibly().onExit().join();
      }
    }

    assertThat(Databases.query(file, "SELECT ino FROM fs_inode")).containsExactly("1");
    Databases.assertConsistent(file);
    assertThat(temp.toFile().list()).containsExactly("t.db");
  }

  @Test
  void aKillAtAnyPointLeavesTheOldVersionOrTheNew() throws Exception {
    Path file = temp.resolve("t.db");
    Random random = new Random(1);
    for (int round = 0; round < (Checks.THOROUGH ? Integer.getInteger("kills", 20) : 1); round++) {
      Process writer = start(file, "churn");
      int done = 0;
      for (int line = random.nextInt(20); line >= 0; line--) {
        done = Integer.parseInt(writer.inputReader().readLine());
      }
      TimeUnit.MICROSECONDS.sleep(random.nextInt(20_000));
      writer.toHandle().destroyForcibly();
      for (String line; (line = writer.inputReader().readLine()) != null; ) {
        done = Integer.parseInt(line);
      }
      writer.onExit().join();

      assertThat(Databases.query(file, "PRAGMA integrity_check")).containsExactly("ok");
      try (SqliteBoundary<Object> database = SqliteBoundary.open(file)) {
        for (String name : List.of("bytes", "stream", "plain")) {
          byte[] content = database.boundary().join(name).readAllBytes();
          SqliteBoundaryTest.assertUniform(content);
          assertThat(content[0]).isIn((byte) done, (byte) (done + 1));
        }
        assertThat(paths(database.boundary().root().list()))
            .noneMatch(name -> name.startsWith("."));
        Databases.assertConsistent(file);
      }
    }
  }

  @Test
  void twoProcessesMakeOneFileAndLoseNothing() throws IOException {
    Path file = temp.resolve("t.db");
    int rounds = Checks.THOROUGH ? 1000 : 30;
    List<Process> both =
        List.of(start(file, "share", "a", rounds), start(file, "share", "b", rounds));
    for (Process process : both) {
      assertThat(process.inputReader().lines()).containsExactly("done");
      process.onExit().join();
    }

    Map<String, String> tree = Databases.snapshot(file, "/");
    assertThat(tree.get("log")).hasSize(2 * rounds);
    assertThat(tree.keySet()).filteredOn(name -> name.startsWith("upload")).hasSize(2 * rounds);
    Databases.assertConsistent(file);
  }

  @ParameterizedTest
  @ValueSource(strings = {"fill", "crowd"})
  void aFullDiskLosesNothingAndCanBeEmptied(String job) throws IOException {
    Checks.assumePosix();
    assumeTrue(Checks.THOROUGH || job.equals("fill"), "in the thorough profile");
    ProcessBuilder child = Child.main(Jobs.class, temp.resolve("small/t.db"), job);
    child
        .command()
        .addAll(0, Child.withMounts(temp, "mkdir small; mount -t tmpfs -o size=6m none small"));
    assertThat(Child.run(child).output()).endsWith("done\n");
  }

  @Test
  void aGibibytePassesThroughASmallHeap() throws IOException {
    assumeTrue(Checks.THOROUGH, "in the thorough profile");
    ProcessBuilder child = Child.main(Jobs.class, temp.resolve("t.db"), "large");
    child.command().add(1, "-Xmx128m");
    assertThat(Child.run(child).output()).endsWith("done\n");
  }

  @Test
  void aFileThatCannotBeWrittenCanBeRead() throws IOException {
    Path file = temp.resolve("t.db");
    try (SqliteBoundary<Object> database = SqliteBoundary.open(file)) {
      database.boundary().join("d").createDirectory();
      database.boundary().join("f").writeString("kept");
    }
    Files.createDirectory(temp.resolve("locked"));
    Databases.update(file, "VACUUM INTO ?", temp.resolve("locked/t.db").toString());
    Checks.shell(temp, "chmod a-w t.db locked/t.db locked");
    ProcessBuilder child = Child.main(Jobs.class, file, "readOnly");
    child.command().addAll(0, Child.unprivileged());
    String output = Child.run(child).output();
    Checks.shell(temp, "chmod -R u+w .");
    assertThat(output).endsWith("done\n");
  }

  @Test
  void withoutTheDriverTheErrorNamesIt() throws IOException {
    ProcessBuilder child =
        Child.java(
            "-cp",
            Child.classPathWithout("sqlite-jdbc"),
            Jobs.class.getName(),
            temp + "/t.db",
            "open");
    assertThat(Child.run(child).output()).contains("IOException", "needs org.xerial:sqlite-jdbc");
    assertThat(temp).isEmptyDirectory();
  }

  @Test
  void aDriverThatCannotLoadIsAnErrorEachTimeAndIsTriedAgain() throws IOException {
    assertThat(Child.run(Child.main(Unloadable.class, temp)).output())
        .containsPattern("(?s)0: [^\n]*-Dorg.sqlite.tmpdir.*1: [^\n]*-Dorg.sqlite.tmpdir.*2: true");
  }

  /** Opens a database three times, the last with a directory for the driver's native library. */
  static final class Unloadable {
    private Unloadable() {}

    public static void main(String[] arguments) {
      System.setProperty("java.library.path", arguments[0]);
      for (int i = 0; i < 3; i++) {
        System.setProperty("org.sqlite.tmpdir", arguments[0] + (i < 2 ? "/missing" : ""));
        try (SqliteBoundary<Object> database = SqliteBoundary.open(Path.of(arguments[0], "t.db"))) {
          System.out.println(i + ": " + database.boundary().root().exists());
        } catch (IOException e) {
          System.out.println(i + ": " + e.getMessage());
        }
      }
    }
  }

  private static Process start(Object... arguments) throws IOException {
    return Child.main(Jobs.class, arguments).redirectError(ProcessBuilder.Redirect.INHERIT).start();
  }

  /** What the other processes do. */
  static final class Jobs {
    private Jobs() {}

    public static void main(String[] arguments) throws IOException {
      Path file = Path.of(arguments[0]);
      try (SqliteBoundary<Object> database = SqliteBoundary.open(file)) {
        PathBoundary<Object> files = database.boundary();
        switch (arguments[1]) {
          case "hold" -> hold(files);
          case "churn" -> churn(files);
          case "share" -> share(files, arguments[2], Integer.parseInt(arguments[3]));
          case "fill" -> fill(files, file);
          case "crowd" -> crowd(files, file);
          case "large" -> large(files);
          case "readOnly" -> {
            readOnly(files);
            try (SqliteBoundary<Object> locked =
                SqliteBoundary.open(file.resolveSibling("locked/t.db"))) {
              readOnly(locked.boundary());
            }
          }
          default -> {}
        }
      }
      System.out.println("done");
    }

    private static void hold(PathBoundary<Object> files) throws IOException {
      try (InputStream read = files.join("read").newInputStream();
          OutputStream own = files.join("own").newOutputStream(CREATE, DELETE_ON_CLOSE)) {
        own.write(1);
        files
            .join("upload")
            .writeAtomically(
                new ByteArrayInputStream(new byte[0]) {
                  @Override
                  public synchronized int read(byte[] bytes, int offset, int length) {
                    try {
                      System.out.println("holding");
                      System.in.read(new byte[3]);
                      System.out.println(new String(read.readAllBytes(), UTF_8));
                      return System.in.read();
                    } catch (IOException e) {
                      throw new UncheckedIOException(e);
                    }
                  }
                });
      }
    }

    private static void churn(PathBoundary<Object> files) throws IOException {
      for (int version = 0; ; version++) {
        files.join("bytes").writeAtomically(content(version));
        files.join("stream").writeAtomically(new ByteArrayInputStream(content(version)));
        files.join("plain").write(content(version));
        try (OutputStream out = files.join("open").newOutputStream(CREATE, DELETE_ON_CLOSE)) {
          out.write(content(version));
          files.join("tree/a/b").createDirectories();
          files.join("bytes").copyTo(files.join("tree/a/b/c"), REPLACE_EXISTING);
          files.join("tree").deleteRecursively();
        }
        System.out.println(version);
      }
    }

    private static void share(PathBoundary<Object> files, String name, int rounds)
        throws IOException {
      files.join(name).createFile();
      while (!files.join("a").exists() || !files.join("b").exists()) {
        Thread.onSpinWait();
      }
      for (int i = 0; i < rounds; i++) {
        files.join("log").writeString(name, CREATE, APPEND);
        files.root().writeNew("upload", new ByteArrayInputStream(new byte[1]));
        files.join("shared").writeAtomically(content(i));
        for (int again = 0; again < 10; again++) {
          try (InputStream in = files.join("shared").newInputStream()) {
            SqliteBoundaryTest.assertUniform(in.readAllBytes());
          }
        }
      }
    }

    private static void fill(PathBoundary<Object> files, Path file) throws IOException {
      Path ballast = Files.write(file.resolveSibling("ballast"), new byte[3 << 20]);
      PathBoundary<Object> metered = files.restrict(Policy.builder().maxTotalSize(1 << 30).build());
      AtomicInteger count = new AtomicInteger();
      assertThatIOException()
          .isThrownBy(
              () -> {
                for (; ; count.incrementAndGet()) {
                  metered.join("f" + count).write(content(count.get()));
                }
              })
          .withMessageEndingWith("No space left on device");
      byte[] tooMuch = new byte[500_000];
      StrictPath<Object> first = metered.join("f0");
      assertThatIOException().isThrownBy(() -> first.write(tooMuch));
      assertThatIOException().isThrownBy(() -> first.write(tooMuch, APPEND));
      assertThatIOException().isThrownBy(() -> first.writeAtomically(tooMuch));
      assertThatIOException()
          .isThrownBy(() -> first.writeAtomically(new ByteArrayInputStream(tooMuch)));
      assertThat(count).hasValueGreaterThan(10);
      for (int i = 0; i < count.get(); i++) {
        assertThat(files.join("f" + i).readAllBytes()).isEqualTo(content(i));
      }

      // The database itself has taken the room, so it must be able to make some.
      for (int round = 0; round < 30; round++) {
        metered.join("f1").delete();
        metered.join("f1").write(content(1));
      }
      // Then another program takes the rest.
      assertThatIOException().isThrownBy(() -> Files.write(ballast, new byte[6 << 20]));
      assertThatIOException()
          .isThrownBy(() -> first.write(content(9)))
          .withMessageEndingWith("No space left on device");
      assertThat(first.readAllBytes()).isEqualTo(content(0));

      Files.delete(ballast);
      metered.join("f1").writeAtomically(content(1));
      assertThat(paths(files.root().list())).hasSize(count.get());
      assertThat(metered.usage()).contains(new Usage(70_000L * count.get(), count.get()));
      Databases.assertConsistent(file);
    }

    private static void crowd(PathBoundary<Object> files, Path file) throws IOException {
      files.join("d").createDirectory();
      Random random = new Random(1);
      assertThatIOException()
          .isThrownBy(
              () -> {
                while (true) {
                  files.join("d/" + random.nextLong()).write(new byte[random.nextInt(3000)]);
                }
              })
          .withMessageEndingWith("No space left on device");

      files.join("d").deleteRecursively();

      files.join("again").write(new byte[50_000]);
      Databases.assertConsistent(file);
    }

    private static void large(PathBoundary<Object> files) throws IOException {
      CRC32 written = new CRC32();
      byte[] block = new byte[1 << 20];
      new Random(1).nextBytes(block);
      try (OutputStream out = files.join("a").newOutputStream()) {
        for (int i = 0; i < 1024; i++) {
          block[i] = 1;
          written.update(block);
          out.write(block);
        }
      }
      files.join("a").copyTo(files.join("b"));
      try (InputStream in = files.join("b").newInputStream()) {
        files.join("a").writeAtomically(in);
      }
      try (var in = new CheckedInputStream(files.join("a").newInputStream(), new CRC32())) {
        assertThat(in.transferTo(OutputStream.nullOutputStream())).isEqualTo(1 << 30);
        assertThat(in.getChecksum().getValue()).isEqualTo(written.getValue());
      }
    }

    private static void readOnly(PathBoundary<Object> files) throws IOException {
      assertThat(files.join("f").newInputStream()).hasContent("kept");
      files.join("d").createDirectories();
      assertThatThrownBy(() -> files.join("f").writeString(""))
          .isInstanceOf(AccessDeniedException.class);
      assertThatThrownBy(files.join("f")::delete).hasMessageContaining("read-only");
    }

    private static byte[] content(int version) {
      byte[] content = new byte[70_000];
      Arrays.fill(content, (byte) version);
      return content;
    }
  }
}
