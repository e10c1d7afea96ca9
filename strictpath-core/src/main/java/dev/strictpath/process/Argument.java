package dev.strictpath.process;

import dev.strictpath.PathRejectedException;
import dev.strictpath.PathRejectedException.Kind;
import dev.strictpath.ValidatedPath;
import dev.strictpath.internal.engine.Operand;
import dev.strictpath.internal.parse.RawNames;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;

/** One word of a command line. */
interface Argument {
  /** Returns its bytes, for a program that starts in the first of {@code grants}. */
  byte[] bytes(List<Grant> grants) throws IOException;

  static Argument of(String text) {
    byte[] bytes = Native.text(text);
    return grants -> bytes;
  }

  /** The path starts with {@code .} or {@code /}, as no option, URL or {@code host:} does. */
  static Argument of(String prefix, ValidatedPath<?> path) {
    byte[] start = Native.text(prefix);
    return grants -> {
      Operand operand = Grant.onHost(path);
      Path location = operand.location();
      Grant root = grants.get(0);
      if (root.holds(location)) {
        location = Path.of(".").resolve(root.location().relativize(location));
      } else if (grants.stream().noneMatch(grant -> grant.holds(operand.location()))) {
        throw new PathRejectedException(
            Kind.ESCAPE,
            operand.relativePath(),
            "the program cannot reach this argument; add its boundary with alsoReading or alsoWriting");
      }
      return Native.join(start, RawNames.bytes(location));
    };
  }
}
