package dev.strictpath.internal.formats;

import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;
import java.util.Optional;
import java.util.regex.Pattern;
import org.apache.commons.compress.compressors.bzip2.BZip2CompressorInputStream;

/** The compressors that a tar may be inside. */
enum Compression {
  GZIP("\\x1f\\x8b"),
  BZIP2("BZh"),
  XZ("\\xfd7zXZ\\x00"),
  // It has no signature, only settings, a dictionary's size, a size that may be unknown, and a
  // zero.
  LZMA("\\x5d\\x00\\x00|[\\x00-\\xe0](....\\xff{8}|\\x00...(?!\\x00{8}).{5}\\x00{3})\\x00"),
  ZSTD("\\x28\\xb5\\x2f\\xfd|[\\x50-\\x5f]\\x2a\\x4d\\x18"); // pzstd starts with a frame to skip

  static final int LONGEST_MAGIC = 14;

  private final Pattern magic;

  Compression(String magic) {
    this.magic = Pattern.compile(magic, Pattern.DOTALL);
  }

  static Optional<Compression> of(String head) {
    return Arrays.stream(values()).filter(each -> each.starts(head)).findFirst();
  }

  boolean starts(String head) {
    return magic.matcher(head).lookingAt();
  }

  /** Opens one stream. At its end, {@code in}, which must support marks, is just after it. */
  InputStream open(InputStream in, Decoders decoders) throws IOException {
    return switch (this) {
      case GZIP -> new GzipMember(in);
      case BZIP2 -> new BZip2CompressorInputStream(in);
      case XZ -> decoders.xz(in);
      case LZMA -> decoders.lzma(in);
      case ZSTD -> Decoders.zstd(in);
    };
  }
}
