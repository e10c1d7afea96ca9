package dev.strictpath.internal.engine;

import dev.strictpath.PathRejectedException.Kind;
import dev.strictpath.internal.ops.Attributes;
import dev.strictpath.internal.ops.Site;
import dev.strictpath.internal.ops.Walk;
import dev.strictpath.internal.parse.Name;
import dev.strictpath.internal.parse.Refusal;
import dev.strictpath.internal.resolve.EntryKind;
import dev.strictpath.internal.resolve.Root;
import java.io.IOException;
import java.nio.file.Path;

/**
 * Keeps a name such as {@code ..\bob\diary} from being made. It is one name on POSIX, but its text
 * would lead a later join to another directory. Such a name that others have made stays usable.
 */
final class NewNames {
  private NewNames() {}

  /** Tells whether any name on {@code location} could be one to refuse. */
  static boolean areSuspect(Scope scope, Path location) {
    return scope.parser().joinsSplit() && location.toString().indexOf('\\') >= 0;
  }

  /** Checks the names on {@code location} that do not exist yet. */
  static void check(Scope scope, Path location) throws IOException {
    if (!areSuspect(scope, location)) {
      return;
    }
    Path here = scope.root().location();
    for (Path name : Root.namesBetween(here, location)) {
      here = here.resolve(name);
      if (climbs(name) && Attributes.kind(scope.site(here), true) == EntryKind.MISSING) {
        throw refusal();
      }
    }
  }

  /** Checks what a directory brings with it from a boundary that may make such names. */
  static void checkBelow(Scope origin, Site moved, Scope scope) throws IOException {
    if (scope.parser().joinsSplit() && !origin.parser().joinsSplit()) {
      Walk.below(
          moved,
          (location, kind) -> {
            if (climbs(location.getName(location.getNameCount() - 1))) {
              throw refusal();
            }
          });
    }
  }

  private static boolean climbs(Path name) {
    return Name.climbs(name.toString()) > 0;
  }

  private static Refusal refusal() {
    return new Refusal(
        Kind.INVALID_NAME,
        "a new name has \"..\" beside a backslash, which a join would read as a way up; only NameRules.NATIVE allows that");
  }
}
