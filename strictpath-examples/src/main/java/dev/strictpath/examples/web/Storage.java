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

/** The three boundaries under the data directory, and each user's own root. */
final class Storage {
  final PathBoundary<AppConfig> config;
  final long quota;
  final PathBoundary<WebAssets> assets;
  private final PathBoundary<UserUploads> uploads;
  private final Policy perUser;
  private final Map<String, VirtualRoot<UserUploads>> homes = new ConcurrentHashMap<>();

  /** {@code rules} is what one service adds to the limits that every user has. */
  Storage(FileService.Settings settings, Policy.Builder rules) throws IOException {
    Path data = settings.data();
    assets =
        PathBoundary.<WebAssets>create(data.resolve("public"))
            .restrict(Policy.builder().readOnly().deny("**/.*").build());
    config = PathBoundary.create(data.resolve("config"));
    uploads = PathBoundary.create(data.resolve("uploads"));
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
    VirtualRoot<UserUploads> known = homes.get(user);
    if (known != null) {
      return known;
    }
    try {
      StrictPath<UserUploads> directory = uploads.joinName(user);
      directory.createDirectories();
      VirtualRoot<UserUploads> home = directory.asBoundary().toVirtual().restrict(perUser);
      return requireNonNullElse(homes.putIfAbsent(user, home), home);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
