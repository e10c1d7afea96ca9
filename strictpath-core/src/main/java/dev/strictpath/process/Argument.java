package dev.strictpath.process;

import dev.strictpath.PathRejectedException;
import dev.strictpath.PathRejectedException.Kind;
import dev.strictpath.ValidatedPath;
import dev.strictpath.internal.door.Door;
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
      Operand operand = Door.operand(path);
      List<Grant> ways = grants.stream().filter(grant -> operand.startsWith(grant.path())).toList();
      if (ways.isEmpty()) {
        throw new PathRejectedException(
            Kind.ESCAPE,
            operand.relativePath(),
            "the program cannot reach this argument; add its boundary with alsoReading or alsoWriting");
      }
      // A read-only mount stays so where a writable directory was added.
      Path location =
          ways.stream().filter(Grant::writable).findFirst().orElse(ways.get(0)).locationOf(operand);
      Grant root = grants.get(0);
      if (root.holds(location)) {
        location = Path.of(".").resolve(root.location().relativize(location));
      }
      return Native.join(start, RawNames.bytes(location));
    };
  }
}
