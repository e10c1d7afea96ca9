package dev.strictpath.internal.nio;

import static java.util.Objects.requireNonNull;

import dev.strictpath.internal.engine.Options;
import dev.strictpath.internal.parse.Printable;
import java.io.IOException;
import java.nio.file.attribute.BasicFileAttributes;
import java.nio.file.attribute.FileTime;
import java.nio.file.attribute.GroupPrincipal;
import java.nio.file.attribute.PosixFileAttributes;
import java.nio.file.attribute.UserPrincipal;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Attributes by name, such as {@code posix:permissions,size}. */
final class NamedAttributes {
  private static final Map<String, Function<BasicFileAttributes, @Nullable Object>> BASIC =
      Map.of(
          "lastModifiedTime", BasicFileAttributes::lastModifiedTime,
          "lastAccessTime", BasicFileAttributes::lastAccessTime,
          "creationTime", BasicFileAttributes::creationTime,
          "size", BasicFileAttributes::size,
          "isRegularFile", BasicFileAttributes::isRegularFile,
          "isDirectory", BasicFileAttributes::isDirectory,
          "isSymbolicLink", BasicFileAttributes::isSymbolicLink,
          "isOther", BasicFileAttributes::isOther,
          "fileKey", BasicFileAttributes::fileKey);

  private static final Map<String, Function<PosixFileAttributes, Object>> POSIX =
      Map.of(
          "owner",
          PosixFileAttributes::owner,
          "group",
          PosixFileAttributes::group,
          "permissions",
          PosixFileAttributes::permissions);

  private static final Map<String, Set<String>> VIEWS =
      Map.of(
          "basic",
          BASIC.keySet(),
          "owner",
          Set.of("owner"),
          "posix",
          Stream.concat(BASIC.keySet().stream(), POSIX.keySet().stream())
              .collect(Collectors.toUnmodifiableSet()));

  private NamedAttributes() {}

  static Map<String, Object> read(ViewPath path, String request, boolean follow)
      throws IOException {
    Set<String> known = namesInView(path, request);
    Set<String> wanted = new HashSet<>(List.of(afterView(request).split(",", -1)));
    if (wanted.remove("*")) {
      wanted.addAll(known);
    }
    if (!known.containsAll(wanted)) {
      throw unknown(request);
    }
    BasicFileAttributes attributes = new BasicView(path, follow).readAttributes();
    Map<String, Object> values = new HashMap<>();
    for (String name : wanted) {
      var basic = BASIC.get(name);
      values.put(
          name,
          basic != null
              ? basic.apply(attributes)
              : requireNonNull(POSIX.get(name)).apply((PosixFileAttributes) attributes));
    }
    return values;
  }

  static void set(ViewPath path, String request, Object value, boolean follow) throws IOException {
    String name = afterView(request);
    if (!namesInView(path, request).contains(name)) {
      throw unknown(request);
    }
    PosixView view = new PosixView("posix", path, follow);
    switch (name) {
      case "lastModifiedTime" -> view.setTimes((FileTime) value, null, null);
      case "lastAccessTime" -> view.setTimes(null, (FileTime) value, null);
      case "creationTime" -> view.setTimes(null, null, (FileTime) value);
      case "owner" -> view.setOwner((UserPrincipal) value);
      case "group" -> view.setGroup((GroupPrincipal) value);
      case "permissions" -> view.setPermissions(Options.permissions(value));
      default -> throw new IllegalArgumentException("'" + name + "' cannot be set");
    }
  }

  private static Set<String> namesInView(ViewPath path, String request) {
    int colon = request.indexOf(':');
    String view = colon < 0 ? "basic" : request.substring(0, colon);
    if (view.isEmpty()) {
      throw unknown(request);
    }
    if (!path.getFileSystem().supportedFileAttributeViews().contains(view)) {
      throw new UnsupportedOperationException(
          "View '" + Printable.escape(view) + "' not available");
    }
    return requireNonNull(VIEWS.get(view));
  }

  private static String afterView(String request) {
    return request.substring(request.indexOf(':') + 1);
  }

  private static IllegalArgumentException unknown(String request) {
    return new IllegalArgumentException("'" + Printable.escape(request) + "' not recognized");
  }
}
