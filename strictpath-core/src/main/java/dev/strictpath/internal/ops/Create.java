package dev.strictpath.internal.ops;

import dev.strictpath.internal.io.Directory;
import dev.strictpath.internal.parse.Refusal;
import dev.strictpath.internal.resolve.EntryKind;
import dev.strictpath.internal.resolve.Root;
import java.io.IOException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermission;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Creates directories. Null permissions mean the default ones. */
public final class Create {
  private Create() {}

  /** Creates one directory. */
  public static void directory(Site site, @Nullable Set<PosixFilePermission> permissions)
      throws IOException {
    try (Directory parent = site.openParentToCreate()) {
      create(parent, site.name(), permissions);
    }
  }

  /** Creates what is missing between {@code root}, which must exist, and {@code site}. */
  public static void directories(
      Path root, Site site, @Nullable Set<PosixFilePermission> permissions) throws IOException {

    List<Path> names = Root.namesBetween(root, site.location());
    Directory here = site.tree().open(root);
    try {
      for (int i = 0; i < names.size(); i++) {
        EntryKind kind = ensure(here, names.get(i), permissions);
        if (i < names.size() - 1) {
          try (Directory parent = here) {
            here = parent.openDirectory(names.get(i));
          }
        } else if (kind == EntryKind.LINK) {
          throw Refusal.linkAppeared();
        } else if (kind != EntryKind.DIRECTORY) {
          throw new FileAlreadyExistsException(null);
        }
      }
    } finally {
      here.close();
    }
  }

  private static EntryKind ensure(
      Directory parent, Path name, @Nullable Set<PosixFilePermission> permissions)
      throws IOException {
    EntryKind kind = parent.kind(name);
    if (kind != EntryKind.MISSING) {
      return kind;
    }
    try {
      create(parent, name, permissions);
      return EntryKind.DIRECTORY;
    } catch (FileAlreadyExistsException e) {
      return parent.kind(name); // another caller was first
    }
  }

  /** The owner's permissions go last, since a level may have to rename the new directory. */
  private static void create(
      Directory parent, Path name, @Nullable Set<PosixFilePermission> permissions)
      throws IOException {
    if (permissions == null) {
      parent.createDirectory(name);
      return;
    }
    Set<PosixFilePermission> initial = Permissions.withOwner(permissions);
    parent.createDirectory(name, Permissions.atCreation(initial));
    if (!initial.equals(permissions)) {
      try (Undo undo = Undo.byDeleting(parent, name)) {
        Attributes.narrow(parent, name, permissions);
        undo.cancel();
      }
    }
  }
}
