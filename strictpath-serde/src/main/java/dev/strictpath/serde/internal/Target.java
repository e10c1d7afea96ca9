package dev.strictpath.serde.internal;

import dev.strictpath.PathBoundary;
import dev.strictpath.PathRejectedException;
import dev.strictpath.PathRejectedException.Kind;
import dev.strictpath.StrictPath;
import dev.strictpath.ValidatedPath;
import dev.strictpath.VirtualPath;
import dev.strictpath.VirtualRoot;
import dev.strictpath.roots.ShellExpansion;
import java.io.IOException;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.WildcardType;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.NoSuchFileException;
import java.nio.file.NotDirectoryException;
import java.nio.file.Path;
import java.util.List;

/**
 * A declared type that text can be read as.
 *
 * @param type one of {@link #TYPES}
 * @param marker its type argument, or {@code Object} if it names no one class
 */
public record Target(Class<?> type, Class<?> marker) {
  /** Every type that an adapter must claim, so that no default handling applies to it. */
  public static final List<Class<?>> TYPES =
      List.of(
          StrictPath.class,
          VirtualPath.class,
          ValidatedPath.class,
          PathBoundary.class,
          VirtualRoot.class);

  /** Why a type that the input chose is refused. */
  public static final String NOT_DECLARED =
      "a path's marker must come from the declared type of its property, not from a type id in the input";

  /** What to say of a value that is not text. */
  public static final String NOT_TEXT = "a path must be a string; write it out in quotes";

  static final String HOW_TO_TRUST =
      "StrictPathModule.trustingRoots(reader), ConfigStore.trustingRoots() or @TrustingRoots";

  /** Tells whether {@code declared} is one of {@link #TYPES} with a wildcard for its marker. */
  public static boolean hasWildcard(java.lang.reflect.Type declared) {
    return declared instanceof ParameterizedType generic
        && TYPES.contains(generic.getRawType())
        && generic.getActualTypeArguments()[0] instanceof WildcardType;
  }

  /** Fails unless the declaration says exactly one thing. */
  public void check() {
    if (type == ValidatedPath.class) {
      throw new DefinitionException(
          "ValidatedPath does not say whether to refuse or clamp; declare StrictPath or VirtualPath");
    }
    // A root needs no binding, so its marker can be anything.
    if (marker == Object.class && !isRoot()) {
      throw new DefinitionException(
          "%1$s<Object>, like a raw or wildcard %1$s, names no boundary; declare its marker, as in %1$s<Uploads>"
              .formatted(type.getSimpleName()));
    }
  }

  /** Tells whether it is a boundary, and not a path in one. */
  public boolean isRoot() {
    return type == PathBoundary.class || type == VirtualRoot.class;
  }

  /** Validates {@code text}. */
  public Object read(String text, Lookup lookup) throws IOException {
    check();
    if (type == StrictPath.class) {
      return lookup.boundary(marker).join(text);
    }
    if (type == VirtualPath.class) {
      return lookup.boundary(marker).toVirtual().join(text);
    }
    lookup.requireTrust();
    Callers.Kind caller = lookup.trusted() ? Callers.Kind.CONFIGURATION : Callers.nearest();
    if (caller == Callers.Kind.REQUEST) {
      throw new DefinitionException(
          "trustRoots() applies to configuration, never to a request; declare a StrictPath or VirtualPath, or trust one read with "
              + HOW_TO_TRUST);
    }
    PathBoundary<?> root = open(text);
    if (caller == Callers.Kind.UNKNOWN) {
      Callers.warnOnce();
    }
    return type == VirtualRoot.class ? root.toVirtual() : root;
  }

  private static PathBoundary<?> open(String text) throws IOException {
    if (text.isEmpty()) {
      throw new PathRejectedException(Kind.INVALID_NAME, text, "a root cannot be empty text");
    }
    try {
      Path directory = host(text);
      return PathBoundary.of(Files.exists(directory) ? directory : host(text.replace('\\', '/')));
    } catch (InvalidPathException e) {
      throw new PathRejectedException(Kind.INVALID_NAME, text, e.getReason());
    } catch (NoSuchFileException | NotDirectoryException e) {
      throw new FileSystemException(text, null, "a root must be an existing directory");
    }
  }

  /** Only the home directory is expanded: a saved root may have a dollar sign in its name. */
  private static Path host(String text) {
    return text.matches("(?s)~([/\\\\].*)?")
        ? ShellExpansion.expand(text.replace("$", "$$"))
        : Path.of(text);
  }
}
