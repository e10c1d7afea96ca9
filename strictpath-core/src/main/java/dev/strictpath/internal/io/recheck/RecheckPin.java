package dev.strictpath.internal.io.recheck;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import dev.strictpath.internal.io.OpenMode;
import dev.strictpath.internal.io.Pin;
import dev.strictpath.internal.io.SystemErrors;
import dev.strictpath.internal.parse.Platform;
import dev.strictpath.internal.resolve.EntryKind;
import java.io.IOException;
import java.nio.channels.SeekableByteChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributeView;
import java.nio.file.attribute.BasicFileAttributes;
import java.nio.file.attribute.DosFileAttributeView;
import java.nio.file.attribute.DosFileAttributes;
import java.nio.file.attribute.PosixFileAttributeView;
import java.nio.file.attribute.PosixFileAttributes;
import org.jspecify.annotations.Nullable;

/** An entry known only by its path, and what it was a moment ago. */
record RecheckPin(Platform platform, Path location, EntryKind kind) implements Pin {
  @Override
  public BasicFileAttributes attributes() throws IOException {
    Class<? extends BasicFileAttributes> type =
        platform.hasPermissions()
            ? PosixFileAttributes.class
            : platform.hasFlags() ? DosFileAttributes.class : BasicFileAttributes.class;
    return Files.readAttributes(location, type, NOFOLLOW_LINKS);
  }

  @Override
  public @Nullable Object changeTime() throws IOException {
    return platform.storesBytes()
        ? Files.getAttribute(location, "unix:ctime", NOFOLLOW_LINKS)
        : null;
  }

  @Override
  public SeekableByteChannel open(OpenMode mode) throws IOException {
    // Zip rejects the option, and Windows would open a cloud file's placeholder instead of its
    // data.
    boolean plain = !platform.isHost() || platform.isWindows();
    try {
      return (plain ? mode : mode.with(NOFOLLOW_LINKS)).open(location);
    } catch (IOException e) {
      throw platform.isRemote() ? RemoteProvider.explain(e, location) : SystemErrors.explainOpen(e);
    }
  }

  @Override
  public BasicFileAttributeView view() {
    Class<? extends BasicFileAttributeView> type =
        platform.hasPermissions()
            ? PosixFileAttributeView.class
            : platform.hasFlags() ? DosFileAttributeView.class : BasicFileAttributeView.class;
    return Files.getFileAttributeView(location, type);
  }
}
