package dev.strictpath.serde.internal;

import dev.strictpath.PathBoundary;
import dev.strictpath.StrictPath;
import dev.strictpath.VirtualPath;
import dev.strictpath.VirtualRoot;
import dev.strictpath.serde.PathBindings;
import org.jspecify.annotations.Nullable;

/**
 * The bindings in force for one value.
 *
 * @param fixed those given to the module or converter
 * @param request those of this request, which override them marker by marker
 */
public record Lookup(Bindings fixed, @Nullable PathBindings request) {
  /** Takes the request's bindings from a Jackson attribute. */
  public static Lookup of(Bindings fixed, @Nullable Object attribute) {
    if (attribute != null && !(attribute instanceof PathBindings)) {
      throw new DefinitionException(
          "the PathBindings attribute must be a PathBindings, not a "
              + attribute.getClass().getName());
    }
    return new Lookup(fixed, (PathBindings) attribute);
  }

  /** Returns the text that reads back as {@code value}, a path or a root. */
  public String write(Object value) {
    if (value instanceof StrictPath<?> path) {
      String text = path.relativePath();
      return text.matches("(?s)[A-Za-z]:(/.*)?") ? "./" + text : text; // or it would be a drive
    }
    if (value instanceof VirtualPath<?> path) {
      return "/" + path.relativePath();
    }
    requireTrust();
    PathBoundary<?> boundary =
        value instanceof VirtualRoot<?> root ? root.toStrict() : (PathBoundary<?>) value;
    return boundary.root().interopPath().toString();
  }

  PathBoundary<?> boundary(Class<?> marker) {
    PathBoundary<?> own = request == null ? null : request.boundary(marker).orElse(null);
    return own != null ? own : fixed.boundary(marker);
  }

  void requireTrust() {
    if (!(request == null ? fixed.trustsRoots() : request.trustsRoots())) {
      throw new DefinitionException(
          "a PathBoundary or VirtualRoot can be any directory on the host; declare a StrictPath, or for trusted configuration call PathBindings.builder().trustRoots()");
    }
  }
}
