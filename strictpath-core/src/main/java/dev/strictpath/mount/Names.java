package dev.strictpath.mount;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.strictpath.internal.parse.Platform;
import dev.strictpath.internal.parse.RawNames;
import dev.strictpath.internal.sys.Linux;
import java.io.IOException;
import java.net.URI;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.file.Path;
import java.util.HexFormat;

/** The kernel's bytes as the root's paths: as they are on the host, and elsewhere as UTF-8. */
record Names(Platform platform) {
  /** Returns one name that can only lead one step down. */
  Path of(byte[] bytes) throws IOException {
    platform.checkNameLength(bytes.length);
    Path name = path(bytes);
    String text = name.toString();
    // A zip file would take a backslash for a slash.
    if (name.getNameCount() != 1
        || name.getRoot() != null
        || text.equals(".")
        || text.equals("..")
        || !(platform.isHost() || text.equals(new String(bytes, UTF_8)))) {
      throw new Errno(Linux.EINVAL);
    }
    return name;
  }

  /** Returns a link's target. On the host it keeps a last slash, which only a URI can give it. */
  Path path(byte[] bytes) throws IOException {
    if (!platform.isHost()) {
      try {
        return platform.path(UTF_8.newDecoder().decode(ByteBuffer.wrap(bytes)).toString());
      } catch (CharacterCodingException e) {
        throw new Errno(Errno.EILSEQ);
      }
    }
    String text = new String(bytes, ISO_8859_1);
    if (RawNames.isAscii(text) && (!text.endsWith("/") || text.matches("/+"))) {
      return platform.path(text);
    }
    byte[] relative = text.replaceAll("/+", "/").replaceFirst("^/", "").getBytes(ISO_8859_1);
    Path path =
        Path.of(URI.create("file:///" + HexFormat.of().withPrefix("%").formatHex(relative)));
    return text.startsWith("/") ? path : path.subpath(0, path.getNameCount());
  }

  byte[] bytes(Path path) {
    return platform.isHost()
        ? RawNames.bytes(path)
        : path.toString().replace(path.getFileSystem().getSeparator(), "/").getBytes(UTF_8);
  }
}
