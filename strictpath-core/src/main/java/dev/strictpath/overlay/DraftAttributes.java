package dev.strictpath.overlay;

import static java.util.Objects.requireNonNullElse;

import dev.strictpath.internal.parse.Platform;
import dev.strictpath.internal.resolve.EntryKind;
import java.nio.file.attribute.BasicFileAttributes;
import java.nio.file.attribute.DosFileAttributes;
import java.nio.file.attribute.FileTime;
import java.nio.file.attribute.GroupPrincipal;
import java.nio.file.attribute.PosixFileAttributes;
import java.nio.file.attribute.PosixFilePermission;
import java.nio.file.attribute.UserPrincipal;
import java.util.HashSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** An entry of the draft at one moment, in the type that the base's file system would give. */
class DraftAttributes implements BasicFileAttributes {
  private static final FileTime UNKNOWN = FileTime.fromMillis(0);

  final Details details;
  private final EntryKind kind;
  private final long size;
  private final Object key;

  private DraftAttributes(EntryKind kind, long size, Object key, Details details) {
    this.kind = kind;
    this.size = size;
    this.key = key;
    this.details = details;
  }

  static DraftAttributes of(
      Platform platform, EntryKind kind, long size, Object key, Details details) {
    if (platform.hasPermissions()) {
      return new Posix(kind, size, key, details);
    }
    return platform.hasFlags()
        ? new Dos(kind, size, key, details)
        : new DraftAttributes(kind, size, key, details);
  }

  @Override
  public FileTime lastModifiedTime() {
    return requireNonNullElse(details.modified, UNKNOWN);
  }

  @Override
  public FileTime lastAccessTime() {
    return requireNonNullElse(details.accessed, lastModifiedTime());
  }

  @Override
  public FileTime creationTime() {
    return requireNonNullElse(details.created, lastModifiedTime());
  }

  @Override
  public boolean isRegularFile() {
    return kind == EntryKind.FILE;
  }

  @Override
  public boolean isDirectory() {
    return kind == EntryKind.DIRECTORY;
  }

  @Override
  public boolean isSymbolicLink() {
    return kind == EntryKind.LINK;
  }

  @Override
  public boolean isOther() {
    return kind == EntryKind.SPECIAL;
  }

  @Override
  public long size() {
    return size;
  }

  @Override
  public Object fileKey() {
    return key;
  }

  private static final class Posix extends DraftAttributes implements PosixFileAttributes {
    Posix(EntryKind kind, long size, Object key, Details details) {
      super(kind, size, key, details);
    }

    @Override
    public @Nullable UserPrincipal owner() {
      return details.owner;
    }

    @Override
    public @Nullable GroupPrincipal group() {
      return details.group;
    }

    @Override
    public Set<PosixFilePermission> permissions() {
      return new HashSet<>(requireNonNullElse(details.permissions, Set.of()));
    }
  }

  private static final class Dos extends DraftAttributes implements DosFileAttributes {
    Dos(EntryKind kind, long size, Object key, Details details) {
      super(kind, size, key, details);
    }

    @Override
    public boolean isReadOnly() {
      return Boolean.TRUE.equals(details.readOnly);
    }

    @Override
    public boolean isHidden() {
      return Boolean.TRUE.equals(details.hidden);
    }

    @Override
    public boolean isSystem() {
      return Boolean.TRUE.equals(details.system);
    }

    @Override
    public boolean isArchive() {
      return Boolean.TRUE.equals(details.archive);
    }
  }
}
