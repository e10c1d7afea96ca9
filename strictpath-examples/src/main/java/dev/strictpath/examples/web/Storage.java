package dev.strictpath.examples.web;

import static java.util.Objects.requireNonNullElse;

import dev.strictpath.PathBoundary;
import dev.strictpath.Policy;
import dev.strictpath.StrictPath;
import dev.strictpath.VirtualRoot;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;

/** The three boundaries under the data directory, and each user's own root. */
final class Storage {
  /** {@code counted} is when the user's files were last counted, by {@link System#nanoTime}. */
  private record Home(VirtualRoot<UserUploads> root, AtomicLong counted) {}

  final PathBoundary<AppConfig> config;
  final long quota;
  final PathBoundary<WebAssets> assets;
  private final PathBoundary<UserUploads> uploads;
  private final Policy perUser;
  private final Duration recount;
  private final Map<String, Home> homes = new ConcurrentHashMap<>();

  /** {@code rules} is what one service adds to the limits that every user has. */
  Storage(FileService.Settings settings, FileService.Uploads shared, Policy.Builder rules)
      throws IOException {
    Path data = settings.data();
    assets =
        PathBoundary.<WebAssets>create(data.resolve("public"))
            .restrict(Policy.builder().readOnly().deny("**/.*").build());
    config = PathBoundary.create(data.resolve("config"));
    uploads = PathBoundary.create(requireNonNullElse(shared.directory(), data.resolve("uploads")));
    recount = shared.recount();
    if (data.getFileSystem().supportedFileAttributeViews().contains("posix")) {
      config.root().setPosixPermissions(PosixFilePermissions.fromString("rwx------"));
    }
    quota = settings.quota();
    perUser =
        rules
            .maxTotalSize(quota)
            .maxEntries(100_000)
            .maxDepth(64)
            .maxOperations(settings.operationsPerMinute(), Duration.ofMinutes(1))
            .build();
  }

  /** Kept once made, since restricting counts the user's files and starts a rate limit afresh. */
  VirtualRoot<UserUploads> home(String user) {
    try {
      Home home = homes.get(user);
      if (home == null) {
        StrictPath<UserUploads> directory = uploads.joinName(user);
        directory.createDirectories();
        home =
            new Home(
                directory.asBoundary().toVirtual().restrict(perUser),
                new AtomicLong(System.nanoTime()));
        home = requireNonNullElse(homes.putIfAbsent(user, home), home);
      }
      recountIfDue(home);
      return home.root();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Another instance may have written. Boundaries on one root share a count, which this renews. */
  private void recountIfDue(Home home) throws IOException {
    long counted = home.counted().get();
    long now = System.nanoTime();
    if (!recount.isZero()
        && now - counted >= recount.toNanos()
        && home.counted().compareAndSet(counted, now)) {
      home.root().restrict(perUser);
      home.counted().set(System.nanoTime());
    }
  }
}
