package dev.strictpath.serde.config;

import static java.nio.file.StandardOpenOption.SYNC;
import static java.nio.file.StandardOpenOption.WRITE;

import dev.strictpath.StrictPath;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.SeekableByteChannel;
import java.util.Arrays;
import java.util.Optional;
import java.util.UUID;

/**
 * Saves a file that cannot be renamed over, such as one that is mounted into a container.
 *
 * <p>The file grows first, so a full disk or quota is met before any old byte is overwritten. After
 * a failure the old content is written back. Against a crash, a copy is kept beside the file
 * meanwhile, where the directory allows it.
 */
final class InPlaceWrite {
  private InPlaceWrite() {}

  static void write(StrictPath<?> file, byte[] bytes) throws IOException {
    byte[] old = file.readAllBytes();
    try (SeekableByteChannel channel = file.newByteChannel(WRITE, SYNC)) {
      Optional<StrictPath<?>> copy = keepCopy(file);
      try {
        overwrite(channel, old.length, bytes);
      } catch (IOException e) {
        restore(file, old, copy, e);
        discard(copy);
        throw e;
      }
      discard(copy);
    }
  }

  private static void overwrite(SeekableByteChannel channel, int length, byte[] bytes)
      throws IOException {
    int shared = Math.min(length, bytes.length);
    put(channel.position(shared), ByteBuffer.wrap(bytes, shared, bytes.length - shared));
    put(channel.position(0), ByteBuffer.wrap(bytes, 0, shared));
    channel.truncate(bytes.length);
  }

  private static void put(SeekableByteChannel channel, ByteBuffer bytes) throws IOException {
    while (bytes.hasRemaining()) {
      channel.write(bytes);
    }
  }

  private static void restore(
      StrictPath<?> file, byte[] old, Optional<StrictPath<?>> copy, IOException failure)
      throws IOException {
    boolean interrupted = Thread.interrupted(); // it would close this channel too
    try (SeekableByteChannel channel = file.newByteChannel(WRITE, SYNC)) {
      channel.truncate(old.length);
      if (!Arrays.equals(file.readAllBytes(), old)) {
        put(channel, ByteBuffer.wrap(old));
      }
    } catch (IOException e) {
      IOException damaged =
          new ConfigException(
              Origin.of(file, ""),
              "saving failed, and the old content could not be put back"
                  + copy.map(kept -> "; it is in " + kept.fileName()).orElse(""));
      damaged.initCause(failure);
      damaged.addSuppressed(e);
      throw damaged;
    } finally {
      if (interrupted) {
        Thread.currentThread().interrupt();
      }
    }
  }

  private static Optional<StrictPath<?>> keepCopy(StrictPath<?> file) {
    try {
      StrictPath<?> copy = file.withFileName(file.fileName() + "." + UUID.randomUUID() + ".old");
      file.copyTo(copy);
      return Optional.of(copy);
    } catch (IOException e) {
      return Optional.empty(); // often the mounted file is all that a container may write
    }
  }

  private static void discard(Optional<StrictPath<?>> copy) {
    try {
      if (copy.isPresent()) {
        copy.get().delete();
      }
    } catch (IOException e) {
      // A spare copy does no harm, and the caller needs to know how the save itself went.
    }
  }
}
