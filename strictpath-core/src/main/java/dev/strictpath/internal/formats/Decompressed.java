package dev.strictpath.internal.formats;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;

/**
 * Reads compressed streams end to end, as parallel compressors write them. Zeros may come between
 * and after them. Anything else is an error, since it may be a stream whose start is damaged.
 */
final class Decompressed extends BlockInput {
  private static final int BUFFER = 64 * 1024;

  /** A gzip header has a name and a comment of any length, which no other limit counts. */
  private static final int MAX_HEADER = 4 << 20;

  private final Compression compression;
  private final Decoders decoders = new Decoders();
  private final CountingInput counted;
  private final InputStream in;
  private InputStream current = InputStream.nullInputStream();
  private boolean started;
  private boolean ended;
  private long zeros;

  Decompressed(Compression compression, InputStream compressed) {
    this.compression = compression;
    counted = new CountingInput(compressed);
    in =
        new BufferedInputStream(counted, BUFFER) {
          @Override
          public void close() {} // each stream's decoder is closed, to free its memory
        };
  }

  @Override
  public int read(byte[] bytes, int offset, int length) throws IOException {
    int count;
    while ((count = current.read(bytes, offset, length)) < 0 && !ended) {
      close();
      ended = started && !hasAnother(); // the first may start with a zero
      started = true;
      if (!ended) {
        counted.allow(MAX_HEADER, "the compressor's header is larger than 4 MiB");
        current = compression.open(in, decoders);
        counted.allow(Long.MAX_VALUE, "");
      }
    }
    return count;
  }

  @Override
  public void close() throws IOException {
    InputStream done = current;
    current = InputStream.nullInputStream();
    done.close();
  }

  private boolean hasAnother() throws IOException {
    int first;
    do {
      Padding.requireModest(zeros);
      in.mark(Compression.LONGEST_MAGIC + 1);
      first = in.read();
      zeros += first == 0 ? 1 : 0;
    } while (first == 0);
    if (first < 0) {
      return false;
    }
    String head = (char) first + new String(in.readNBytes(Compression.LONGEST_MAGIC), ISO_8859_1);
    in.reset();
    if (!compression.starts(head)) {
      throw Padding.dataFollows();
    }
    return true;
  }
}
