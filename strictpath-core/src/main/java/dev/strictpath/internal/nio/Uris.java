package dev.strictpath.internal.nio;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.strictpath.internal.parse.Name;
import dev.strictpath.internal.parse.Platform;
import dev.strictpath.internal.parse.RawNames;
import java.lang.ref.WeakReference;
import java.net.URI;
import java.net.URLDecoder;
import java.nio.file.FileSystem;
import java.nio.file.FileSystemNotFoundException;
import java.nio.file.Path;
import java.security.SecureRandom;
import java.util.Arrays;
import java.util.Collections;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.WeakHashMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * URIs of the form {@code strictpath://id/a/b}. The id is random and says nothing of the root, and
 * what follows it is the text of the path. It finds a file system only while that is open and
 * something else still holds it.
 */
final class Uris {
  static final String SCHEME = "strictpath";

  private static final SecureRandom RANDOM = new SecureRandom();
  private static final String UNESCAPED = "-._~!$&'()*+,;=:@";

  /** Each key is the id that its file system holds, so both go together. */
  private static final Map<String, WeakReference<ViewFileSystem>> KNOWN =
      Collections.synchronizedMap(new WeakHashMap<>());

  private Uris() {}

  /** Returns a new id, which {@code fileSystem} must keep. */
  static String register(ViewFileSystem fileSystem) {
    byte[] random = new byte[16];
    RANDOM.nextBytes(random);
    String id = HexFormat.of().formatHex(random);
    KNOWN.put(id, new WeakReference<>(fileSystem));
    return id;
  }

  static URI of(ViewPath path, boolean directory) {
    StringBuilder text = new StringBuilder(SCHEME + "://" + path.getFileSystem().id());
    for (Name name : path.toAbsolutePath().shownNames()) {
      text.append('/');
      Path undecoded = name.undecoded();
      for (byte b : undecoded == null ? name.text().getBytes(UTF_8) : RawNames.bytes(undecoded)) {
        if (b > 0 && (Character.isLetterOrDigit(b) || UNESCAPED.indexOf(b) >= 0)) {
          text.append((char) b);
        } else {
          text.append('%').append(HexFormat.of().withUpperCase().toHexDigits(b));
        }
      }
    }
    return URI.create(directory || path.names().isEmpty() ? text + "/" : text.toString());
  }

  static @Nullable ViewFileSystem find(URI uri) {
    if (!SCHEME.equalsIgnoreCase(uri.getScheme())
        || uri.getRawAuthority() == null
        || uri.getRawQuery() != null
        || uri.getRawFragment() != null) {
      throw new IllegalArgumentException("expected a URI of the form " + SCHEME + "://id/path");
    }
    return Optional.ofNullable(KNOWN.get(uri.getRawAuthority()))
        .map(WeakReference::get)
        .filter(FileSystem::isOpen)
        .orElse(null);
  }

  static ViewPath path(URI uri) {
    ViewFileSystem fileSystem = find(uri);
    if (fileSystem == null) {
      throw new FileSystemNotFoundException("no open StrictPath file system has that id");
    }
    List<Name> names =
        Stream.of(uri.getRawPath().split("/"))
            .filter(part -> !part.isEmpty())
            .map(part -> decode(part, fileSystem.platform()))
            .toList();
    return fileSystem.absolute(names, uri.toString());
  }

  private static Name decode(String part, Platform platform) {
    // One character for each byte, whether it was escaped or not.
    String raw =
        URLDecoder.decode(
            new String(part.getBytes(UTF_8), ISO_8859_1).replace("+", "%2B"), ISO_8859_1);
    if (raw.contains("/") || raw.contains("\0")) {
      throw new IllegalArgumentException("a name in the URI contains an escaped slash or NUL");
    }
    byte[] bytes = raw.getBytes(ISO_8859_1);
    String text = new String(bytes, UTF_8);
    boolean valid = Arrays.equals(bytes, text.getBytes(UTF_8));
    if (platform.storesBytes()) {
      Name stored = Name.stored(RawNames.name(bytes));
      if (stored.undecoded() != null) {
        return stored.untrusted();
      }
      return Name.of(valid ? text : stored.text());
    }
    if (!valid) {
      throw new IllegalArgumentException("a name in the URI is not UTF-8");
    }
    return Name.of(text);
  }
}
