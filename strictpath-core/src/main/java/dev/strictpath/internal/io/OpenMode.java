package dev.strictpath.internal.io;

import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;

import dev.strictpath.internal.parse.Refusal;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.channels.SeekableByteChannel;
import java.nio.file.Files;
import java.nio.file.OpenOption;
import java.nio.file.Path;
import java.nio.file.attribute.FileAttribute;
import java.util.HashSet;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * How to open a file.
 *
 * @param options the options to hand to the JDK
 * @param fileChannel whether the caller needs a {@link FileChannel}, which costs a zip file system
 *     a temporary copy
 * @param size how many bytes are known to follow, so that a quota can refuse before any is written
 * @param replaces the name in the same directory that a new temporary file will be renamed to
 * @param lasting whether the channel is handed out, and so stays open after its operation
 * @param report gives what the channel throws for a refused write
 */
public record OpenMode(
    Set<OpenOption> options,
    boolean fileChannel,
    long size,
    @Nullable Path replaces,
    boolean lasting,
    Function<Refusal, IOException> report) {
  /** Plain reading. */
  public static final OpenMode READING = of(Set.of(READ), 0);

  /** Reading, through a channel that is handed out. */
  public static final OpenMode LASTING_READ = lasting(Set.of(READ), false, refusal -> refusal);

  /** Returns a mode for a channel that is closed before its operation returns. */
  public static OpenMode of(Set<OpenOption> options, long size) {
    return new OpenMode(options, false, size, null, false, refusal -> refusal);
  }

  /** Returns a mode for a channel that is handed out. */
  public static OpenMode lasting(
      Set<OpenOption> options, boolean fileChannel, Function<Refusal, IOException> report) {
    return new OpenMode(options, fileChannel, 0, null, true, report);
  }

  /** Returns plain writing. */
  public static OpenMode writing(long size, @Nullable Path replaces) {
    return new OpenMode(Set.of(WRITE), false, size, replaces, false, refusal -> refusal);
  }

  /** Returns this mode with one more option. */
  public OpenMode with(OpenOption option) {
    Set<OpenOption> more = new HashSet<>(options);
    more.add(option);
    return withOnly(more);
  }

  /** Returns this mode with other options. */
  public OpenMode withOnly(Set<OpenOption> others) {
    return new OpenMode(others, fileChannel, size, replaces, lasting, report);
  }

  /** Returns the mode for a channel whose wrapper does the reporting. */
  public OpenMode wrapped() {
    return new OpenMode(options, fileChannel, size, replaces, lasting, refusal -> refusal);
  }

  /** Opens {@code path}, which the level has made safe to hand to the JDK. */
  public SeekableByteChannel open(Path path, FileAttribute<?>... attributes) throws IOException {
    return fileChannel
        ? FileChannel.open(path, options, attributes)
        : Files.newByteChannel(path, options, attributes);
  }
}
