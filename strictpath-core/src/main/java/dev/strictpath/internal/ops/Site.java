package dev.strictpath.internal.ops;

import static java.util.Objects.requireNonNull;

import dev.strictpath.internal.io.Directory;
import dev.strictpath.internal.io.Tree;
import dev.strictpath.internal.parse.Platform;
import java.io.IOException;
import java.nio.file.NotDirectoryException;
import java.nio.file.Path;

/**
 * Where an operation acts.
 *
 * @param tree the tree that confines it
 * @param location a location with no link before its last name
 */
public record Site(Tree tree, Path location) {
  /** Opens the directory that holds the last name. The anchor is taken as "." in itself. */
  public Directory openParent() throws IOException {
    return tree.open(isAnchor() ? location : requireNonNull(location.getParent()));
  }

  /**
   * As {@link #openParent}, to create the entry. A store makes its parents, as for {@code Files}.
   */
  public Directory openParentToCreate() throws IOException {
    if (platform().isStore() && !isAnchor()) {
      Site parent = new Site(tree, requireNonNull(location.getParent()));
      switch (Attributes.kind(parent, true)) {
        case DIRECTORY -> {}
        case MISSING -> Create.directories(tree.anchor(), parent, null);
        default -> throw new NotDirectoryException(null);
      }
    }
    return openParent();
  }

  /** Returns the last name, for the directory of {@link #openParent}. */
  public Path name() {
    return isAnchor()
        ? location.getFileSystem().getPath(".")
        : requireNonNull(location.getFileName());
  }

  Platform platform() {
    return Platform.of(location);
  }

  /** Tells whether a location means the same entry here and at {@code other}. */
  public boolean sharesFileSystemWith(Site other) {
    return tree.namespace().equals(other.tree.namespace());
  }

  /** Tells whether both are one name in one directory. */
  public boolean isSame(Site other) {
    return sharesFileSystemWith(other) && location.equals(other.location);
  }

  /** Tells whether a directory opened here can be handed to one opened at {@code other}. */
  boolean sharesHandlesWith(Site other) {
    return sharesFileSystemWith(other) && tree.family().equals(other.tree.family());
  }

  private boolean isAnchor() {
    return location.equals(tree.anchor());
  }
}
