package dev.strictpath.serde.internal;

import dev.strictpath.PathBoundary;
import dev.strictpath.StrictPath;
import dev.strictpath.VirtualPath;
import dev.strictpath.VirtualRoot;
import dev.strictpath.serde.PathBindings;
import java.io.IOException;
import java.nio.file.FileSystems;
import java.nio.file.Path;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The bindings in force for one value.
 *
 * @param fixed those given to the module or converter
 * @param request those of this request, which override them marker by marker
 * @param trusted whether this very read or write may have roots
 */
public record Lookup(Bindings fixed, @Nullable PathBindings request, boolean trusted) {
  /** Takes the request's bindings, and its trust, from Jackson's attributes. */
  public static Lookup of(Bindings fixed, Function<Object, @Nullable Object> attributes) {
    Object attribute = attributes.apply(PathBindings.class);
    if (attribute != null && !(attribute instanceof PathBindings)) {
      throw new DefinitionException(
          "the PathBindings attribute must be a PathBindings, not a "
              + attribute.getClass().getName());
    }
    return new Lookup(fixed, (PathBindings) attribute, attributes.apply(Trust.GIVEN) != null);
  }

  /**
   * Returns the text that reads back as {@code value}, a path or a root, or refuses if none does.
   *
   * @param marker the declared marker, or {@code Object} if it is not known
   */
  public String write(Object value, Class<?> marker) {
    if (value instanceof StrictPath<?> path) {
      String text = relativeText(path, marker);
      return text.matches("(?s)[A-Za-z]:(/.*)?") ? "./" + text : text; // or it would be a drive
    }
    if (value instanceof VirtualPath<?> path) {
      return "/" + relativeText(path.toStrict(), marker);
    }
    requireTrust();
    StrictPath<?> root =
        (value instanceof VirtualRoot<?> clamping ? clamping.toStrict() : (PathBoundary<?>) value)
            .root();
    Path host = root.interopPath();
    if (!host.getFileSystem().equals(FileSystems.getDefault())
        || !Path.of(host.toString()).equals(host)) {
      throw new DefinitionException(
          "a root is written as a host path, and this one has none that leads back to it");
    }
    return host.toString();
  }

  PathBoundary<?> boundary(Class<?> marker) {
    PathBoundary<?> own = request == null ? null : request.boundary(marker).orElse(null);
    return own != null ? own : fixed.boundary(marker);
  }

  void requireTrust() {
    if (!trusted && !(request == null ? fixed : Bindings.of(request)).trustsRoots()) {
      throw new DefinitionException(
          "a PathBoundary or VirtualRoot can be any directory on the host; declare a StrictPath, or for trusted configuration use "
              + Target.HOW_TO_TRUST
              + ", which replace trustRoots()");
    }
  }

  private String relativeText(StrictPath<?> path, Class<?> marker) {
    PathBoundary<?> reader = path.boundary();
    try {
      reader = boundary(marker);
    } catch (DefinitionException unbound) {
      // Then whoever reads it is taken to have the path's own boundary.
    }
    if (!reader.root().equals(path.boundary().root())) {
      throw new DefinitionException(
          "the path would be read back under the root that %s is bound to, and it is from another; bind the marker to its root for this write, with the PathBindings attribute"
              .formatted(marker.getName()));
    }
    String text = path.relativePath();
    if ((text.contains("\\") || text.contains("\uFFFD")) && !leadsTo(reader, text, path)) {
      throw new DefinitionException(
          "the path would be read back as another: a name has a backslash, which only NameRules.NATIVE keeps, or is not valid text");
    }
    return text;
  }

  private static boolean leadsTo(PathBoundary<?> reader, String text, StrictPath<?> path) {
    try {
      return reader.joinNoFollow("./" + text).equals(path);
    } catch (IOException e) {
      return false;
    }
  }
}
