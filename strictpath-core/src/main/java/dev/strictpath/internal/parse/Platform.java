package dev.strictpath.internal.parse;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.strictpath.PathRejectedException.Kind;
import java.nio.file.FileSystem;
import java.nio.file.FileSystemException;
import java.nio.file.FileSystems;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFileAttributeView;
import java.util.Set;

/** What one file system allows in a name, and how it measures one. */
public final class Platform {
  /** Marks a file system of the library's own, whose paths only its tree can use. */
  public interface Providerless {}

  /** Marks the file system whose paths stand for the keys of an object store. */
  public interface StoreKeys extends Providerless {}

  /** The providers that are known to keep the contracts of {@code Files}. */
  private static final Set<String> LOCAL =
      Set.of("file", "jar", "jrt", "jimfs", "memory", "strictpath");

  private static final Platform HOST = new Platform(FileSystems.getDefault());

  private final FileSystem fileSystem;
  private final boolean host;
  private final boolean windows;
  private final boolean zip;
  private final boolean store;
  private final boolean remote;
  private final boolean linux;
  private final boolean countsBytes;
  private final int maxName;
  private final int maxPath;

  private Platform(FileSystem fileSystem) {
    this.fileSystem = fileSystem;
    host = fileSystem.equals(FileSystems.getDefault());
    windows = fileSystem.getSeparator().equals("\\");
    store = fileSystem instanceof StoreKeys;
    String scheme =
        fileSystem instanceof Providerless ? "strictpath" : fileSystem.provider().getScheme();
    zip = scheme.equals("jar");
    remote = store || (!host && !LOCAL.contains(scheme));
    String system = host ? System.getProperty("os.name", "") : "";
    linux = system.equals("Linux");
    boolean mac = system.startsWith("Mac");
    countsBytes = !windows && !mac;
    maxName = zip ? 65_535 : 255;
    maxPath = zip ? 65_535 : store ? 1024 : windows ? 32_000 : mac ? 1023 : 4095;
  }

  /** Returns the rules of the file system that holds {@code path}. */
  public static Platform of(Path path) {
    FileSystem fileSystem = path.getFileSystem();
    return fileSystem.equals(HOST.fileSystem) ? HOST : new Platform(fileSystem);
  }

  /**
   * Tells whether a provider's {@code path} is in an object store, where a final slash is part of a
   * key.
   */
  public static boolean isInStore(Path path) {
    return !of(path).isHost() && path.getFileSystem().getPath("a/").toString().endsWith("/");
  }

  /** Tells whether this is the operating system's own file system. */
  public boolean isHost() {
    return host;
  }

  /** Tells whether names follow Windows' rules. */
  public boolean isWindows() {
    return windows;
  }

  /** Tells whether this is a zip file. */
  public boolean isZip() {
    return zip;
  }

  /**
   * Tells whether this is an object store, which has no links, permissions, settable times or
   * rename, and whose directories are only the prefixes of its keys.
   */
  public boolean isStore() {
    return store;
  }

  /**
   * Tells whether this is a store, an SFTP server or any unknown provider. Its rename may delete
   * the target first, and its failures need not be of the usual types.
   */
  public boolean isRemote() {
    return remote;
  }

  /** Tells whether an entry is known to answer to no other spelling of its name. */
  public boolean hasExactNames() {
    return zip || isProviderless();
  }

  /**
   * Tells whether this is a file system of the library's own, on which {@code Files} cannot work.
   */
  public boolean isProviderless() {
    return fileSystem instanceof Providerless;
  }

  /** Tells whether this is a tree in a database, whose locations do not say which one. */
  public boolean isDatabase() {
    return isProviderless() && !store;
  }

  /** Tells whether a hard link to a symbolic link is known to name the link, and not its target. */
  public boolean linksLinks() {
    return linux || isDatabase();
  }

  /** Tells whether a directory can be renamed with what it holds. */
  public boolean renamesTrees() {
    return !zip && !store;
  }

  /** Tells whether this is Linux's own file system. */
  public boolean isLinux() {
    return linux;
  }

  /** Tells whether names are bytes, which the JVM decodes by its locale. */
  public boolean storesBytes() {
    return host && !windows;
  }

  /** Tells whether files have POSIX owners and permissions. */
  public boolean hasPermissions() {
    return fileSystem.supportedFileAttributeViews().contains("posix")
        && (!remote || offersPosixView());
  }

  /** A provider may name the view and not have it. Asking for a view does no IO. */
  private boolean offersPosixView() {
    Path top = fileSystem.getPath("/");
    return fileSystem.provider().getFileAttributeView(top, PosixFileAttributeView.class) != null;
  }

  /** Tells whether files have Windows' read-only, hidden, system and archive flags. */
  public boolean hasFlags() {
    return windows && fileSystem.supportedFileAttributeViews().contains("dos");
  }

  /**
   * Fails unless files have permissions: as {@code Files} does, but if remote with a checked error.
   */
  public void requirePermissions() throws FileSystemException {
    if (!hasPermissions()) {
      String reason = "this file system has no POSIX permissions";
      if (remote) {
        throw new FileSystemException(null, null, reason);
      }
      throw new UnsupportedOperationException(reason);
    }
  }

  /** Returns the longest path allowed, in the unit of {@link #length}. */
  public int maxPath() {
    return maxPath;
  }

  /** Returns the length of {@code path} as the file system counts it. */
  public int length(Path path) {
    return host && countsBytes ? RawNames.bytes(path).length : length(path.toString());
  }

  int length(String text) {
    return countsBytes ? text.getBytes(host ? RawNames.ENCODING : UTF_8).length : text.length();
  }

  /** Refuses a name of this length if it is too long. */
  public void checkNameLength(int length) throws Refusal {
    if (length > maxName) {
      String unit = countsBytes ? " bytes" : " characters";
      throw new Refusal(Kind.TOO_LONG, "a name is longer than " + maxName + unit);
    }
  }

  /** Refuses a path of this length if it is too long. */
  public void checkPathLength(int length) throws Refusal {
    if (length > maxPath) {
      throw new Refusal(Kind.TOO_LONG, "the resolved path is longer than the host allows");
    }
  }

  /** Converts parsed text to a path, or says why the file system cannot hold it. */
  public Path path(String text) throws Refusal {
    try {
      return fileSystem.getPath(text);
    } catch (InvalidPathException e) {
      if (host && !windows && !RawNames.ENCODING.newEncoder().canEncode(text)) {
        throw new Refusal(
            Kind.INVALID_NAME,
            "this JVM encodes file names as "
                + RawNames.ENCODING
                + ", which cannot hold the name; start it in a UTF-8 locale (LC_ALL=C.UTF-8)");
      }
      throw new Refusal(Kind.INVALID_NAME, "the file system rejects the name: " + e.getReason());
    }
  }

  /** Converts one parsed name, and makes sure the file system also takes it for one name. */
  Path name(String text) throws Refusal {
    Path name = path(text);
    if (name.getRoot() != null || name.getNameCount() != 1) {
      throw new Refusal(Kind.INVALID_NAME, "the file system reads the name as a path");
    }
    return name;
  }
}
