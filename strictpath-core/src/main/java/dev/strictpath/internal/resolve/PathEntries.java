package dev.strictpath.internal.resolve;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import dev.strictpath.internal.parse.Platform;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.NotLinkException;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;

/**
 * Inspects an entry by its path, and sees a Windows junction as the link it is.
 *
 * <p>The JDK calls every reparse point but a symbolic link "other": junctions, and also ordinary
 * files that are deduplicated or kept in the cloud. Only a junction has a real path elsewhere.
 */
public final class PathEntries {
  private PathEntries() {}

  /** Returns what {@code entry} is. A name that cannot be inspected is an error, never missing. */
  public static EntryKind kind(Path entry, Platform platform) throws IOException {
    BasicFileAttributes attributes;
    try {
      attributes =
          Files.readAttributes(
              unshared(entry, platform), BasicFileAttributes.class, NOFOLLOW_LINKS);
    } catch (NoSuchFileException e) {
      return EntryKind.MISSING;
    }
    if (!platform.isWindows() || !attributes.isOther()) {
      return EntryKind.of(attributes);
    }
    try {
      if (!entry.toRealPath().equals(entry.toRealPath(NOFOLLOW_LINKS))) {
        return EntryKind.LINK;
      }
    } catch (NoSuchFileException dangling) {
      return EntryKind.LINK;
    }
    // Names of devices never get this far, so what is left holds data.
    return Files.isDirectory(entry) ? EntryKind.DIRECTORY : EntryKind.FILE;
  }

  /** Returns the target of a symbolic link or junction. */
  public static Path readLink(Path link, Platform platform) throws IOException {
    try {
      return Files.readSymbolicLink(link);
    } catch (NotLinkException e) {
      if (platform.isWindows() && kind(link, platform) == EntryKind.LINK) {
        return link.toRealPath(); // the JDK has no other way to read a junction
      }
      throw e;
    }
  }

  /** The SFTP provider keeps state in a path, so it is not given one that threads share. */
  public static Path unshared(Path path, Platform platform) {
    return platform.isRemote() ? path.getFileSystem().getPath(path.toString()) : path;
  }
}
