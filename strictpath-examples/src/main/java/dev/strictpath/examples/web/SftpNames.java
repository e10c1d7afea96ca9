package dev.strictpath.examples.web;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.net.URI;
import java.net.URLDecoder;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;
import java.nio.charset.CharsetEncoder;
import java.nio.file.FileSystem;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.StringJoiner;
import org.apache.sshd.common.util.buffer.Buffer;
import org.apache.sshd.common.util.buffer.ByteArrayBuffer;

/**
 * A name in SFTP is any bytes. SSHD turns each byte that is not UTF-8 into one and the same
 * character, which makes two names one. Here such a byte becomes a lone surrogate of its own.
 */
final class SftpNames {
  private static final int STRAY = 0xDC00;

  private SftpNames() {}

  /** Returns a request that reads text in this way. SSHD writes the reply into the same buffer. */
  static Buffer lossless(Buffer request) {
    return new ByteArrayBuffer(request.array(), request.rpos(), request.available()) {
      @Override
      public String getString(Charset charset) {
        return charset.equals(UTF_8) ? decode(getBytes()) : super.getString(charset);
      }

      @Override
      public void putString(String text, Charset charset) {
        if (charset.equals(UTF_8) && text != null) {
          putBytes(encode(text));
        } else {
          super.putString(text, charset);
        }
      }
    };
  }

  /**
   * Returns the path that {@code text} stands for. Only a URI can spell a name that is not text.
   */
  static Path parse(FileSystem files, String text) {
    if (UTF_8.newEncoder().canEncode(text)) {
      return files.getPath(text);
    }
    URI root = files.getPath("/").toUri();
    Path path = files.getPath(text.startsWith("/") ? "/" : "");
    for (String name : text.split("/", -1)) {
      String escaped = HexFormat.of().withPrefix("%").formatHex(encode(name));
      path =
          path.resolve(
              name.isEmpty()
                  ? files.getPath("")
                  : requireNonNull(
                      files.provider().getPath(URI.create(root + escaped)).getFileName()));
    }
    return path;
  }

  /** Undoes {@link #parse}. */
  static String text(Path path) {
    if (path.toString().indexOf('\uFFFD') < 0) {
      return path.toString();
    }
    StringJoiner text = new StringJoiner("/", path.isAbsolute() ? "/" : "", "");
    for (Path name : path) {
      String escaped = name.getFileSystem().getPath("/").resolve(name).toUri().getRawPath();
      text.add(
          decode(
              URLDecoder.decode(escaped.replace("/", "").replace("+", "%2B"), ISO_8859_1)
                  .getBytes(ISO_8859_1)));
    }
    return text.toString();
  }

  private static String decode(byte[] bytes) {
    ByteBuffer in = ByteBuffer.wrap(bytes);
    CharBuffer out = CharBuffer.allocate(bytes.length);
    CharsetDecoder decoder = UTF_8.newDecoder();
    while (decoder.decode(in, out, true).isError()) {
      out.put((char) (STRAY | (in.get() & 0xFF)));
    }
    return out.flip().toString();
  }

  private static byte[] encode(String text) {
    CharBuffer in = CharBuffer.wrap(text);
    ByteBuffer out = ByteBuffer.allocate(text.length() * 3);
    CharsetEncoder encoder = UTF_8.newEncoder();
    while (encoder.encode(in, out, true).isError()) {
      out.put((byte) in.get());
    }
    byte[] bytes = new byte[out.flip().remaining()];
    out.get(bytes);
    return bytes;
  }
}
