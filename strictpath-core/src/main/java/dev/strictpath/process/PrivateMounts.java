package dev.strictpath.process;

import dev.strictpath.PathBoundary;
import dev.strictpath.Policy;
import dev.strictpath.internal.door.Door;
import dev.strictpath.internal.parse.Platform;
import dev.strictpath.internal.parse.Printable;
import dev.strictpath.internal.parse.Warnings;
import dev.strictpath.mount.Mount;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The mounts of one program. Landlock keeps it in a mount, and the mount takes each of its calls
 * through the gate, so every rule holds.
 */
final class PrivateMounts {
  private final Recipe recipe;
  private final boolean wanted;
  private final List<Grant> given;
  private final Map<List<Object>, Mount> mounts = new HashMap<>();
  private final List<Path> directories = new ArrayList<>();

  /** Unless they are {@code wanted}, it acts as on a system without FUSE. */
  PrivateMounts(Recipe recipe, List<Grant> given, boolean wanted) {
    this.recipe = recipe;
    this.given = given;
    this.wanted = wanted;
  }

  /** Returns {@code grant} as the program is to find it, which is in a mount if it has to be. */
  Grant place(Grant grant, String subject, @Nullable String obstacle) throws StartFailure {
    if (obstacle == null) {
      return grant;
    }
    try {
      if (!wanted) {
        throw new IOException("there is no FUSE");
      }
      List<Object> key = List.of(grant.scope().id(), grant.writable());
      Mount mount = mounts.get(key);
      if (mount == null) {
        mount = mount(grant);
        mounts.put(key, mount);
      }
      return grant.under(mount.mountPoint());
    } catch (IOException e) {
      throw new StartFailure(
          subject + " " + obstacle + "; a private mount would do, but: " + e.getMessage());
    }
  }

  /** Unmounts them all. What is left of the program loses them. */
  void close() {
    for (Mount mount : mounts.values()) {
      try {
        mount.close();
      } catch (IOException e) {
        Warnings.warn(Printable.escape("A program's mount did not close well: " + e.getMessage()));
      }
    }
    mounts.clear();
    directories.removeIf(directory -> directory.toFile().delete());
  }

  private Mount mount(Grant grant) throws IOException {
    PathBoundary<Object> boundary = Door.boundary(grant.scope());
    // Landlock does not see chmod and the like.
    if (!grant.writable()) {
      boundary = boundary.restrict(Policy.builder().readOnly().build());
    }
    Path directory = Files.createTempDirectory(parent(grant), "strictpath-mount-");
    directories.add(directory);
    return Mount.of(
        boundary,
        directory,
        recipe.allowsOutsideLinks() ? Mount.Links.VERBATIM : Mount.Links.CONTAINED);
  }

  /**
   * Returns a temporary directory that the program is not given, or it would get all the mounts.
   */
  private Path parent(Grant grant) throws IOException {
    List<Path> taken = new ArrayList<>(List.of(grant.scope().root().location()));
    for (Grant other : given) {
      taken.add(other.obstacle() != null ? other.scope().root().location() : other.location());
    }
    taken.removeIf(top -> !Platform.of(top).isHost());
    for (String text : List.of(System.getProperty("java.io.tmpdir"), "/var/tmp", "/dev/shm")) {
      Path directory = Path.of(text);
      if (Files.isDirectory(directory)
          && Files.isWritable(directory)
          && taken.stream().noneMatch(directory.toRealPath()::startsWith)) {
        return directory;
      }
    }
    throw new IOException("no temporary directory is outside what the program is given");
  }
}
