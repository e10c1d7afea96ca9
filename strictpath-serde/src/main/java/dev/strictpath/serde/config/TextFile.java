package dev.strictpath.serde.config;

import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.strictpath.ValidatedPath;
import dev.strictpath.serde.internal.edit.Edits;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.channels.Channels;
import java.nio.charset.Charset;
import java.nio.charset.CoderResult;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * The one place where bytes become text and back: any Unicode encoding and any line ending, but no
 * guess.
 */
final class TextFile {
  static final int MAX_BYTES = 16 << 20;
  private static final Pattern LINE_END = Pattern.compile("\r\n|\r|\n");

  private static final List<Charset> ENCODINGS =
      List.of(Charset.forName("UTF-32LE"), Charset.forName("UTF-32BE"), UTF_16LE, UTF_16BE, UTF_8);

  /** The content without a byte-order mark, each line ended by a line feed. Edits refer to it. */
  final String lines;

  private final Charset charset;
  private final String mark;

  /** The same with the file's own line ends. */
  private final String stored;

  private final String lineEnd;

  /** Whether the file's last line has no end. */
  private final boolean unended;

  private TextFile(Charset charset, boolean marked, String content) {
    this.charset = charset;
    mark = marked ? "\uFEFF" : "";
    String body =
        content.startsWith("\uFEFF") ? content.substring(1) : content; // some decoders drop it
    Matcher first = LINE_END.matcher(body);
    lineEnd = first.find() ? first.group() : "\n";
    unended = !body.isEmpty() && !body.endsWith("\n") && !body.endsWith("\r");
    stored = unended ? body + lineEnd : body;
    lines = stored.replace("\r\n", "\n").replace('\r', '\n');
  }

  static TextFile read(ValidatedPath<?> file, Origin origin) throws IOException {
    try (InputStream in = file.newInputStream()) {
      return decode(in.readNBytes(MAX_BYTES + 1), origin);
    }
  }

  /** Reads a file that is to be changed. No read cache answers a file channel. */
  static TextFile readCurrent(ValidatedPath<?> file, Origin origin) throws IOException {
    boolean interrupted = Thread.interrupted(); // which would close the channel
    try (InputStream in = Channels.newInputStream(file.newFileChannel())) {
      return decode(in.readNBytes(MAX_BYTES + 1), origin);
    } catch (UnsupportedOperationException noFileChannels) {
      return read(file, origin);
    } finally {
      if (interrupted) {
        Thread.currentThread().interrupt();
      }
    }
  }

  static TextFile decode(byte[] bytes, Origin origin) throws ConfigException {
    if (bytes.length > MAX_BYTES) {
      throw new ConfigException(origin, "it is larger than the limit of 16 MiB");
    }
    Charset charset = encoding(bytes);
    CharBuffer chars = CharBuffer.allocate(bytes.length);
    CoderResult result = charset.newDecoder().decode(ByteBuffer.wrap(bytes), chars, true);
    TextFile file = new TextFile(charset, isMarked(bytes, charset), chars.flip().toString());
    if (result.isError()) {
      throw new ConfigException(
          origin.at(lineAt(file.text(), Integer.MAX_VALUE)),
          "the bytes are not valid "
              + charset
              + "; if it is in a legacy code page, save it as UTF-8");
    }
    return file;
  }

  /** Returns the content with a line feed for each line end that it has. */
  String text() {
    return unended ? lines.substring(0, lines.length() - 1) : lines;
  }

  /** Returns the edited file, in the same encoding, and with the line ends that it had. */
  byte[] edited(Edits edits) {
    // The positions in the text of the line ends that have two characters here.
    int[] doubled =
        IntStream.range(0, stored.length()).filter(at -> stored.startsWith("\r\n", at)).toArray();
    Arrays.setAll(doubled, i -> doubled[i] - i);
    StringBuilder result =
        edits.apply(
            0,
            lines.length(),
            (from, to) -> CharBuffer.wrap(stored, shifted(from, doubled), shifted(to, doubled)),
            lineEnd);
    for (char last : unended ? new char[] {'\n', '\r'} : new char[0]) {
      if (!result.isEmpty() && result.charAt(result.length() - 1) == last) {
        result.setLength(result.length() - 1);
      }
    }
    ByteBuffer encoded = charset.encode(CharBuffer.wrap(result.insert(0, mark)));
    byte[] bytes = new byte[encoded.remaining()];
    encoded.get(bytes);
    return bytes;
  }

  private static int shifted(int position, int[] doubled) {
    int found = Arrays.binarySearch(doubled, position);
    return position + (found >= 0 ? found : -found - 1);
  }

  static int lineAt(String text, int index) {
    return 1 + (int) text.chars().limit(index).filter(c -> c == '\n').count();
  }

  /** Goes by a byte-order mark, or else by the zero bytes around an ASCII first character. */
  private static Charset encoding(byte[] bytes) {
    for (Charset charset : ENCODINGS) {
      byte[] mark = "\uFEFF".getBytes(charset);
      if (bytes.length >= mark.length) {
        String first = new String(bytes, 0, mark.length, charset);
        if (isMarked(bytes, charset) || first.matches("[\\x01-\\x7f]")) {
          return charset;
        }
      }
    }
    return UTF_8;
  }

  private static boolean isMarked(byte[] bytes, Charset charset) {
    byte[] mark = "\uFEFF".getBytes(charset);
    return Arrays.equals(bytes, 0, Math.min(bytes.length, mark.length), mark, 0, mark.length);
  }
}
