package dev.strictpath.internal.nio;

import static dev.strictpath.testing.Checks.openFiles;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.strictpath.StrictPath;
import dev.strictpath.VirtualPath;
import dev.strictpath.testing.Arena;
import dev.strictpath.testing.Attempt;
import dev.strictpath.testing.Child;
import dev.strictpath.testing.Host;
import dev.strictpath.testing.Spot;
import dev.strictpath.testing.Swaps;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.AccessDeniedException;
import java.nio.file.AccessMode;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardWatchEventKinds;
import java.nio.file.WatchService;
import java.nio.file.attribute.FileTime;
import java.nio.file.attribute.PosixFilePermissions;
import java.nio.file.attribute.UserPrincipal;
import java.util.List;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** The swaps of {@code SwapTest}, for the operations that only one client has. */
@EnabledOnOs(OS.LINUX)
class ViewSwapTest {
  enum Extra {
    ACCESS(Attempt.Need.FILE),
    OWNER(Attempt.Need.FILE),
    LINK_TIME(Attempt.Need.LINK),
    FLUSH(Attempt.Need.DIRECTORY),
    WATCH(Attempt.Need.DIRECTORY),
    TEMP_FILE(Attempt.Need.DIRECTORY),
    TEMP_DIRECTORY(Attempt.Need.DIRECTORY);

    final Attempt.Need need;

    Extra(Attempt.Need need) {
      this.need = need;
    }
  }

  @TempDir Path temp;

  @ParameterizedTest
  @EnumSource
  void noStepFollowsTheLink(Extra extra) throws IOException {
    // The table in the threat model; the time of a link cannot be set through a handle at all.
    boolean byHandle = extra != Extra.ACCESS && extra != Extra.WATCH && extra != Extra.LINK_TIME;
    for (Host level :
        byHandle ? List.of(Host.KERNEL, Host.DIRECTORY_HANDLE) : List.of(Host.KERNEL)) {
      for (Arena.Position position : Arena.Position.values()) {
        assertThat(escapes(level, extra, position)).as(level + " at " + position).isFalse();
      }
    }
  }

  @ParameterizedTest
  @EnumSource
  void recheckIsTheControlThatEscapes(Extra extra) throws IOException {
    assumeTrue(extra != Extra.OWNER || Child.isRoot(), "only root may give a file away");
    assertThat(escapes(Host.RECHECK, extra, Arena.Position.MIDDLE)).isTrue();
  }

  private boolean escapes(Host level, Extra extra, Arena.Position position) throws IOException {
    UserPrincipal owner =
        Child.isRoot()
            ? temp.getFileSystem().getUserPrincipalLookupService().lookupPrincipalByName("4321")
            : Files.getOwner(temp);
    return Swaps.escapes(
        temp,
        level,
        extra.need,
        position,
        true,
        (arena, on) -> reachesOutside(extra, arena, on.x(), owner) ? Arena.SECRET : "");
  }

  /** The arena itself notices the changes that this does not report. */
  private boolean reachesOutside(Extra extra, Arena arena, Spot x, UserPrincipal owner)
      throws IOException {
    Path twin = arena.root.resolveSibling("outside/nest/mid/x");
    Path path = x.view();
    switch (extra) {
      case ACCESS -> {
        Files.setPosixFilePermissions(
            arena.root.resolve("nest/mid/x"), PosixFilePermissions.fromString("rwx------"));
        try {
          path.getFileSystem().provider().checkAccess(path, AccessMode.EXECUTE);
        } catch (AccessDeniedException onlyTheTwin) {
          return true;
        }
      }
      case OWNER -> {
        Files.setOwner(path, owner);
        return !Files.getOwner(twin).equals(Files.getOwner(temp));
      }
      case LINK_TIME ->
          Files.setAttribute(
              path, "lastModifiedTime", FileTime.fromMillis(5000), LinkOption.NOFOLLOW_LINKS);
      case FLUSH -> {
        try (FileChannel directory = FileChannel.open(path)) {
          directory.force(true);
          return openFiles().contains(twin);
        }
      }
      case WATCH -> {
        try (WatchService service = path.getFileSystem().newWatchService()) {
          path.register(service, StandardWatchEventKinds.ENTRY_CREATE);
          return isWatched(twin);
        }
      }
      case TEMP_FILE -> strict(x).createTempFile(null, null);
      case TEMP_DIRECTORY -> strict(x).createTempDirectory(null);
    }
    return false;
  }

  private static StrictPath<Object> strict(Spot spot) {
    return spot.typed() instanceof VirtualPath<Object> virtual
        ? virtual.toStrict()
        : (StrictPath<Object>) spot.typed();
  }

  /** Asks the kernel which inodes this process watches. */
  private static boolean isWatched(Path directory) throws IOException {
    String inode =
        " ino:" + Long.toHexString((long) Files.getAttribute(directory, "unix:ino")) + " ";
    try (DirectoryStream<Path> descriptors =
        Files.newDirectoryStream(Path.of("/proc/self/fdinfo"))) {
      for (Path descriptor : descriptors) {
        try {
          if (Files.readString(descriptor).contains(inode)) {
            return true;
          }
        } catch (IOException closedMeanwhile) {
          // Not the watch service's, which is open.
        }
      }
    }
    return false;
  }
}
