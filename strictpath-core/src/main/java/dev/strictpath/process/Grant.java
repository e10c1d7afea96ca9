package dev.strictpath.process;

import dev.strictpath.AuditEvent.Operation;
import dev.strictpath.ValidatedPath;
import dev.strictpath.internal.door.Door;
import dev.strictpath.internal.engine.Operand;
import dev.strictpath.internal.engine.Scope;
import dev.strictpath.internal.io.kernel.Descriptor;
import dev.strictpath.internal.parse.Platform;
import dev.strictpath.internal.policy.Admission;
import dev.strictpath.internal.policy.GateRules;
import dev.strictpath.internal.resolve.Root;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A file or a directory that the program is given.
 *
 * @param scope the boundary that it came from
 * @param path where it is in that boundary
 * @param writable whether the program may change it
 * @param location where the program finds it: at its own location, or in a private mount
 */
record Grant(Scope scope, Operand path, boolean writable, Path location) {
  /** What a command asks for. A root can move, so its path is taken at each start. */
  record Request(Supplier<ValidatedPath<?>> path, boolean writes) {}

  static Grant of(Request request) throws IOException {
    try {
      Operand given = Door.operand(request.path.get());
      Operand path = given.forManySteps();
      boolean writable = request.writes && !path.scope().admission().isReadOnly(path.location());
      return new Grant(given.scope(), path, writable, path.location());
    } catch (UncheckedIOException e) {
      throw e.getCause();
    }
  }

  Admission admission() {
    return scope.admission();
  }

  boolean isMounted() {
    return !Root.isSame(location, path.location());
  }

  /** Says why Landlock alone cannot give it to a program, or returns null if it can. */
  @Nullable String obstacle() {
    return obstacle(GateRules.find(admission(), path.location(), writable));
  }

  /** As {@link #obstacle()}, where {@code rule} is one that the program could break. */
  @Nullable String obstacle(@Nullable String rule) {
    if (!scope.isOnHost()) {
      return "is in a draft, a store or another file system, whose files are not the host's";
    }
    return rule == null ? null : "has " + rule + ", which Landlock cannot express";
  }

  /** Returns this as it is found in a mount of its boundary. */
  Grant under(Path mountPoint) {
    return new Grant(scope, path, writable, below(mountPoint, scope.root().location(), path));
  }

  /** Tells whether the program finds {@code other} through this. */
  boolean holds(Path other) {
    return other.startsWith(location);
  }

  /** Returns where the program finds {@code inner}, a path at or below this one. */
  Path locationOf(Operand inner) {
    return below(location, path.location(), inner);
  }

  /** Holds the file itself, so that a later change of its name gives the program no other. */
  Descriptor hold(Descriptors open, int flags) throws IOException {
    try {
      return open.hold(location, flags);
    } catch (IOException e) {
      throw path.failed(writable ? Operation.WRITE : Operation.READ, e);
    }
  }

  private static Path below(Path start, Path ancestor, Operand inner) {
    Path location = start;
    for (Path name : Root.namesBetween(ancestor, inner.location())) {
      location =
          Platform.of(name).isHost() ? location.resolve(name) : location.resolve(name.toString());
    }
    return location;
  }
}
