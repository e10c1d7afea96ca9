package dev.strictpath.internal.engine;

import static java.util.Objects.requireNonNull;

import dev.strictpath.AuditEvent.Operation;
import dev.strictpath.internal.ops.Attributes;
import dev.strictpath.internal.ops.Site;
import dev.strictpath.internal.parse.Name;
import dev.strictpath.internal.parse.Printable;
import dev.strictpath.internal.resolve.Place;
import dev.strictpath.internal.resolve.Root;
import dev.strictpath.internal.resolve.View;
import java.io.IOException;
import java.nio.file.NotDirectoryException;
import java.nio.file.Path;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * What an operation is asked of: a place in a scope. Two are equal if they have the same view and
 * location.
 *
 * @param scope the boundary that confines it
 * @param place where its join led
 * @param label what failures call it, if not its path from the root
 */
public record Operand(Scope scope, Place place, @Nullable Object label) {
  /** Makes one that failures call by its path from the root. */
  public Operand(Scope scope, Place place) {
    this(scope, place, null);
  }

  /** Returns the canonical location. */
  public Path location() {
    return place.location();
  }

  /** Tells whether this location is that of {@code ancestor}, or lies below it. */
  public boolean startsWith(Operand ancestor) {
    return site().sharesFileSystemWith(ancestor.site())
        && location().startsWith(ancestor.location());
  }

  /** Returns what stands for the location outside the library. */
  public Path outward() {
    return scope.tree().outward(location());
  }

  /** Returns the way from the root, with {@code /} between the names. */
  public String relativePath() {
    return scope.root().relativePath(location());
  }

  /** Returns the way from the root as text that no join from there reads as another place. */
  public String joinableText() {
    String text = relativePath();
    if ((scope.parser().joinsSplit() && text.contains("\\"))
        || !Root.namesBetween(scope.root().location(), location()).stream()
            .allMatch(name -> Name.stored(name).undecoded() == null)) {
      throw new IllegalArgumentException(
          this
              + " would be read back as another path: a name has a backslash, which only NameRules.NATIVE keeps, or is not valid text");
    }
    return text.matches("(?s)[A-Za-z]:(/.*)?") ? "./" + text : text; // or it would be a drive
  }

  /** Returns the last name, or {@code ""} for the root. */
  public String fileName() {
    return scope.isRoot(location()) ? "" : String.valueOf(location().getFileName());
  }

  /** Parses and resolves untrusted text, starting here. */
  public Operand join(String untrusted, Scope.Join how) throws IOException {
    return new Operand(scope, scope.join(place, untrusted, how));
  }

  /** Returns the directory above, or nothing at the root. */
  public Optional<Operand> parent() {
    return scope.isRoot(location())
        ? Optional.empty()
        : Optional.of(new Operand(scope, Place.at(requireNonNull(location().getParent()))));
  }

  /** Returns the scope whose root is this existing directory. */
  public Scope narrowed() throws IOException {
    return new Call(Operation.JOIN, this)
        .get(
            call -> {
              Site site = call.target();
              if (!Attributes.read(site, false).isDirectory()) {
                throw new NotDirectoryException(null);
              }
              return scope.narrow(site.location());
            });
  }

  /**
   * Returns this for a client that takes many steps: a rate limit could stop those, and then stop
   * them from being undone. No cache answers it, and its joins take a backslash as the host does.
   */
  public Operand uncounted() {
    return new Operand(
        new Scope(
            scope.root(),
            scope.view(),
            scope.parser().withHostSyntax(),
            scope.uncached().admission().withoutRateLimits()),
        place);
  }

  /**
   * Counts one operation, and returns where this leads, {@link #uncounted} and in the strict view.
   */
  public Operand forManySteps() throws IOException {
    Scope steps = uncounted().scope.as(View.STRICT);
    return new Call(Operation.INSPECT, this)
        .get(call -> new Operand(steps, Place.at(call.withAllBelow(call.target()).location())));
  }

  Operand uncached() {
    return new Operand(scope.uncached(), place, label);
  }

  /** Reports the failure of a step that a client took itself, and returns it as users see it. */
  public IOException failed(Operation operation, IOException failure) {
    return new Call(operation, this).failed(failure);
  }

  /** Orders by file system, and then as that file system orders its paths. */
  public int compareLocation(Operand other) {
    if (site().sharesFileSystemWith(other.site())) {
      return location().compareTo(other.location());
    }
    int order =
        Integer.compare(
            scope.tree().namespace().hashCode(), other.scope.tree().namespace().hashCode());
    return order != 0 ? order : location().toString().compareTo(other.location().toString());
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Operand that
        && scope.view() == that.scope.view()
        && site().isSame(that.site());
  }

  @Override
  public int hashCode() {
    return location().hashCode();
  }

  /** Returns the path from the root, safe in a log line. */
  @Override
  public String toString() {
    return Printable.escape("/" + relativePath());
  }

  /** Returns the location in its tree, which no policy has admitted. */
  public Site site() {
    return scope.site(location());
  }

  /** Returns the path that a failure names. */
  String show() {
    return label != null ? label.toString() : scope.show(place.entry());
  }
}
