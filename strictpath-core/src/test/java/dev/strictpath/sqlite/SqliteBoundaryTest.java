package dev.strictpath.sqlite;

import static dev.strictpath.testing.Checks.assertRefused;
import static dev.strictpath.testing.Checks.paths;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.nio.file.StandardCopyOption.COPY_ATTRIBUTES;
import static java.nio.file.StandardCopyOption.REPLACE_EXISTING;
import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.strictpath.AuditListener;
import dev.strictpath.Enforcement;
import dev.strictpath.PathBoundary;
import dev.strictpath.PathRejectedException.Kind;
import dev.strictpath.Policy;
import dev.strictpath.StrictPath;
import dev.strictpath.Usage;
import dev.strictpath.archive.Archives;
import dev.strictpath.archive.ExtractOptions;
import dev.strictpath.internal.door.Door;
import dev.strictpath.overlay.Overlay;
import dev.strictpath.roots.RootSet;
import dev.strictpath.testing.Checks;
import dev.strictpath.testing.Databases;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.sql.Connection;
import java.sql.Statement;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.Stream;
import java.util.zip.GZIPInputStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What sets a root in a database apart. The contract suites hold the rest. */
@Timeout(value = 120, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class SqliteBoundaryTest {
  @TempDir Path temp;
  Path file;
  SqliteBoundary<Object> database;
  PathBoundary<Object> files;

  @BeforeEach
  void open() throws IOException {
    file = temp.toRealPath().resolve(Checks.WINDOWS ? "a #%41.db" : "a?mode=memory #%41.db");
    database = SqliteBoundary.open(file);
    files = database.boundary();
  }

  @AfterEach
  void close() throws IOException {
    database.close();
    Databases.assertConsistent(file);
  }

  @Test
  void aClosedDatabaseIsOneFileThatCanBeCopied() throws IOException {
    files.join("a").writeString("kept");
    InputStream in = files.join("a").newInputStream();
    try (SqliteBoundary<Object> second = SqliteBoundary.open(file)) {
      database.close();
      assertThat(second.boundary().join("a").readString()).isEqualTo("kept");
    }

    assertThatIOException().isThrownBy(() -> files.join("a")).withMessageContaining("is closed");
    assertThatIOException().isThrownBy(in::read).withMessageContaining("is closed");
    in.close();
    assertThat(temp.toFile().list()).containsExactly(file.getFileName().toString());
    Path copy = Files.copy(file, temp.resolve("copy"));
    assertThat(Databases.snapshot(copy, "/")).isEqualTo(Map.of("a", "kept"));
    assertThat(Databases.query(copy, "PRAGMA journal_mode")).containsExactly("wal");
  }

  @Test
  void theFileIsWholeOnceItIsClosedThoughAnotherConnectionIsNot() throws Exception {
    try (Connection other = Databases.connect(file);
        Statement query = other.createStatement()) {
      query.executeUpdate("SELECT count(*) FROM fs_inode");
      files.join("last").writeString("kept");
      database.close();
      Files.copy(file, temp.resolve("copy"));
    }
    assertThat(Databases.snapshot(temp.resolve("copy"), "/")).isEqualTo(Map.of("last", "kept"));
  }

  @Test
  void closingLetsAnOperationEnd() throws Exception {
    files.join("source").write(new byte[4 << 20]);
    StrictPath<Object> source = files.join("source");
    StrictPath<Object> target = files.join("target");
    Transactions transactions =
        ((SqliteTree) Door.operand(source).site().tree()).database.transactions;
    Thread closing =
        new Thread(
            new FutureTask<>(
                () -> {
                  database.close();
                  return true;
                }));

    try (Closeable unused = transactions.begin(true)) { // so that the close comes at a known step
      target.writeString("");
      closing.start();
      while (closing.getState() != Thread.State.WAITING) {
        Thread.onSpinWait();
      }
      source.copyTo(target, REPLACE_EXISTING);
    }

    closing.join();
    assertThat(Databases.query(file, "SELECT size FROM fs_inode WHERE ino > 1"))
        .containsExactly("4194304", "4194304");
  }

  @Test
  void aPathsTextNamesItsOwnDatabaseInASetOfRoots() throws IOException {
    Checks.assumePosix();
    try (SqliteBoundary<Object> second = SqliteBoundary.open(temp.resolve("second.db"))) {
      RootSet<Object> all =
          RootSet.of(List.of(PathBoundary.create(temp.resolve("disk")), files, second.boundary()));
      for (PathBoundary<Object> root : all.roots()) {
        assertThat(all.join(root.join("a/b").toString())).isEqualTo(root.join("a/b"));
        assertThat(root.join(root.join("a/b").toString())).isEqualTo(root.join("a/b"));
      }
      assertRefused(Kind.ESCAPE, () -> all.join(temp + "/elsewhere"));
    }
  }

  @Test
  void aKilledCommitIsRecoveredOnlyInItsOwnDatabase() throws IOException {
    Path scratch = Files.createDirectory(temp.resolve("scratch"));
    AtomicBoolean committing = new AtomicBoolean();
    AuditListener kill =
        event -> {
          try {
            if (committing.get() && files.join("a").exists() && committing.getAndSet(false)) {
              PathBoundary<Object> host = PathBoundary.of(temp);
              host.join("scratch").copyRecursivelyTo(host.join("left"));
            }
          } catch (IOException e) {
            throw new UncheckedIOException(e);
          }
        };
    try (Overlay<Object> draft =
        Overlay.over(
            files.restrict(Policy.builder().audit(kill).build()), PathBoundary.of(scratch))) {
      draft.boundary().join("a").writeString("same");
      committing.set(true);
      draft.commit();
    }
    Path left = temp.resolve("left").toFile().listFiles()[0].toPath();

    try (SqliteBoundary<Object> other = SqliteBoundary.open(temp.resolve("other.db"))) {
      other.boundary().join("a").writeString("same");
      assertThatIOException()
          .isThrownBy(() -> Overlay.recover(other.boundary(), left))
          .withMessageContaining("another directory");
      assertThat(other.boundary().join("a").exists()).isTrue();
    }
    Overlay.recover(files, left);
    assertThat(paths(files.root().list())).isEmpty();
  }

  @Test
  void aQuotaCountsAnOpenFileWhoseDeletionWasTakenBack() throws IOException {
    PathBoundary<Object> metered = files.restrict(Policy.builder().maxTotalSize(1000).build());
    metered.join("d").createDirectory();
    metered.join("d/z").createFile();
    try (OutputStream out = metered.join("d/open").newOutputStream()) {
      out.write(new byte[900]);
      Databases.update(
          file,
          "CREATE TRIGGER one BEFORE DELETE ON fs_dentry WHEN old.name = 'z' BEGIN SELECT RAISE(ABORT, 'stop'); END");
      assertThatIOException().isThrownBy(metered.join("d")::deleteRecursively);
    }
    assertRefused(Kind.QUOTA, () -> metered.join("more").write(new byte[900]));
  }

  @Test
  void noPathOrTextLeadsToTheHost() throws IOException {
    Checks.assumePosix();
    Path secret = Files.writeString(temp.resolve("secret"), "decoy");
    files.join("l").createSymbolicLink(files.root());
    Databases.update(file, "UPDATE fs_symlink SET target = ?", secret.toString());

    assertThat(files.enforcement()).isEqualTo(Enforcement.KERNEL);
    assertRefused(Kind.ESCAPE, () -> files.join("../secret"));
    for (StrictPath<Object> path : List.of(files.join("l"), files.join(secret.toString()))) {
      assertThatThrownBy(path::readString).isInstanceOf(NoSuchFileException.class);
      path.createParentDirectories();
      path.writeString("inside");
      assertThatIOException().isThrownBy(() -> Files.readString(path.interopPath()));
      assertThatIOException().isThrownBy(() -> Files.readString(Path.of(path.toString())));
      files.join(secret.toString()).delete();
    }
    assertThatIOException().isThrownBy(() -> Files.readString(files.root().interopPath()));
    assertThat(secret).hasContent("decoy");
  }

  @Test
  void namesAreOnlyEverValues() throws IOException {
    List<String> names =
        List.of("'); DROP TABLE fs_data; --", "\"", "%", "_", "A", "a", "007", "7", "é", "😀", "?");
    for (String name : names) {
      files.joinName(name).writeString(name);
    }

    assertThat(paths(files.root().list())).containsExactlyInAnyOrderElementsOf(names);
    for (String name : names) {
      assertThat(files.joinName(name).readString()).isEqualTo(name);
    }
    assertRefused(Kind.INVALID_NAME, () -> files.join("\uD83D"));
    files.join(".strictpath-0000001234567890.tmp").writeString("x");
    assertThat(files.join(".strictpath-0000001234567890.tmp").exists()).isTrue();
  }

  @Test
  void whatItCannotDoIsACheckedError() throws IOException {
    try (FileChannel channel = files.join("f").newFileChannel(CREATE, READ, WRITE)) {
      assertThatIOException()
          .isThrownBy(() -> channel.map(FileChannel.MapMode.READ_ONLY, 0, 0))
          .withMessageContaining("cannot map");
      assertThatIOException().isThrownBy(channel::lock).withMessageContaining("cannot lock");
      assertThatIOException()
          .isThrownBy(() -> channel.write(ByteBuffer.allocate(1), 1L << 60))
          .withMessageContaining("No space left");
    }
    assertThatIOException()
        .isThrownBy(files.asFileSystem()::newWatchService)
        .withMessageContaining("cannot be watched");
    assertThatIOException()
        .isThrownBy(() -> Files.getFileStore(files.root().toPath()).getBlockSize());
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 7, 4096, 65536})
  void aChannelDoesWhatOneOnADiskDoesAtAnyChunkSize(int chunk) throws IOException {
    database.close();
    Databases.update(file, "UPDATE fs_config SET value = ? WHERE key = 'chunk_size'", "" + chunk);
    database = SqliteBoundary.open(file);
    Random random = new Random(chunk);
    try (FileChannel ours = database.boundary().join("f").newFileChannel(CREATE, READ, WRITE);
        FileChannel disk = FileChannel.open(temp.resolve("f"), CREATE, READ, WRITE)) {
      for (int step = 0; step < (Checks.THOROUGH ? 3000 : 150); step++) {
        long seed = random.nextLong();
        assertThat(step(ours, new Random(seed), chunk))
            .isEqualTo(step(disk, new Random(seed), chunk));
      }
    }
    assertThat(database.boundary().join("f").readAllBytes())
        .isEqualTo(Files.readAllBytes(temp.resolve("f")));
  }

  private static List<Object> step(FileChannel channel, Random random, int chunk)
      throws IOException {
    int at = random.nextInt(5) * chunk + random.nextInt(2) * random.nextInt(chunk + 1);
    byte[] bytes = new byte[random.nextInt(3) * chunk + random.nextInt(2) * random.nextInt(9)];
    random.nextBytes(bytes);
    ByteBuffer buffer = ByteBuffer.wrap(bytes);
    long result =
        switch (random.nextInt(7)) {
          case 0 -> channel.write(buffer);
          case 1 -> channel.write(buffer, at);
          case 2 -> channel.read(buffer);
          case 3 -> channel.read(buffer, at);
          case 4 -> channel.truncate(at).size();
          case 5 -> channel.read(new ByteBuffer[] {ByteBuffer.allocate(3), buffer});
          default -> channel.position(at).position();
        };
    return List.of(
        result, buffer.position(), Arrays.hashCode(bytes), channel.position(), channel.size());
  }

  @Test
  void anOpenFileOutlivesItsNameAndGoesWhenItIsClosed() throws IOException {
    files.join("replaced").writeString("old");
    files.join("deleted").writeString("gone");
    try (InputStream replaced = files.join("replaced").newInputStream();
        InputStream deleted = files.join("deleted").newInputStream()) {
      files.join("replaced").writeAtomically("new".getBytes(UTF_8));
      files.join("deleted").delete();
      assertThat(replaced).hasContent("old");
      assertThat(deleted).hasContent("gone");
    }

    assertThat(Databases.query(file, "SELECT data FROM fs_data")).containsExactly("new");
    assertThat(Databases.query(file, "SELECT * FROM strictpath_leftover")).isEmpty();
  }

  @Test
  void anOperationThatFailsHalfWayChangesNothingNorTheQuota() throws IOException {
    files.join("d").createDirectory();
    for (String name : List.of("d/a", "d/b", "d/c")) {
      files.join(name).writeString("1234");
    }
    PathBoundary<Object> metered = files.restrict(Policy.builder().maxTotalSize(99).build());
    Map<String, String> before = Databases.snapshot(file, "/");
    Databases.update(
        file,
        """
        CREATE TRIGGER one BEFORE DELETE ON fs_dentry WHEN old.name = 'c' BEGIN SELECT RAISE(ABORT, 'stop'); END;
        CREATE TRIGGER two BEFORE INSERT ON fs_data BEGIN SELECT RAISE(ABORT, 'stop'); END
        """);

    assertThatIOException()
        .isThrownBy(metered.join("d")::deleteRecursively)
        .withMessageContaining("stop");
    assertThatIOException()
        .isThrownBy(() -> metered.join("d/a").writeString("x"))
        .withMessageContaining("stop");
    assertThatIOException()
        .isThrownBy(() -> metered.join("new").writeAtomically(new byte[9]))
        .withMessageContaining("stop");

    assertThatIOException().isThrownBy(() -> metered.join("d/a").writeAtomically(new byte[9]));

    assertThat(Databases.snapshot(file, "/")).isEqualTo(before);
    assertThat(metered.usage()).contains(new Usage(12, 4));
  }

  @Test
  void aSlowUploadKeepsNoWriterWaiting() throws IOException {
    InputStream slow =
        new InputStream() {
          @Override
          public int read() {
            CompletableFuture.runAsync(
                    () -> {
                      try {
                        Databases.update(file, "UPDATE fs_inode SET uid = 7");
                      } catch (IOException e) {
                        throw new UncheckedIOException(e);
                      }
                    })
                .join();
            return -1;
          }

          @Override
          public int read(byte[] bytes, int offset, int length) {
            return read();
          }
        };

    files.join("upload").writeAtomically(slow);

    assertThat(Files.getOwner(files.join("upload").toPath()).getName()).isEqualTo("7");
  }

  @Test
  void aListingEndsAlthoughEachEntryIsRenamed() throws IOException {
    for (int i = 0; i < 600; i++) {
      files.join("f" + i).createFile();
    }
    int count = 0;
    try (Stream<StrictPath<Object>> entries = files.root().list()) {
      for (var entry = entries.iterator(); entry.hasNext() && count < 2000; count++) {
        StrictPath<Object> next = entry.next();
        next.moveTo(files.join("z" + next.fileName()));
      }
    }
    assertThat(count).isEqualTo(600);
  }

  @Test
  void whatAnotherProgramBreaksLaterIsAnErrorAndNoWayOut() throws IOException {
    files.join("tenant/d").createDirectories();
    files.join("secret").writeString("decoy");
    PathBoundary<Object> tenant = files.join("tenant").asBoundary();

    Databases.update(file, "UPDATE fs_dentry SET name = '..' WHERE name = 'd'");
    assertThatIOException()
        .isThrownBy(tenant.root()::list)
        .withMessageContaining("not a file name");
    assertRefused(Kind.ESCAPE, () -> tenant.join("../secret"));

    Databases.update(file, "UPDATE fs_dentry SET name = 'd', ino = parent_ino WHERE name = '..'");
    assertThatThrownBy(() -> paths(tenant.root().walk())).hasMessageContaining("inside itself");
    assertThatIOException().isThrownBy(files.join("tenant")::deleteRecursively);
    Databases.update(file, "UPDATE fs_dentry SET ino = 3 WHERE name = 'd'");
  }

  @Test
  void theAuditTableCanBeReadWhileTheFileIsOpen() throws IOException {
    PathBoundary<Object> audited =
        files.restrict(Policy.builder().deny("*.key").audit(database.auditListener()).build());
    audited.join("it's").writeString("x");
    audited.join("it's").moveTo(audited.join("b"));
    assertRefused(Kind.DENIED, () -> audited.join("a.key"));
    assertThatIOException().isThrownBy(audited.join("none")::readString);

    assertThat(
            Databases.query(
                file,
                "SELECT operation, path, other_path, outcome, refusal FROM strictpath_audit WHERE time > datetime('now', '-1 hour') ORDER BY id"))
        .containsExactly(
            "WRITE|it's|null|SUCCEEDED|null",
            "MOVE|it's|b|SUCCEEDED|null",
            "JOIN|a.key|null|REFUSED|DENIED",
            "READ|none|null|FAILED|null");
  }

  @Test
  void aTreeGoesInAndOutByArchiveCopyAndDraft() throws IOException {
    Checks.assumePosix();
    Path source = temp.resolve("source");
    Checks.put(source.resolve("d/run.sh"), "x".repeat(200_000));
    Checks.link(source.resolve("l"), "d/run.sh");
    Files.setPosixFilePermissions(
        source.resolve("d/run.sh"), PosixFilePermissions.fromString("rwxr-x---"));
    ByteArrayOutputStream tar = new ByteArrayOutputStream();
    Archives.writeTarGz(PathBoundary.of(source).root(), tar);

    try (Overlay<Object> draft = Overlay.over(files)) {
      Archives.extract(
          new ByteArrayInputStream(tar.toByteArray()),
          draft.boundary().join("in"),
          ExtractOptions.defaults());
      assertThat(paths(files.root().list())).isEmpty();
      draft.commit();
    }
    files.join("in").copyRecursivelyTo(PathBoundary.of(temp).join("back"), COPY_ATTRIBUTES);

    assertThat(Databases.snapshot(file, "/in")).isEqualTo(Checks.snapshot(source));
    assertThat(Checks.snapshot(temp.resolve("back"))).isEqualTo(Checks.snapshot(source));
    assertThat(Files.getPosixFilePermissions(temp.resolve("back/d/run.sh")))
        .isEqualTo(PosixFilePermissions.fromString("rwxr-x---"));
  }

  @Test
  void threadsNeitherDeadlockNorSeeAPartOfAWrite() throws Exception {
    PathBoundary<Object> metered = files.restrict(Policy.builder().maxTotalSize(1 << 30).build());
    PathBoundary<Object> disk = PathBoundary.create(temp.resolve("disk"));
    metered.join("shared").write(new byte[70_000]);
    List<Callable<Object>> jobs = new ArrayList<>();
    for (int thread = 0; thread < 4; thread++) {
      String own = "t" + thread;
      byte[] content = new byte[70_000];
      Arrays.fill(content, (byte) thread);
      jobs.add(
          () -> {
            for (int i = 0; i < (Checks.THOROUGH ? 300 : 15); i++) {
              metered.join("shared").write(content);
              assertUniform(metered.join("shared").readAllBytes());
              metered.join("atomic").writeAtomically(new ByteArrayInputStream(content));
              try (InputStream in = files.join("atomic").newInputStream()) {
                assertUniform(in.readAllBytes());
              }
              disk.join(own).createDirectory();
              Files.move(disk.joinNoFollow(own).toPath(), metered.joinNoFollow(own).toPath());
              Files.move(
                  metered.joinNoFollow(own).toPath(), metered.joinNoFollow(own + "b").toPath());
              metered.join(own + "b").delete();
            }
            return true;
          });
    }
    ExecutorService pool = Executors.newFixedThreadPool(4);
    try {
      for (Future<Object> job : pool.invokeAll(jobs)) {
        job.get();
      }
    } finally {
      pool.shutdownNow();
    }
    assertThat(metered.usage()).contains(new Usage(140_000, 2));
  }

  @Test
  void aStoredFileOpensWhole() throws IOException {
    Path stored = temp.resolve("stored.db");
    try (InputStream in =
        new GZIPInputStream(getClass().getResourceAsStream("/format-3/killed-writer.db.gz"))) {
      Files.copy(in, stored);
    }
    assertThat(Databases.query(stored, "SELECT count(*) FROM strictpath_leftover"))
        .containsExactly("2");

    try (SqliteBoundary<Object> old = SqliteBoundary.open(stored)) {
      PathBoundary<Object> tree =
          old.boundary().restrict(Policy.builder().audit(old.auditListener()).build());
      assertThat(Checks.snapshot(old.boundary().root().toPath()))
          .isEqualTo(
              Map.of(
                  "docs",
                  "dir",
                  "docs/größe.txt",
                  "0123456789".repeat(7000),
                  "again",
                  "0123456789".repeat(7000),
                  "empty",
                  "",
                  "latest",
                  "-> docs/größe.txt"));
      assertThat(Files.isSameFile(tree.join("latest").toPath(), tree.join("again").toPath()))
          .isTrue();
      assertThat(tree.join("again").getPosixPermissions())
          .isEqualTo(PosixFilePermissions.fromString("rwx------"));
      assertThat(tree.join("again").getLastModifiedTime().toInstant())
          .isEqualTo(Instant.ofEpochSecond(1_700_000_000, 123_456_789));
    }
    Databases.assertConsistent(stored);
    assertThat(Databases.query(stored, "SELECT operation, path FROM strictpath_audit ORDER BY id"))
        .startsWith("WRITE|empty")
        .endsWith("INSPECT|again");
  }

  static void assertUniform(byte[] content) {
    byte[] expected = new byte[70_000];
    Arrays.fill(expected, content[0]);
    assertThat(Arrays.equals(content, expected)).as("one whole version").isTrue();
  }
}
