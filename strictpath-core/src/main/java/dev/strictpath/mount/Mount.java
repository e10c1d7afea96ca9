package dev.strictpath.mount;

import static java.util.Objects.requireNonNull;

import dev.strictpath.PathBoundary;
import dev.strictpath.VirtualRoot;
import dev.strictpath.internal.door.Door;
import dev.strictpath.internal.engine.Scope;
import dev.strictpath.internal.resolve.View;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.FileSystemException;
import java.nio.file.Path;

/**
 * A boundary as a directory of the host, so that any program works under its rules, or in its
 * draft. It needs Linux with {@code /dev/fuse} and {@code fusermount3}.
 *
 * <pre>{@code
 * try (Mount mount = Mount.of(draft.boundary(), Path.of("mnt"))) {
 *   new ProcessBuilder("make").directory(mount.mountPoint().toFile()).start().waitFor();
 * }
 * draft.commit();
 * }</pre>
 *
 * <p>Only the JVM's user can enter it, and acts there with the JVM's rights. Read-only, denied and
 * full come out as {@code EROFS}, {@code EACCES} and {@code EDQUOT}. A mount does not keep a
 * program from the real directory; {@link dev.strictpath.process.ConfinedCommand} does both.
 *
 * <h2>Limits</h2>
 *
 * <ul>
 *   <li>It is for other processes. This JVM can hang for good if it maps a file of its own mount,
 *       or is killed in the middle of a call on one.
 *   <li>Close it before a commit. The kernel reports a closed file a moment late, and until then a
 *       draft counts that file as open for writing.
 *   <li>Opening a file or listing a directory shows what others have done behind the mount. {@code
 *       stat}, and a file that is already open, can be a second behind.
 *   <li>Locks hold among the mount's users, and not against a program in the real directory.
 *   <li>These fail with {@code EPERM}: a hard link under a quota, a new FIFO, socket or device, and
 *       a set-ID or sticky bit on a file or in a draft. There are no extended attributes.
 * </ul>
 */
public final class Mount implements Closeable {
  /** What a mount does with symbolic links, which the kernel follows on the host. */
  public enum Links {
    /**
     * No link leads out of the mount. Making one that would fails with {@code EPERM}, and logs a
     * warning. Reading one that is already there fails with {@code EACCES}, unless a virtual root
     * clamps it. A target inside that is absolute, or has {@code ..} after a name, becomes the
     * plain relative way to the same place.
     */
    CONTAINED,
    /**
     * Links are stored and shown as they are, as a Python virtual environment needs. A program that
     * follows one out of the mount is under none of the boundary's rules there.
     */
    VERBATIM
  }

  private final Path mountPoint;
  private final Session session;

  private Mount(Scope scope, Path directory, Links links) throws IOException {
    requireNonNull(links);
    mountPoint = MountPoint.check(directory, scope.root().location());
    session = Session.start(scope.uncached(), mountPoint, links);
  }

  /**
   * Mounts {@code boundary} on an empty directory. A root that is resolved per join is mounted as
   * it is now.
   *
   * @throws FileSystemException naming the cause, if FUSE cannot be used, or if {@code mountPoint}
   *     is not an empty directory outside the root
   */
  public static Mount of(PathBoundary<?> boundary, Path mountPoint) throws IOException {
    return of(boundary, mountPoint, Links.CONTAINED);
  }

  /** As {@link #of(PathBoundary, Path)}, with a choice of what links may do. */
  public static Mount of(PathBoundary<?> boundary, Path mountPoint, Links links)
      throws IOException {
    return new Mount(Door.scope(boundary), mountPoint, links);
  }

  /** As {@link #of(PathBoundary, Path)}. A link that leads out is shown as the root clamps it. */
  public static Mount of(VirtualRoot<?> root, Path mountPoint) throws IOException {
    return of(root, mountPoint, Links.CONTAINED);
  }

  /** As {@link #of(VirtualRoot, Path)}, with a choice of what links may do. */
  public static Mount of(VirtualRoot<?> root, Path mountPoint, Links links) throws IOException {
    return new Mount(Door.scope(root.toStrict()).as(View.VIRTUAL), mountPoint, links);
  }

  /** Returns the real path of the directory that it is mounted on. */
  public Path mountPoint() {
    return mountPoint;
  }

  /** Waits until it is closed, or unmounted with {@code fusermount3 -u}. */
  public void await() throws InterruptedException {
    session.await();
  }

  /**
   * Unmounts, and closes what programs still have open; their later calls fail with {@code
   * ENOTCONN}. Closing again does nothing. If the JVM ends first, even by {@code SIGKILL}, a small
   * process that waits for that unmounts instead.
   *
   * @throws IOException if it could not be unmounted, or a file that was still open was not saved
   */
  @Override
  public void close() throws IOException {
    session.close();
  }
}
