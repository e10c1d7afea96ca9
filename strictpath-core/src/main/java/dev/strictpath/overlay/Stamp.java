package dev.strictpath.overlay;

import dev.strictpath.internal.resolve.EntryKind;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** An entry of the base, as it was when the draft first changed it. */
final class Stamp {
  final BasicFileAttributes attributes;

  /** A commit that is taken back has renamed the entry, which changes this. */
  @Nullable Object changeTime;

  Stamp(BasicFileAttributes attributes, @Nullable Object changeTime) {
    this.attributes = attributes;
    this.changeTime = changeTime;
  }

  EntryKind kind() {
    return EntryKind.of(attributes);
  }

  /**
   * Tells whether {@code now} is this entry, with the same content. A directory's is not looked at.
   */
  boolean hasContentOf(Stamp now) {
    return kind() == now.kind()
        && Objects.equals(attributes.fileKey(), now.attributes.fileKey())
        && (attributes.isDirectory()
            || (attributes.size() == now.attributes.size()
                && attributes.lastModifiedTime().equals(now.attributes.lastModifiedTime())));
  }

  /** As {@link #hasContentOf}, and it also notices an edit whose time was set back. */
  boolean matches(Stamp now) {
    return hasContentOf(now)
        && (attributes.isDirectory() || Objects.equals(changeTime, now.changeTime));
  }
}
