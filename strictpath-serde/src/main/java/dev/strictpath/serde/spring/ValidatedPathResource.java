package dev.strictpath.serde.spring;

import static java.util.Objects.requireNonNull;

import dev.strictpath.StrictPath;
import dev.strictpath.ValidatedPath;
import dev.strictpath.VirtualPath;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.net.URISyntaxException;
import java.net.URL;
import java.net.URLConnection;
import java.net.URLStreamHandler;
import java.nio.file.FileSystemException;
import java.nio.file.NoSuchFileException;
import java.nio.file.attribute.BasicFileAttributes;
import org.jspecify.annotations.Nullable;
import org.springframework.core.io.AbstractResource;

/**
 * A validated path as a Spring resource, such as a handler's response. All of its IO is confined.
 * It is never a {@link java.io.File}, and nothing about it shows where the root is.
 *
 * <p>Spring serves its length and ranges. Under Spring Boot, it also gets its content type and
 * answers conditional requests.
 */
@SuppressWarnings("exports") // an application that uses this requires Spring itself
public final class ValidatedPathResource extends AbstractResource {
  private final ValidatedPath<?> path;

  /** Wraps {@code path}, which need not exist. */
  public ValidatedPathResource(ValidatedPath<?> path) {
    this.path = requireNonNull(path);
  }

  @Override
  public boolean exists() {
    try {
      return path.exists();
    } catch (IOException e) {
      return false; // as Files.exists does when it cannot tell; a read gives the reason
    }
  }

  @Override
  public boolean isReadable() {
    return path.isRegularFile();
  }

  @Override
  public InputStream getInputStream() throws IOException {
    return path.newInputStream();
  }

  /** Returns the size of the file. Anything but a regular file counts as missing. */
  @Override
  public long contentLength() throws IOException {
    BasicFileAttributes attributes = path.readAttributes();
    if (!attributes.isRegularFile()) {
      throw new NoSuchFileException(shown(), null, "not a file");
    }
    return attributes.size();
  }

  @Override
  public long lastModified() throws IOException {
    return path.getLastModifiedTime().toMillis();
  }

  /**
   * Joins untrusted text to this directory, or to the directory of this file. A strict path refuses
   * what leads outside the root, and a virtual one clamps it. As for Spring's own resources, a
   * slash at the start makes no difference.
   */
  @Override
  public ValidatedPathResource createRelative(String relativePath) throws IOException {
    String text = relativePath.replaceFirst("^/+", "");
    boolean within = path.isDirectory();
    if (path instanceof StrictPath<?> strict) {
      return new ValidatedPathResource(start(strict, within).join(text));
    }
    return new ValidatedPathResource(start((VirtualPath<?>) path, within).join(text));
  }

  @Override
  public String getFilename() {
    return path.fileName();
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
    return other instanceof ValidatedPathResource that && path.equals(that.path);
  }

  @Override
  public int hashCode() {
    return path.hashCode();
  }

  /** Returns the path from the root, safe in a log line. */
  private String shown() {
    return (path instanceof StrictPath<?> strict ? strict.toVirtual() : path).toString();
  }

  private static <M> StrictPath<M> start(StrictPath<M> path, boolean within) {
    return within ? path : path.parent().orElse(path);
  }

  private static <M> VirtualPath<M> start(VirtualPath<M> path, boolean within) {
    return within ? path : path.parent().orElse(path);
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
          return path.newInputStream();
        }
      };
    }
  }
}
