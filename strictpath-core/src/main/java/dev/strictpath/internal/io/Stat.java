package dev.strictpath.internal.io;

import dev.strictpath.internal.resolve.EntryKind;
import java.nio.file.attribute.BasicFileAttributes;
import java.nio.file.attribute.PosixFileAttributes;
import java.nio.file.attribute.PosixFilePermission;
import java.time.Instant;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * What {@code lstat} tells another program about an entry.
 *
 * @param kind what it is
 * @param size its length in bytes
 * @param mode its permission bits, and on the host the three above them
 * @param owner its user's number, or -1 if that means nothing on this host
 * @param group its group's number, likewise
 * @param accessed when it was last read
 * @param modified when its content last changed
 * @param changed when anything about it last changed
 * @param links how many names it has
 * @param identity which file it is
 */
public record Stat(
    EntryKind kind,
    long size,
    int mode,
    int owner,
    int group,
    Instant accessed,
    Instant modified,
    Instant changed,
    int links,
    Identity identity) {

  /**
   * What tells one file from another.
   *
   * @param key what is equal for all its names, if the file system can tell
   * @param device the number of its mount
   * @param inode its number there, or 0 without a key
   * @param copy what stands for its content, if a draft has made a copy of that
   */
  public record Identity(@Nullable Object key, long device, long inode, @Nullable Object copy) {}

  /** Returns as much as {@code entry} tells. On the {@code host}, an owner hashes to its number. */
  @SuppressWarnings("EnumOrdinal") // they are declared in the order of the bits
  public static Stat of(BasicFileAttributes entry, boolean host) {
    int mode = entry.isRegularFile() ? 0644 : 0755;
    int owner = -1;
    int group = -1;
    if (entry instanceof PosixFileAttributes posix) {
      mode = 0;
      for (PosixFilePermission permission : posix.permissions()) {
        mode |= 0400 >> permission.ordinal();
      }
      owner = host ? Objects.hashCode(posix.owner()) : -1;
      group = host ? Objects.hashCode(posix.group()) : -1;
    }
    Instant modified = entry.lastModifiedTime().toInstant();
    return new Stat(
        EntryKind.of(entry),
        entry.size(),
        mode,
        owner,
        group,
        modified,
        modified,
        modified,
        1,
        new Identity(
            entry.fileKey(), 0, Integer.toUnsignedLong(Objects.hashCode(entry.fileKey())), null));
  }

  /** Returns the key of its identity. */
  public @Nullable Object key() {
    return identity.key;
  }

  /** Returns this for another file, or for the same one after a change. */
  public Stat as(int mode, Instant changed, int links, Identity identity) {
    return new Stat(kind, size, mode, owner, group, accessed, modified, changed, links, identity);
  }
}
