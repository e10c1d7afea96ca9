package dev.strictpath.serde.spring;

import static java.util.Objects.requireNonNull;

import dev.strictpath.StrictPath;
import dev.strictpath.ValidatedPath;
import dev.strictpath.VirtualPath;
import dev.strictpath.http.Download;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.URI;
import java.net.URISyntaxException;
import java.net.URL;
import java.net.URLConnection;
import java.net.URLStreamHandler;
import java.nio.file.FileSystemException;
import java.nio.file.NoSuchFileException;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.springframework.core.io.AbstractResource;

/**
 * A validated path as a Spring resource, such as a handler's response. All of its IO is confined.
 * It is never a {@link java.io.File}, and nothing about it shows where the root is.
 *
 * <p>Under Spring Boot, MVC and WebFlux send it as a {@link Download}, from a handler or from a
 * resource location.
 */
@SuppressWarnings("exports") // an application that uses this requires Spring itself
public final class ValidatedPathResource extends AbstractResource {
  private final ValidatedPath<?> path;

  /**
   * Makes it again once the root has moved, if it came from {@link #createRelative}. Spring caches
   * those.
   */
  private final @Nullable Join again;

  private interface Join {
    ValidatedPath<?> make() throws IOException;
  }

  /** Wraps {@code path}, which need not exist. */
  public ValidatedPathResource(ValidatedPath<?> path) {
    this(path, null);
  }

  private ValidatedPathResource(ValidatedPath<?> path, @Nullable Join again) {
    this.path = requireNonNull(path);
    this.again = again;
  }

  /**
   * Returns the path that it reads. If it came from {@link #createRelative}, and the root has been
   * {@linkplain dev.strictpath.BoundaryOptions#withRootResolvedPerJoin resolved} to another
   * directory since, that is the path there.
   */
  public ValidatedPath<?> path() throws IOException {
    return again != null && hasMoved(path) ? again.make() : path;
  }

  @Override
  public boolean exists() {
    try {
      return path().exists();
    } catch (IOException e) {
      return false; // as Files.exists does when it cannot tell; a read gives the reason
    }
  }

  @Override
  public boolean isReadable() {
    try {
      return path().isRegularFile();
    } catch (IOException e) {
      return false;
    }
  }

  @Override
  public InputStream getInputStream() throws IOException {
    return path().newInputStream();
  }

  /** Returns the size of the file. Anything but a regular file counts as missing. */
  @Override
  public long contentLength() throws IOException {
    BasicFileAttributes attributes = path().readAttributes();
    if (!attributes.isRegularFile()) {
      throw new NoSuchFileException(shown(), null, "not a file");
    }
    return attributes.size();
  }

  @Override
  public long lastModified() throws IOException {
    return path().getLastModifiedTime().toMillis();
  }

  /**
   * Joins untrusted text to this directory, or to the directory of this file. A strict path refuses
   * what leads outside the root, and a virtual one clamps it. As for Spring's own resources, a
   * slash at the start makes no difference. If the root is resolved for each join, so is this
   * directory.
   */
  @Override
  public ValidatedPathResource createRelative(String relativePath) throws IOException {
    String text = relativePath.replaceFirst("^/+", "");
    return new ValidatedPathResource(join(start(), text), () -> join(start(), text));
  }

  /** Returns the name that was joined: for a link, the link's own. */
  @Override
  public String getFilename() {
    return Download.nameOf(path);
  }

  /**
   * Returns {@code strictpath:} and the path from the root. Spring's handler for static resources
   * compares these. Only the returned object can be opened, and not its text.
   */
  @Override
  public URL getURL() throws IOException {
    String text = "/" + path.relativePath();
    String file;
    try {
      boolean slash = !text.equals("/") && path.isDirectory();
      file = new URI(null, null, slash ? text + "/" : text, null).toASCIIString();
    } catch (URISyntaxException e) {
      throw new FileSystemException(shown(), null, "it has no URL");
    }
    return new URL("strictpath", null, -1, file, new Opener(file));
  }

  @Override
  public String getDescription() {
    return "validated path [" + shown() + "]";
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof ValidatedPathResource that
        && path.equals(that.path)
        && getFilename().equals(that.getFilename());
  }

  @Override
  public int hashCode() {
    return path.hashCode();
  }

  /** Returns the path from the root, safe in a log line. */
  private String shown() {
    return (path instanceof StrictPath<?> strict ? strict.toVirtual() : path).toString();
  }

  private ValidatedPath<?> start() throws IOException {
    ValidatedPath<?> now = path();
    if (hasMoved(now)) {
      now = join(rootOf(now), "./" + now.relativePath());
    }
    return now.isDirectory() ? now : parent(now).orElse(now);
  }

  private static boolean hasMoved(ValidatedPath<?> path) throws IOException {
    ValidatedPath<?> top = path;
    for (var up = parent(top); up.isPresent(); up = parent(top)) {
      top = up.get();
    }
    return !top.equals(rootOf(path));
  }

  /** Returns where the root of {@code path} is now. */
  private static ValidatedPath<?> rootOf(ValidatedPath<?> path) throws IOException {
    try {
      return path instanceof StrictPath<?> strict
          ? strict.boundary().root()
          : ((VirtualPath<?>) path).virtualRoot().root();
    } catch (UncheckedIOException e) {
      throw e.getCause();
    }
  }

  private static ValidatedPath<?> join(ValidatedPath<?> path, String text) throws IOException {
    return path instanceof StrictPath<?> strict
        ? strict.join(text)
        : ((VirtualPath<?>) path).join(text);
  }

  private static Optional<ValidatedPath<?>> parent(ValidatedPath<?> path) {
    return (path instanceof StrictPath<?> strict
            ? strict.parent()
            : ((VirtualPath<?>) path).parent())
        .map(parent -> parent);
  }

  private final class Opener extends URLStreamHandler {
    private final String file;

    Opener(String file) {
      this.file = file;
    }

    @Override
    protected URLConnection openConnection(URL url) throws IOException {
      if (!url.getFile().equals(file)) { // a URL made from another inherits its handler
        throw new IOException("use createRelative to reach another file");
      }
      return new URLConnection(url) {
        @Override
        public void connect() {}

        @Override
        public InputStream getInputStream() throws IOException {
          return path().newInputStream();
        }
      };
    }
  }
}
