package dev.strictpath.internal.io.kernel;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.strictpath.internal.parse.Platform;
import dev.strictpath.internal.parse.RawNames;
import dev.strictpath.internal.resolve.EntryKind;
import dev.strictpath.internal.resolve.Place;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/**
 * Lets the kernel follow links and {@code ..}, and then asks it where it arrived. {@code
 * RESOLVE_BENEATH} fails at any step that would leave the root, and at any absolute link, so a path
 * that it accepts needs neither refusing nor clamping. Every other path is left to the resolver.
 */
final class Beneath {
  private static final Path HERE = Path.of(".");

  private Beneath() {}

  static @Nullable Place resolve(Path root, Path way, boolean directory, boolean followLast) {
    Path name = requireNonNull(way.getFileName());
    try (Descriptor top = Descriptor.open(Linux.AT_FDCWD, root, Linux.O_DIRECTORY);
        Descriptor parent = follow(top, requireNonNullElse(way.getParent(), HERE))) {
      EntryKind kind = Linux.status(parent.number(), name).kind();
      Path entry = locate(parent, root).resolve(name);
      Platform platform = Platform.of(entry);
      platform.checkPathLength(platform.length(entry));
      if (directory) {
        boolean fits = kind == EntryKind.DIRECTORY || kind == EntryKind.MISSING;
        return fits ? Place.directory(entry) : null;
      }
      if (!followLast || kind != EntryKind.LINK) {
        return followLast ? Place.at(entry) : Place.unfollowed(entry);
      }
      try (Descriptor end = follow(top, way)) {
        Path location = locate(end, root);
        // A link to a directory may end in a slash or a dot, which only the resolver keeps track
        // of.
        boolean plain =
            end.status().kind() == EntryKind.FILE
                || location.equals(
                    entry.resolveSibling(Files.readSymbolicLink(parent.path().resolve(name))));
        return plain ? new Place(location, entry, true, Place.Ending.NAME) : null;
      }
    } catch (IOException e) {
      return null;
    }
  }

  private static Descriptor follow(Descriptor top, Path way) throws IOException {
    byte[] bytes = RawNames.bytes(way);
    int result = Linux.openat2(top.number(), bytes, Linux.O_PATH, Linux.RESOLVE_BENEATH);
    if (result < 0) {
      throw new NoAnswer();
    }
    return new Descriptor(result);
  }

  /** Returns where a held file is now, which need not be where it was opened. */
  private static Path locate(Descriptor held, Path root) throws IOException {
    Path location = Files.readSymbolicLink(held.path());
    if (!location.startsWith(root) || location.toString().endsWith(" (deleted)")) {
      throw new NoAnswer();
    }
    return location;
  }

  /** Nobody sees it, and a stack trace would cost more than the system calls. */
  private static final class NoAnswer extends IOException {
    private static final long serialVersionUID = 1;

    @Override
    @SuppressWarnings("UnsynchronizedOverridesSynchronized")
    public Throwable fillInStackTrace() {
      return this;
    }
  }
}
