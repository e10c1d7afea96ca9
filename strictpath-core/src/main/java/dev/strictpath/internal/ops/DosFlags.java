package dev.strictpath.internal.ops;

import dev.strictpath.internal.io.Directory;
import dev.strictpath.internal.io.Pin;
import dev.strictpath.internal.parse.Platform;
import dev.strictpath.internal.resolve.EntryKind;
import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributeView;
import java.nio.file.attribute.BasicFileAttributes;
import java.nio.file.attribute.DosFileAttributeView;
import java.nio.file.attribute.DosFileAttributes;

/** Windows' read-only, hidden, system and archive flags. */
final class DosFlags {
  private DosFlags() {}

  /** Gives the new entry behind {@code view} the flags of {@code model}, where both have flags. */
  static void copy(BasicFileAttributes model, BasicFileAttributeView view) throws IOException {
    if (model instanceof DosFileAttributes flags && view instanceof DosFileAttributeView copy) {
      copy.setArchive(flags.isArchive());
      copy.setHidden(flags.isHidden());
      copy.setSystem(flags.isSystem());
      copy.setReadOnly(flags.isReadOnly());
    }
  }

  /** Deletes an entry even if it is read-only, which on POSIX is no obstacle either. */
  static void delete(Directory directory, Path name) throws IOException {
    try {
      directory.delete(name);
    } catch (AccessDeniedException e) {
      if (!Platform.of(name).hasFlags()) {
        throw e;
      }
      try (Pin entry = directory.pin(name)) {
        if (entry.kind() == EntryKind.LINK
            || !(entry.view() instanceof DosFileAttributeView view)
            || !view.readAttributes().isReadOnly()) {
          throw e;
        }
        view.setReadOnly(false);
        try (Undo undo = new Undo(name, () -> view.setReadOnly(true))) {
          directory.delete(name);
          undo.cancel();
        }
      }
    }
  }
}
