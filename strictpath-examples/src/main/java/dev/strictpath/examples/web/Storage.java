package dev.strictpath.examples.web;

import static java.util.Objects.requireNonNullElse;

import dev.strictpath.PathBoundary;
import dev.strictpath.Policy;
import dev.strictpath.StrictPath;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Duration;
import java.util.Collection;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** The three boundaries under the data directory, and each user's own root. */
final class Storage {
  final PathBoundary<AppConfig> config;
  final long quota;
  final PathBoundary<WebAssets> assets;
  final Leftovers leftovers;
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
    Path files = requireNonNullElse(shared.directory(), data.resolve("uploads"));
    uploads = PathBoundary.create(files);
    leftovers = new Leftovers(uploads, files.getFileSystem().equals(Path.of("").getFileSystem()));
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

  Home home(String user) {
    try {
      Home home = homes.get(user);
      if (home == null) {
        home = new Home(uploads.joinName(user), perUser, leftovers, recount);
        home = requireNonNullElse(homes.putIfAbsent(user, home), home);
      }
      home.refreshIfDue();
      return home;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Frees the room that a killed process took, also for users who do not come back. */
  void sweepInBackground(Collection<String> users) {
    Thread sweeper = new Thread(() -> users.forEach(this::sweep), "sweeper");
    sweeper.setDaemon(true);
    sweeper.start();
  }

  private void sweep(String user) {
    try {
      StrictPath<UserUploads> directory = uploads.joinName(user);
      if (directory.isDirectory() && !leftovers.find(directory).isEmpty()) {
        home(user);
      }
    } catch (IOException | UncheckedIOException e) {
      // The user's first request meets the same failure, and reports it.
    }
  }
}
