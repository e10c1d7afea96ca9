package dev.strictpath.overlay;

import dev.strictpath.internal.resolve.EntryKind;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** An entry of the base at one moment. */
final class Stamp {
  private static final long COARSEST_CLOCK_MILLIS = 3000;

  final BasicFileAttributes attributes;

  /**
   * The fingerprint of the content that the draft's change builds on, or {@code STALE}. For {@code
   * NONE}, only the attributes can tell.
   */
  final long seen;

  /** Whether the content is sure to be as seen for as long as the attributes stay the same. */
  boolean vouches;

  /** A commit that is taken back has renamed the entry, which changes this. */
  @Nullable Object changeTime;

  Stamp(BasicFileAttributes attributes, @Nullable Object changeTime, long seen) {
    this.attributes = attributes;
    this.changeTime = changeTime;
    this.seen = seen;
  }

  Stamp seenAs(long fingerprint) {
    return new Stamp(attributes, changeTime, fingerprint);
  }

  /** As {@link #seenAs}, for content that was read after these attributes. */
  Stamp readAs(long fingerprint) {
    Stamp stamp = seenAs(fingerprint);
    // File times are coarse, so a second edit soon after the first can leave them as they are.
    long age = System.currentTimeMillis() - attributes.lastModifiedTime().toMillis();
    stamp.vouches = changeTime != null && age > COARSEST_CLOCK_MILLIS;
    return stamp;
  }

  EntryKind kind() {
    return EntryKind.of(attributes);
  }

  boolean givesAccessAs(Stamp now) {
    // Asking for an owner is slow, and a new one would have changed the time.
    if (changeTime != null && changeTime.equals(now.changeTime) && hasContentOf(now)) {
      return Fingerprint.mode(attributes) == Fingerprint.mode(now.attributes);
    }
    return kind() == now.kind() && Details.of(attributes).givesAccessAs(Details.of(now.attributes));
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
    return seen != Fingerprint.STALE
        && hasContentOf(now)
        && (attributes.isDirectory() || Objects.equals(changeTime, now.changeTime));
  }
}
