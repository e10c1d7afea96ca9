package dev.strictpath.internal.io;

import java.nio.file.FileSystemException;
import org.jspecify.annotations.Nullable;

/** A directory is where a file is needed. The JDK has no class for that. */
public final class IsDirectory extends FileSystemException {
  private static final long serialVersionUID = 1;

  /** Makes one that names no path. */
  public IsDirectory() {
    this(null, null, "is a directory");
  }

  /** Makes one as {@link FileSystemException} does. */
  public IsDirectory(@Nullable String file, @Nullable String other, String reason) {
    super(file, other, reason);
  }
}
