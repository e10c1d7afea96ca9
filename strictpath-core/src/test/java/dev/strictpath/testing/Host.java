package dev.strictpath.testing;

import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.google.common.jimfs.Configuration;
import com.google.common.jimfs.Jimfs;
import dev.strictpath.PathBoundary;
import java.io.IOException;
import java.nio.file.FileSystems;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** The levels and file systems that one suite is run against. */
public enum Host {
  KERNEL,
  DIRECTORY_HANDLE,
  RECHECK,
  JIMFS_UNIX,
  JIMFS_MAC,
  JIMFS_WINDOWS,
  ZIP,
  SQLITE,
  S3,
  GCS,
  SFTP;

  /**
   * Tells whether the contract and race suites run on this one. {@code -Dhosts} chooses, and only
   * the profile {@code stores} has the servers.
   */
  public boolean isWanted() {
    return System.getProperty("hosts", isRemote() ? "" : name()).contains(name());
  }

  public boolean isStore() {
    return this == S3 || this == GCS;
  }

  public boolean isRemote() {
    return isStore() || this == SFTP;
  }

  public static List<Host> levels() {
    return List.of(KERNEL, DIRECTORY_HANDLE, RECHECK);
  }

  /** Returns the levels for a slow suite: all of them only in the thorough profile. */
  public static List<Host> levelsIfThorough() {
    return Checks.THOROUGH ? levels() : List.of(KERNEL);
  }

  /** Returns the levels that this machine has, for a JVM that cannot skip a test. */
  public static List<Host> available(Path directory) throws IOException {
    int best = levels().indexOf(valueOf(PathBoundary.of(directory).enforcement().name()));
    return levels().subList(best, levels().size());
  }

  public boolean isReal() {
    return levels().contains(this);
  }

  /** Between two levels there is no rename, as between two mounts. */
  public Host anotherLevel() {
    return this == RECHECK ? KERNEL : RECHECK;
  }

  /** Returns an empty canonical directory. The caller passes it to {@link #close}. */
  public Path base(Path temp) throws IOException {
    if (isReal()) {
      return temp.toRealPath();
    }
    if (isRemote()) {
      try {
        return (Path)
            Class.forName("dev.strictpath.testing.Servers")
                .getDeclaredMethod("base", Host.class, Path.class)
                .invoke(null, this, temp);
      } catch (ReflectiveOperationException e) {
        throw new IOException("the servers need the profile \"stores\"", e);
      }
    }
    if (this == SQLITE) {
      return Databases.base(temp);
    }
    if (this == ZIP) {
      return FileSystems.newFileSystem(temp.resolve("fs.zip"), Map.of("create", "true"))
          .getPath("/");
    }
    Configuration configuration =
        switch (this) {
          case JIMFS_UNIX -> Configuration.unix().toBuilder().setAttributeViews("posix").build();
          case JIMFS_MAC -> Configuration.osX();
          default -> Configuration.windows();
        };
    return Jimfs.newFileSystem(configuration).getPath("").toRealPath();
  }

  /** Closes the file system of {@code path}, if {@link #base} made it. */
  public void close(Path path) throws IOException {
    if (this == SQLITE) {
      Databases.close(path);
    } else if (!isReal() && !isRemote()) {
      path.getFileSystem().close();
    }
  }

  /** Opens a boundary at this level, or skips the test on a machine that lacks it. */
  public <M> PathBoundary<M> boundary(Path root) throws IOException {
    if (!isReal()) {
      return this == SQLITE ? Databases.boundary(root) : PathBoundary.create(root);
    }
    System.setProperty("strictpath.enforcement", name().toLowerCase(Locale.ROOT));
    try {
      PathBoundary<M> boundary = PathBoundary.create(root);
      assumeTrue(boundary.enforcement().name().equals(name()), "this machine has no " + this);
      return boundary;
    } finally {
      System.clearProperty("strictpath.enforcement");
    }
  }
}
