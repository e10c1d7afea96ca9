package dev.strictpath.internal.ops;

import dev.strictpath.PathRejectedException.Kind;
import dev.strictpath.internal.io.Directory;
import dev.strictpath.internal.io.NameByName;
import dev.strictpath.internal.io.Pin;
import dev.strictpath.internal.io.Stat;
import dev.strictpath.internal.parse.Platform;
import dev.strictpath.internal.parse.Refusal;
import dev.strictpath.internal.resolve.EntryKind;
import java.io.IOException;
import java.nio.file.AccessMode;
import java.nio.file.FileSystemException;
import java.nio.file.NoSuchFileException;
import java.nio.file.NotDirectoryException;
import java.nio.file.Path;
import java.nio.file.ProviderMismatchException;
import java.nio.file.attribute.BasicFileAttributeView;
import java.nio.file.attribute.BasicFileAttributes;
import java.nio.file.attribute.PosixFileAttributeView;
import java.nio.file.attribute.PosixFileAttributes;
import java.nio.file.attribute.PosixFilePermission;
import java.util.HashSet;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Reads and changes metadata. A change never goes through a link. */
public final class Attributes {
  /** A change to one entry. */
  public interface Change {
    /** Makes it through {@code view}, a POSIX one where the file system has that. */
    void apply(BasicFileAttributeView view) throws IOException;
  }

  private Attributes() {}

  /** Returns what is at {@code site}; unless {@code linkAllowed}, a link is refused. */
  public static EntryKind kind(Site site, boolean linkAllowed) throws IOException {
    try (Directory directory = site.openParent()) {
      return admit(directory.kind(site.name()), linkAllowed);
    } catch (NoSuchFileException | NotDirectoryException e) {
      return EntryKind.MISSING;
    }
  }

  /** Reads the attributes at {@code site}; unless {@code linkAllowed}, a link is refused. */
  public static BasicFileAttributes read(Site site, boolean linkAllowed) throws IOException {
    try (Directory directory = site.openParent();
        Pin entry = directory.pin(site.name())) {
      admit(entry.kind(), linkAllowed);
      BasicFileAttributes attributes = entry.attributes();
      admit(EntryKind.of(attributes), linkAllowed);
      return attributes;
    }
  }

  /** Returns what {@code lstat} would, or null if the directory has no such entry. */
  public static @Nullable Stat stat(Site site) throws IOException {
    try (Directory directory = site.openParent()) {
      return directory.stat(site.name());
    }
  }

  /** Tells whether the entry at {@code site} has this file key, and no link is on the way. */
  public static boolean isAt(Site site, @Nullable Object key) throws IOException {
    try {
      return Objects.equals(key, read(site, false).fileKey());
    } catch (NoSuchFileException | NotDirectoryException | Refusal e) {
      return false;
    }
  }

  /** Returns the permissions among {@code attributes}. */
  public static Set<PosixFilePermission> permissions(BasicFileAttributes attributes) {
    if (attributes instanceof PosixFileAttributes posix) {
      return posix.permissions();
    }
    throw noPermissions();
  }

  /** Sets the permissions at {@code site}. */
  public static void setPermissions(Site site, Set<PosixFilePermission> permissions)
      throws IOException {
    site.platform().requirePermissions();
    try (Directory directory = site.openParent()) {
      change(
          directory,
          site.name(),
          true,
          view -> ((PosixFileAttributeView) view).setPermissions(permissions));
    }
  }

  /** Sets all twelve bits of a directory's mode. A file never gets them, even in a race. */
  public static void setDirectoryMode(Site site, int mode) throws IOException {
    try (Directory directory = site.openParent();
        Pin entry = directory.pin(site.name())) {
      NameByName.requireDirectory(entry.kind());
      entry.setDirectoryMode(mode);
    }
  }

  /** Changes the times or owner at {@code site}; if {@code linkAllowed}, those of a link itself. */
  public static void change(Site site, boolean linkAllowed, Change change) throws IOException {
    try (Directory directory = site.openParent()) {
      if (linkAllowed && directory.kind(site.name()) == EntryKind.LINK) {
        change.apply(directory.linkView(site.name()));
      } else {
        change(directory, site.name(), false, change);
      }
    }
  }

  /** Fails unless something is at {@code site}, and this process may use it in these ways. */
  public static void checkAccess(Site site, AccessMode... modes) throws IOException {
    try (Directory directory = site.openParent()) {
      if (admit(directory.kind(site.name()), false) == EntryKind.MISSING) {
        throw new NoSuchFileException(null);
      }
      if (modes.length > 0) {
        directory.checkAccess(site.name(), modes);
      }
    }
  }

  /** Returns what identifies an entry that was just created, or null if files have no keys here. */
  public static @Nullable Object identify(Directory directory, Path name) throws IOException {
    BasicFileAttributes attributes = ofNew(directory, name);
    return attributes == null ? null : attributes.fileKey();
  }

  /** Returns the attributes of an entry that was just created, or null if it does not show yet. */
  public static @Nullable BasicFileAttributes ofNew(Directory directory, Path name)
      throws IOException {
    try (Pin entry = directory.pin(name)) {
      BasicFileAttributes attributes = entry.attributes();
      if (attributes.isRegularFile() && attributes.size() > 0) {
        throw replaced();
      }
      return attributes;
    } catch (NoSuchFileException e) {
      return null; // a zip file system shows a file only once it is closed
    }
  }

  /** Takes from a new directory the permissions that {@code wanted} lacks. */
  static void narrow(Directory directory, Path name, Set<PosixFilePermission> wanted)
      throws IOException {
    change(
        directory,
        name,
        false,
        view -> {
          if (view instanceof PosixFileAttributeView posix) {
            Set<PosixFilePermission> kept = new HashSet<>(posix.readAttributes().permissions());
            if (kept.retainAll(wanted)) {
              Permissions.setIfPossible(posix, kept);
            }
          }
        });
  }

  /**
   * Gives a new entry the times and permissions of {@code model}, and its owner where that is
   * allowed. It must still have the {@code identity} it was created with, or someone else's file
   * would be given away.
   */
  static void inherit(
      Directory directory, Path name, @Nullable Object identity, BasicFileAttributes model)
      throws IOException {
    if (Platform.of(name).isStore()) {
      return; // it sets the time itself, and has nothing else to give
    }
    changeNew(
        directory,
        name,
        identity,
        view -> {
          view.setTimes(model.lastModifiedTime(), model.lastAccessTime(), null);
          if (model instanceof PosixFileAttributes old
              && view instanceof PosixFileAttributeView posix) {
            PosixFileAttributes now = posix.readAttributes();
            inheritOwners(posix, now, old);
            inheritPermissions(posix, now, old.permissions());
          }
          DosFlags.copy(model, view);
        });
  }

  /**
   * As {@link #inherit} without the times, and never with wider permissions than {@code model} has.
   */
  public static void inheritAsReplacement(
      Directory directory, Path name, @Nullable Object identity, BasicFileAttributes model)
      throws IOException {
    changeNew(
        directory,
        name,
        identity,
        view -> {
          DosFlags.copy(model, view);
          if (model instanceof PosixFileAttributes old
              && view instanceof PosixFileAttributeView posix) {
            PosixFileAttributes now = posix.readAttributes();
            inheritOwners(posix, now, old);
            // The old group's permissions are not for another group.
            boolean regrouped =
                old.group() != null && !old.group().equals(posix.readAttributes().group());
            inheritPermissions(
                posix,
                now,
                regrouped ? Permissions.forAnyGroup(old.permissions()) : old.permissions());
            if (!Permissions.withOwner(old.permissions())
                .containsAll(posix.readAttributes().permissions())) {
              throw new FileSystemException(
                  null,
                  null,
                  "the new file would be open to more users, and the mount refuses chmod");
            }
          }
        });
  }

  /** Changes an entry only if it is still the one that was created with {@code identity}. */
  public static void changeNew(
      Directory directory, Path name, @Nullable Object identity, Change change) throws IOException {
    change(
        directory,
        name,
        false,
        view -> {
          if (!Objects.equals(identity, view.readAttributes().fileKey())) {
            throw replaced();
          }
          change.apply(view);
        });
  }

  private static void inheritOwners(
      PosixFileAttributeView view, PosixFileAttributes now, PosixFileAttributes model)
      throws IOException {
    try {
      // An SFTP server need not say who they are.
      if (model.group() != null && !model.group().equals(now.group())) {
        view.setGroup(model.group());
      }
      if (model.owner() != null && !model.owner().equals(now.owner())) {
        view.setOwner(model.owner());
      }
    } catch (FileSystemException | ProviderMismatchException e) {
      // Only root may give a file away, and an owner means nothing on another file system.
    }
  }

  private static void inheritPermissions(
      PosixFileAttributeView view, PosixFileAttributes now, Set<PosixFilePermission> permissions)
      throws IOException {
    if (!now.permissions().equals(permissions)) {
      Permissions.setIfPossible(view, permissions);
    }
  }

  /** Some JDKs open a file to set its times, which would hang on a FIFO. */
  private static void change(Directory directory, Path name, boolean specialAllowed, Change change)
      throws IOException {
    try (Pin entry = directory.pin(name)) {
      if (admit(entry.kind(), false) == EntryKind.SPECIAL && !specialAllowed) {
        throw Refusal.specialFile();
      }
      change.apply(entry.view());
    }
  }

  private static EntryKind admit(EntryKind kind, boolean linkAllowed) throws Refusal {
    if (kind == EntryKind.LINK && !linkAllowed) {
      throw Refusal.linkAppeared();
    }
    return kind;
  }

  private static Refusal replaced() {
    return new Refusal(Kind.CHANGED, "the new file was replaced while it was being written");
  }

  private static UnsupportedOperationException noPermissions() {
    return new UnsupportedOperationException("this file system has no POSIX permissions");
  }
}
