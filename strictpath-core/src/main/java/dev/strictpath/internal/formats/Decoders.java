package dev.strictpath.internal.formats;

import dev.strictpath.PathRejectedException.Kind;
import dev.strictpath.internal.parse.Refusal;
import java.io.DataInputStream;
import java.io.IOException;
import java.io.InputStream;
import org.apache.commons.compress.MemoryLimitException;
import org.apache.commons.compress.compressors.zstandard.ZstdCompressorInputStream;
import org.jspecify.annotations.Nullable;
import org.tukaani.xz.ArrayCache;
import org.tukaani.xz.BasicArrayCache;
import org.tukaani.xz.LZMAInputStream;
import org.tukaani.xz.SingleXZInputStream;

/** Opens the decoders that need an optional library, within a cap on their memory. */
final class Decoders {
  /** Enough for the 256 MiB dictionary of 7-Zip's highest level. */
  private static final long MAX_MEMORY = 260 << 20;

  private @Nullable Xz xz;

  /** Returns the cap, in KiB. */
  static int memory() {
    return (int) (Math.min(MAX_MEMORY, Runtime.getRuntime().maxMemory() / 2) >> 10);
  }

  /** Reads one xz stream, and no byte after it. */
  InputStream xz(InputStream in) throws IOException {
    return library("xz").stream(in);
  }

  /** Reads the {@code .lzma} format. */
  InputStream lzma(InputStream in) throws IOException {
    return library("lzma").alone(in);
  }

  /** Reads LZMA as a zip holds it. A size of -1 means that it ends with a marker. */
  InputStream zipLzma(InputStream in, long size) throws IOException {
    return library("lzma").inZip(in, size);
  }

  /** Reads every frame. The library itself refuses a window over 128 MiB, as {@code zstd} does. */
  static InputStream zstd(InputStream in) throws IOException {
    require("zstd", "com.github.luben.zstd.Zstd", "com.github.luben:zstd-jni");
    return new ZstdCompressorInputStream(in);
  }

  static void requireXz(String format) throws MalformedArchive {
    require(format, "org.tukaani.xz.XZ", "org.tukaani:xz");
  }

  /** Returns the refusal that {@code failure} stands for, if a decoder wanted too much memory. */
  static @Nullable Refusal asRefusal(Throwable failure) {
    if (failure instanceof MemoryLimitException
        || failure instanceof OutOfMemoryError
        || failure.getClass().getName().equals("org.tukaani.xz.MemoryLimitException")) {
      return tooMuch(memory() >> 10);
    }
    return String.valueOf(failure.getMessage()).contains("Frame requires too much memory")
        ? tooMuch(128)
        : null;
  }

  private static Refusal tooMuch(int mebibytes) {
    return new Refusal(
        Kind.QUOTA, "its decoder needs more memory than the limit of " + mebibytes + " MiB");
  }

  private Xz library(String format) throws MalformedArchive {
    if (xz == null) {
      requireXz(format);
      xz = new Xz();
    }
    return xz;
  }

  private static void require(String format, String type, String artifact) throws MalformedArchive {
    try {
      Class.forName(type);
    } catch (ClassNotFoundException e) {
      throw new MalformedArchive(
          null, "extract: " + format + " needs " + artifact + "; add it to the dependencies");
    } catch (LinkageError e) { // zstd-jni unpacks a native library
      throw new MalformedArchive(
          null, "extract: " + format + " needs " + artifact + ", which cannot be loaded here");
    }
  }

  /** Loaded only once the library is known to be there. */
  private static final class Xz {
    /** Without it, each of many tiny streams could cost a dictionary of the full size. */
    private final ArrayCache arrays = new BasicArrayCache();

    InputStream stream(InputStream in) throws IOException {
      return new SingleXZInputStream(in, memory(), arrays);
    }

    InputStream alone(InputStream in) throws IOException {
      LZMAInputStream decoder = new LZMAInputStream(in, memory(), arrays);
      decoder.enableRelaxedEndCondition();
      return decoder;
    }

    InputStream inZip(InputStream in, long size) throws IOException {
      DataInputStream header = new DataInputStream(in);
      header.skipNBytes(4); // the version, and the size of the next two fields
      byte properties = header.readByte();
      int dictionary = Integer.reverseBytes(header.readInt());
      if (LZMAInputStream.getMemoryUsage(dictionary, properties) > memory()) {
        throw tooMuch(memory() >> 10);
      }
      return new LZMAInputStream(in, size, properties, dictionary, null, arrays);
    }
  }
}
