package dev.strictpath.archive;

import static java.nio.file.StandardOpenOption.CREATE_NEW;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;

import dev.strictpath.PathRejectedException;
import dev.strictpath.internal.ops.ChannelOutput;
import dev.strictpath.internal.parse.Refusal;
import dev.strictpath.roots.TempBoundary;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.nio.channels.SeekableByteChannel;
import org.jspecify.annotations.Nullable;

/** A private temporary copy of a stream, for a format whose index is at its end. */
final class Spool implements Closeable {
  private static final int ROOM_FOR_HEADERS = 16 << 20;

  private final TempBoundary<Object> temporary;
  private @Nullable SeekableByteChannel file;

  Spool() throws IOException {
    temporary = TempBoundary.create("strictpath-zip");
  }

  SeekableByteChannel fill(InputStream archive, long maxBytes) throws IOException {
    SeekableByteChannel copy =
        temporary.boundary().join("zip").newByteChannel(CREATE_NEW, READ, WRITE);
    file = copy;
    CountingInput counted = new CountingInput(archive);
    counted.allow(
        Math.max(maxBytes, maxBytes + ROOM_FOR_HEADERS),
        "it is larger than the limit of " + maxBytes + " bytes");
    try {
      counted.transferTo(new ChannelOutput(copy));
    } catch (Refusal e) {
      throw new PathRejectedException(e.kind(), "the archive", "extract: " + e.getMessage());
    }
    return copy;
  }

  @Override
  public void close() throws IOException {
    try (temporary) {
      if (file != null) {
        file.close();
      }
    }
  }
}
