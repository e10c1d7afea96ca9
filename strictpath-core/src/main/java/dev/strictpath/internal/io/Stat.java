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
 * @param mode its nine permission bits
 * @param owner its user's number, or -1 if that means nothing on this host
 * @param group its group's number, likewise
 * @param accessed when it was last read
 * @param modified when its content last changed
 * @param changed when anything about it last changed
 * @param links how many names it has
 * @param key what is equal for all those names, if the file system can tell
 * @param inode a number for the key, or 0 without one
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
    @Nullable Object key,
    long inode) {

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
        entry.fileKey(),
        Integer.toUnsignedLong(Objects.hashCode(entry.fileKey())));
  }

  /** Returns this for another file, or for the same one after a change. */
  public Stat as(Instant changed, int links, @Nullable Object key, long inode) {
    return new Stat(kind, size, mode, owner, group, accessed, modified, changed, links, key, inode);
  }
}
