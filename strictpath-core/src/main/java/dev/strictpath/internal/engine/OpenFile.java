package dev.strictpath.internal.engine;

import dev.strictpath.AuditEvent.Operation;
import dev.strictpath.internal.io.Directory;
import dev.strictpath.internal.io.OpenMode;
import dev.strictpath.internal.io.Pin;
import dev.strictpath.internal.io.SmallFile;
import dev.strictpath.internal.io.Unchanging;
import dev.strictpath.internal.ops.Open;
import dev.strictpath.internal.ops.Site;
import dev.strictpath.internal.ops.Undo;
import java.io.IOException;
import java.nio.channels.SeekableByteChannel;
import java.nio.file.NoSuchFileException;
import java.nio.file.attribute.BasicFileAttributes;
import java.nio.file.attribute.FileTime;
import java.util.Objects;
import java.util.UUID;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * A regular file that is open for reading, with what is known of the very version that was opened.
 */
public final class OpenFile {
  private static final int ATTEMPTS = 4;

  /**
   * One state of a file.
   *
   * @param size its length
   * @param modified the time that it claims, which anyone can set
   * @param key which file it is, if the file system can tell
   * @param stamp what else sets it apart from another state
   */
  public record Version(long size, FileTime modified, @Nullable Object key, Object stamp) {
    /** Tells whether nothing shows a difference. */
    public boolean matches(Version other) {
      return size == other.size
          && modified.equals(other.modified)
          && Objects.equals(key, other.key)
          && stamp.equals(other.stamp);
    }
  }

  private final Operand file;
  private final Site site;
  private final SeekableByteChannel channel;
  private final Version version;

  private OpenFile(Operand file, Site site, SeekableByteChannel channel, Version version) {
    this.file = file;
    this.site = site;
    this.channel = channel;
    this.version = version;
  }

  /**
   * Hands {@code file} to {@code whole} if a shortcut has read all of it, and else to {@code open},
   * which then has to close the channel. Either way it is one operation.
   */
  public static <T> T read(Operand file, Function<SmallFile, T> whole, Function<OpenFile, T> open)
      throws IOException {
    return new Call(Operation.READ, file)
        .get(
            call -> {
              Site site = call.file();
              SmallFile small = call.shortcuts().read(site.location());
              return small != null ? whole.apply(small) : open.apply(open(file, site));
            });
  }

  /** A channel has no attributes, so those of the name count if they are equal before and after. */
  private static OpenFile open(Operand file, Site site) throws IOException {
    for (int attempt = 1; ; attempt++) {
      try (Directory directory = site.openParent();
          Pin pin = directory.pin(site.name())) {
        Open.requireRegularFile(pin.kind());
        Version before = versionOf(pin);
        SeekableByteChannel channel = pin.open(OpenMode.LASTING_READ);
        try (Undo close = new Undo(site.name(), channel::close)) {
          Version after = look(directory, site);
          boolean settled = after != null && after.matches(before);
          if (settled || attempt == ATTEMPTS) {
            // A file that never holds still gets a version that matches no other.
            Version version =
                settled
                    ? before
                    : new Version(channel.size(), before.modified, null, UUID.randomUUID());
            close.cancel();
            return new OpenFile(file, site, channel, version);
          }
        }
      }
    }
  }

  /** Returns what was opened. */
  public Operand path() {
    return file;
  }

  /** Returns the content. */
  public SeekableByteChannel channel() {
    return channel;
  }

  /** Returns what the file was when it was opened. */
  public Version version() {
    return version;
  }

  /**
   * Returns what has the file's name now, or null if that cannot be told. Like a read, it is no
   * operation of its own.
   */
  public @Nullable Version now() {
    if (channel instanceof Unchanging) {
      return version;
    }
    try (Directory directory = site.openParent()) {
      return look(directory, site);
    } catch (IOException e) {
      return null;
    }
  }

  /** Returns a failure to read as the caller may see it. */
  public IOException explain(IOException e) {
    return Failures.rebuild(e, Operation.READ, file.show(), null, file.scope().root().anchor());
  }

  private static @Nullable Version look(Directory directory, Site site) throws IOException {
    try (Pin pin = directory.pin(site.name())) {
      return versionOf(pin);
    } catch (NoSuchFileException e) {
      return null;
    }
  }

  private static Version versionOf(Pin pin) throws IOException {
    BasicFileAttributes found = pin.attributes();
    Object changed = pin.changeTime();
    return new Version(
        found.size(),
        found.lastModifiedTime(),
        found.fileKey(),
        changed != null ? changed : found.creationTime());
  }
}
