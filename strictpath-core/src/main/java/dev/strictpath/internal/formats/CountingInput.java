package dev.strictpath.internal.formats;

import dev.strictpath.PathRejectedException.Kind;
import dev.strictpath.internal.parse.Refusal;
import java.io.IOException;
import java.io.InputStream;

/** Counts what is read, and can refuse to go past an allowance. It never closes its source. */
final class CountingInput extends BlockInput {
  private final InputStream in;
  private long count;
  private long end = Long.MAX_VALUE;
  private String excess = "";

  CountingInput(InputStream in) {
    this.in = in;
  }

  long count() {
    return count;
  }

  void allow(long bytes, String reasonIfMore) {
    end = count + Math.min(bytes, Long.MAX_VALUE - count);
    excess = reasonIfMore;
  }

  @Override
  public int read(byte[] bytes, int offset, int length) throws IOException {
    int read = in.read(bytes, offset, length);
    count += Math.max(0, read);
    if (count > end) {
      throw new Refusal(Kind.QUOTA, excess);
    }
    return read;
  }
}
