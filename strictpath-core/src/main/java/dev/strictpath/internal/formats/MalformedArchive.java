package dev.strictpath.internal.formats;

import java.nio.file.FileSystemException;
import org.jspecify.annotations.Nullable;

/** The bytes are no archive that can be read. The public API has its own type for this. */
public final class MalformedArchive extends FileSystemException {
  private static final long serialVersionUID = 1;

  MalformedArchive(@Nullable String entry, String reason) {
    super(entry, null, reason);
  }
}
