package dev.strictpath.internal.cache;

import dev.strictpath.internal.io.OpenMode;
import dev.strictpath.internal.io.Pin;
import dev.strictpath.internal.ops.Open;
import dev.strictpath.internal.resolve.EntryKind;
import java.io.IOException;
import java.nio.channels.SeekableByteChannel;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributeView;
import java.nio.file.attribute.BasicFileAttributes;
import org.jspecify.annotations.Nullable;

/** An entry of the remote tree, whose changes the cache hears of. */
final class RemotePin implements Pin {
  private final ReadCache cache;
  private final Path location;
  private final Pin pin;
  private ReadCache.@Nullable Change change;

  RemotePin(ReadCache cache, Path location, Pin pin) {
    this.cache = cache;
    this.location = location;
    this.pin = pin;
  }

  @Override
  public EntryKind kind() {
    return pin.kind();
  }

  @Override
  public BasicFileAttributes attributes() throws IOException {
    return pin.attributes();
  }

  @Override
  public SeekableByteChannel open(OpenMode mode) throws IOException {
    return Open.writes(mode.options())
        ? WritingChannel.open(cache, location, () -> pin.open(mode))
        : pin.open(mode);
  }

  /** A view is good until its pin is closed, so that is how long the change lasts. */
  @Override
  public BasicFileAttributeView view() throws IOException {
    if (change == null) {
      change = cache.change(location);
    }
    return pin.view();
  }

  @Override
  public void close() {
    pin.close();
    if (change != null) {
      if (kind() == EntryKind.DIRECTORY) {
        cache.forgetBelow(location); // its permissions may now keep this user out
      }
      change.close();
    }
  }
}
