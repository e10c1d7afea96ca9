package dev.strictpath.archive;

import static java.nio.file.StandardOpenOption.CREATE_NEW;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;

import dev.strictpath.internal.formats.Formats;
import dev.strictpath.internal.ops.ChannelOutput;
import dev.strictpath.roots.TempBoundary;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.nio.channels.SeekableByteChannel;
import org.jspecify.annotations.Nullable;

/** A private temporary copy of a stream, for a format whose index is at its end. */
final class Spool implements Formats.Spooler, Closeable {
  private @Nullable TempBoundary<Object> temporary;
  private @Nullable SeekableByteChannel file;

  @Override
  public SeekableByteChannel copy(InputStream archive) throws IOException {
    temporary = TempBoundary.create("strictpath-zip");
    SeekableByteChannel copy =
        temporary.boundary().join("zip").newByteChannel(CREATE_NEW, READ, WRITE);
    file = copy;
    archive.transferTo(new ChannelOutput(copy));
    return copy;
  }

  @Override
  @SuppressWarnings("try")
  public void close() throws IOException {
    try (Closeable directory = temporary) {
      if (file != null) {
        file.close();
      }
    }
  }
}
