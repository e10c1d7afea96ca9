package dev.strictpath.internal.cache;

import static dev.strictpath.testing.Checks.assertRefused;
import static java.nio.file.StandardCopyOption.REPLACE_EXISTING;
import static java.nio.file.StandardOpenOption.APPEND;
import static java.nio.file.StandardOpenOption.WRITE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.strictpath.BoundaryOptions;
import dev.strictpath.PathBoundary;
import dev.strictpath.PathRejectedException.Kind;
import dev.strictpath.Policy;
import dev.strictpath.StrictPath;
import dev.strictpath.http.Download;
import dev.strictpath.overlay.Overlay;
import dev.strictpath.testing.Checks;
import dev.strictpath.testing.Child;
import dev.strictpath.testing.Host;
import dev.strictpath.testing.Servers;
import dev.strictpath.testing.TwinCall;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.channels.FileChannel;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.nio.file.attribute.PosixFileAttributes;
import java.time.Duration;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.concurrent.Callable;
import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** The read cache on real providers. */
class CachedRemoteTest {
  @TempDir Path temp;
  Path root;
  PathBoundary<Object> plain;

  private PathBoundary<Object> open(Host host) throws IOException {
    return open(host, ChronoUnit.FOREVER.getDuration());
  }

  private PathBoundary<Object> open(Host host, Duration age) throws IOException {
    root = host.base(temp).resolve("root");
    plain = host.boundary(root);
    return PathBoundary.of(root, BoundaryOptions.defaults().withReadCache(8 << 20, age));
  }

  private static List<String> requests(Host host) throws Exception {
    List<String> requests = host == Host.S3 ? Servers.s3().requests : Servers.SFTP_REQUESTS;
    requests.clear();
    return requests;
  }

  @ParameterizedTest
  @EnumSource(names = {"S3", "SFTP"})
  void aWarmReadMakesNoRequest(Host host) throws Exception {
    PathBoundary<Object> cached =
        open(host).restrict(Policy.builder().deny("**/.git/**").maxTotalSize(1 << 20).build());
    Checks.put(root.resolve("a/b/f"), "content");
    Checks.put(root.resolve("large"), "x".repeat(200_000));
    Callable<Object> reads =
        () ->
            List.of(
                cached.join("a/b/f").size(),
                cached.join("a/b/../b/f").readString(),
                cached.toVirtual().join("/a/b/f").readAllLines(),
                Files.readString(cached.join("a/b/f").toPath()),
                cached.join("a/b").isDirectory(),
                cached.join("a/none").exists(),
                catchThrowable(cached.join("a/none")::readString).getClass(),
                download(cached.join("large")));
    List<Object> expected =
        List.of(
            7L,
            "content",
            List.of("content"),
            "content",
            true,
            false,
            NoSuchFileException.class,
            200_000);
    List<String> requests = requests(host);
    assertThat(reads.call()).isEqualTo(expected);
    assertThat(requests).isNotEmpty();

    requests.clear();
    cached.join("a/b/f").readAllBytes()[0] = 'X';
    assertThat(reads.call()).isEqualTo(expected);
    assertThat(requests).isEmpty();
  }

  private static int download(StrictPath<Object> file) throws IOException {
    ByteArrayOutputStream body = new ByteArrayOutputStream();
    try (Download download = Download.of(file, "GET", header -> null)) {
      download.writeTo(body);
    }
    return body.size();
  }

  @Test
  void manyReadersOfAColdFileCostWhatOneReaderDoesWithoutACache() throws Exception {
    PathBoundary<Object> cached = open(Host.S3);
    Checks.put(root.resolve("f"), "content");
    List<String> requests = requests(Host.S3);
    plain.join("f").readString();
    List<String> one = List.copyOf(requests);
    requests.clear();

    CyclicBarrier start = new CyclicBarrier(32);
    Callable<Object> read =
        () -> {
          start.await();
          return cached.join("f").readString();
        };
    assertThat(together(Collections.nCopies(32, read))).containsOnly("content");

    assertThat(requests).isEqualTo(one).filteredOn(line -> line.startsWith("GET")).hasSize(1);
  }

  @ParameterizedTest
  @EnumSource(names = {"S3", "SFTP"})
  void rulesRateLimitsAndAuditApplyToAHit(Host host) throws Exception {
    PathBoundary<Object> cached = open(host);
    cached.join("f").writeString("1");
    cached.join("secret").writeString("2");
    assertThat(cached.join("f").readString() + cached.join("secret").readString()).isEqualTo("12");
    List<String> events = new ArrayList<>();
    PathBoundary<Object> limited =
        cached.restrict(
            Policy.builder()
                .deny("secret")
                .maxOperations(2, Duration.ofDays(1))
                .audit(event -> events.add(event.toString()))
                .build());

    List<String> requests = requests(host);
    assertRefused(Kind.DENIED, () -> limited.join("secret").readString());
    assertThat(limited.join("f").readString() + limited.join("f").readString()).isEqualTo("11");
    assertRefused(Kind.RATE_LIMIT, () -> limited.join("f").readString());

    assertThat(requests).isEmpty();
    assertThat(events).hasSize(4).contains("READ \"f\" SUCCEEDED");
  }

  @ParameterizedTest
  @EnumSource(names = {"S3", "GCS", "SFTP"})
  void afterEachOwnChangeItShowsWhatIsThere(Host host) throws Exception {
    PathBoundary<Object> cached = open(host);
    Random random = new Random(1);
    int done = 0;
    for (int step = 0; step < Integer.getInteger("steps", host == Host.S3 ? 40 : 150); step++) {
      TwinCall call = TwinCall.random(random);
      try {
        call.ours()
            .run(
                cached.joinNoFollow(call.path()),
                call.hasTwoEnds() ? cached.joinNoFollow(call.other()) : null);
        done++;
      } catch (IOException
          | UncheckedIOException
          | IllegalArgumentException
          | UnsupportedOperationException e) {
        // A failure may have changed something too.
      }
      assertThat(look(cached)).as("after %s", call).isEqualTo(look(plain));
    }
    assertThat(done).isGreaterThan(5);
  }

  private static Map<String, Object> look(PathBoundary<Object> boundary) {
    Map<String, Object> seen = new TreeMap<>();
    for (String top : TwinCall.NAMES) {
      for (String name :
          Stream.concat(Stream.of(top), TwinCall.NAMES.stream().map(below -> top + "/" + below))
              .toList()) {
        try {
          StrictPath<Object> path = boundary.join(name);
          BasicFileAttributes entry = path.readAttributes();
          seen.put(
              name,
              List.of(
                  path.relativePath(),
                  entry.lastModifiedTime(),
                  entry instanceof PosixFileAttributes posix ? posix.permissions() : "",
                  entry.isDirectory() ? "dir" : entry.size() + path.readString()));
        } catch (IOException e) {
          seen.put(name, "fails");
        }
      }
    }
    return seen;
  }

  @ParameterizedTest
  @EnumSource(names = {"S3", "SFTP"})
  void aChangeThroughAnythingDerivedIsSeenAtOnce(Host host) throws Exception {
    PathBoundary<Object> cached = open(host);
    StrictPath<Object> file = cached.join("d/f");
    assertThat(file.exists()).isFalse();
    file.createParentDirectories();
    cached.join("d").asBoundary().toVirtual().join("/f").writeString("1");
    assertThat(file.readString()).isEqualTo("1");
    Files.writeString(cached.asFileSystem().getPath("/d/f"), "22");
    assertThat(file.readString()).isEqualTo("22");
    try (Overlay<Object> draft = Overlay.over(cached)) {
      draft.boundary().join("d/f").writeString("333");
      assertThat(file.readString()).isEqualTo("22");
      draft.commit();
    }
    assertThat(file.readString()).isEqualTo("333");
    try (OutputStream out = file.newOutputStream()) {
      out.write('4');
      assertThat(file.size()).isEqualTo(plain.join("d/f").size());
    }
    assertThat(file.readString()).isEqualTo("4");
    cached.join("d").deleteRecursively();
    assertThat(file.exists()).isFalse();
  }

  @ParameterizedTest
  @EnumSource(names = {"S3", "SFTP"})
  void aReadIsNeverOlderThanTheLastWriteThatHadEnded(Host host) throws Exception {
    StrictPath<Object> file = open(host).join("f");
    file.writeString("100");
    AtomicInteger written = new AtomicInteger(100);
    Callable<Object> writer =
        () -> {
          try {
            for (int version = 101; version < 160; version++) {
              file.writeString("" + version, WRITE);
              written.set(version);
              Thread.sleep(version % 7);
            }
            return true;
          } finally {
            written.set(0);
          }
        };
    Callable<Object> reader =
        () -> {
          for (int least; (least = written.get()) > 0; Thread.sleep(1)) {
            assertThat(Integer.parseInt(file.readString())).isGreaterThanOrEqualTo(least);
          }
          return true;
        };

    together(List.of(writer, reader, reader, reader));
    assertThat(file.readString()).isEqualTo("159");
  }

  @ParameterizedTest
  @EnumSource(names = {"S3", "SFTP"})
  void anotherWritersChangeIsSeenWithinTheAge(Host host) throws Exception {
    PathBoundary<Object> cached = open(host, Duration.ofMillis(300));
    plain.join("f").writeString("old");
    assertThat(cached.join("f").readString()).isEqualTo("old");
    assertThat(cached.join("g").exists()).isFalse();
    plain.join("f").writeString("newer");
    plain.join("g").writeString("made");

    Thread.sleep(301);

    assertThat(cached.join("f").readString() + cached.join("g").readString())
        .isEqualTo("newermade");
  }

  @ParameterizedTest
  @EnumSource(names = {"S3", "SFTP"})
  void writesAndLargeFilesDoNotGoByWhatIsRemembered(Host host) throws Exception {
    PathBoundary<Object> cached = open(host);
    plain.join("large").write(new byte[(1 << 20) + 1]);
    assertThat(cached.join("large").readAllBytes()).hasSize((1 << 20) + 1);
    assertThat(cached.join("taken").exists()).isFalse();
    plain.join("large").writeString("shrunk");
    plain.join("taken").writeString("theirs");

    assertThat(cached.join("large").readString()).isEqualTo("shrunk");
    assertThatThrownBy(cached.join("taken")::createFile)
        .isInstanceOf(FileAlreadyExistsException.class);
    assertThat(cached.join("taken").readString()).isEqualTo("theirs");
  }

  @ParameterizedTest
  @EnumSource(names = {"S3", "SFTP"})
  void jobsOfManyStepsGoByWhatIsThere(Host host) throws Exception {
    PathBoundary<Object> cached = open(host);
    PathBoundary<Object> disk = PathBoundary.create(temp.resolve("disk"));
    Checks.put(temp.resolve("disk/tree/d/ours"), "ours");
    Checks.put(root.resolve("to/log"), "old");
    assertThat(
            List.of(
                cached.join("to/d").exists(),
                cached.join("to/d/theirs").exists(),
                cached.join("to/new").exists()))
        .containsOnly(false);
    assertThat(cached.join("to/log").readString()).isEqualTo("old");
    Checks.put(root.resolve("to/d/theirs"), "theirs");
    Checks.put(root.resolve("to/new"), "new");
    plain.join("to/log").writeString("newer");

    disk.join("tree").copyRecursivelyTo(cached.join("to"), REPLACE_EXISTING);
    cached.join("to").copyRecursivelyTo(disk.join("back"));

    assertThat(Checks.snapshot(temp.resolve("disk/back")))
        .isEqualTo(
            Map.of(
                "d", "dir", "d/ours", "ours", "d/theirs", "theirs", "log", "newer", "new", "new"));
    try (FileChannel channel = cached.join("to/log").newFileChannel()) {
      assertThat(channel.size()).isEqualTo(5);
    }
    try (Stream<Path> walk = Files.walk(cached.join("to").toPath())) {
      assertThat(walk.count()).isEqualTo(6);
    }
  }

  @Test
  void aRenamedDirectoryTakesItsEntriesAndItsWritersAlong() throws Exception {
    PathBoundary<Object> cached = open(Host.SFTP);
    Checks.put(root.resolve("a/f"), "1");
    Checks.put(root.resolve("a/g"), "g");
    StrictPath<Object> before = cached.join("a/g");
    StrictPath<Object> after = cached.join("b/g");
    assertThat(List.of(before.exists(), after.exists())).containsExactly(true, false);

    try (OutputStream out = cached.join("a/f").newOutputStream(APPEND)) {
      cached.join("a").moveTo(cached.join("b"));
      assertThat(List.of(before.exists(), after.exists())).containsExactly(false, true);
      assertThat(cached.join("b/f").readString()).isEqualTo("1");
      out.write('2');
      assertThat(cached.join("b/f").readString()).isEqualTo("12");
    }
  }

  @Test
  void aRememberedDirectoryThatHasBecomeALinkIsNotPassed() throws Exception {
    PathBoundary<Object> cached = open(Host.SFTP);
    Checks.put(temp.resolve("outside/secret"), "decoy");
    Checks.link(temp.resolve("outside/link"), "decoy-target");
    Files.createDirectory(temp.resolve("root/d"));
    StrictPath<Object> early = cached.join("d/secret");
    Files.delete(temp.resolve("root/d"));
    Checks.link(temp.resolve("root/d"), "../outside");

    assertRefused(Kind.CHANGED, early::readString);
    assertRefused(Kind.CHANGED, () -> cached.join("d/link"));
    assertRefused(Kind.ESCAPE, () -> cached.join("d/link"));
  }

  @Test
  void withoutCaffeineTheErrorNamesIt() throws IOException {
    ProcessBuilder child =
        Child.java(
            "-cp",
            Child.classPathWithout("caffeine"),
            getClass().getName() + "$Bare",
            temp.toString());
    assertThat(Child.run(child).output()).contains("needs com.github.ben-manes.caffeine:caffeine");
  }

  static final class Bare {
    private Bare() {}

    public static void main(String[] arguments) {
      try {
        PathBoundary.of(
            Host.SFTP.base(Path.of(arguments[0])),
            BoundaryOptions.defaults().withReadCache(1, Duration.ofDays(1)));
      } catch (IOException e) {
        System.out.println(e.getMessage());
      } finally {
        System.exit(0);
      }
    }
  }

  private static List<Object> together(List<Callable<Object>> jobs) throws Exception {
    ExecutorService pool = Executors.newFixedThreadPool(jobs.size());
    try {
      List<Object> results = new ArrayList<>();
      for (Future<Object> job : pool.invokeAll(jobs)) {
        results.add(job.get());
      }
      return results;
    } finally {
      pool.shutdownNow();
    }
  }
}
