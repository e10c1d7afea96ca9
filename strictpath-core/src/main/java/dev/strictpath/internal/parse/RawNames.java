package dev.strictpath.internal.parse;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.net.URI;
import java.net.URLDecoder;
import java.nio.charset.Charset;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;

/**
 * The bytes behind a POSIX path. A name from a listing or a link need not be valid text, so {@code
 * toString()} can lose it. A URI is the only public form that keeps every byte.
 */
public final class RawNames {
  /** The encoding of file names, and of all other text from the system. */
  public static final Charset ENCODING = fileNameEncoding();

  /** {@code toUri()} inspects its path; below a device that reaches nothing. */
  private static final String NOWHERE = "/dev/null/";

  private static final char UNDECODED = 0xFFFD;

  private RawNames() {}

  /** Returns the bytes that the JDK would pass to the kernel for a host path. */
  public static byte[] bytes(Path path) {
    String text = path.toString();
    if (isExact(text)) {
      return text.getBytes(ENCODING);
    }
    String escaped =
        path.isAbsolute() ? "/" + escape(path.subpath(0, path.getNameCount())) : escape(path);
    return URLDecoder.decode(escaped.replace("+", "%2B"), ISO_8859_1).getBytes(ISO_8859_1);
  }

  /**
   * Returns the names in {@code path}. The JDK leaves a link target's doubled and trailing slashes
   * on its names, and the kernel follows a link whose name ends in a slash, so they must go.
   */
  public static List<Path> split(Path path) {
    List<Path> names = new ArrayList<>();
    for (Path name : path) {
      String text = name.toString();
      if (!text.endsWith("/")) {
        names.add(name);
      } else if (isExact(text)) {
        names.add(path.getFileSystem().getPath(text));
      } else {
        names.add(Path.of(URI.create("file:///" + escape(name).replace("/", ""))).getName(0));
      }
    }
    names.removeIf(name -> name.toString().isEmpty());
    return names;
  }

  /** Returns the host's name for {@code bytes}, which hold no slash or NUL. */
  public static Path name(byte[] bytes) {
    return Path.of(URI.create("file:///" + HexFormat.of().withPrefix("%").formatHex(bytes)))
        .getName(0);
  }

  /** Tells whether the text of {@code name} leads back to it. */
  public static boolean isText(Path name) {
    try {
      return name.getFileSystem().getPath(name.toString()).equals(name);
    } catch (InvalidPathException e) {
      return false;
    }
  }

  /** Tells whether {@code text}, decoded from a name, is sure to have lost none of its bytes. */
  public static boolean isExact(String text) {
    return ENCODING.equals(UTF_8) ? text.indexOf(UNDECODED) < 0 : isAscii(text);
  }

  /** Tells whether {@code text} is all ASCII. */
  public static boolean isAscii(String text) {
    for (int i = 0; i < text.length(); i++) {
      if (text.charAt(i) >= 0x80) {
        return false;
      }
    }
    return true;
  }

  private static String escape(Path relative) {
    return Path.of(NOWHERE).resolve(relative).toUri().getRawPath().substring(NOWHERE.length());
  }

  private static Charset fileNameEncoding() {
    try {
      return Charset.forName(System.getProperty("sun.jnu.encoding", "UTF-8"));
    } catch (IllegalArgumentException unsupported) {
      return UTF_8; // as the JDK does
    }
  }
}
