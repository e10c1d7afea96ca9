package dev.strictpath.internal.io.recheck;

import dev.strictpath.Enforcement;
import dev.strictpath.internal.io.Directory;
import dev.strictpath.internal.io.NameByName;
import dev.strictpath.internal.io.Tree;
import dev.strictpath.internal.parse.Platform;
import dev.strictpath.internal.resolve.PathEntries;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/**
 * The {@code RECHECK} level: every name is inspected just before it is used by path. A swap between
 * the look and the use is not seen.
 */
public record RecheckTree(Path anchor) implements Tree {
  @Override
  public Enforcement enforcement() {
    return Enforcement.RECHECK;
  }

  @Override
  public Directory open(Path location) throws IOException {
    Platform platform = Platform.of(anchor);
    NameByName.requireDirectory(PathEntries.kind(anchor, platform));
    return NameByName.open(new RecheckDirectory(platform, anchor), anchor, location);
  }

  @Override
  public boolean isSameFile(Path location, Path other) throws IOException {
    return Platform.of(anchor).isWindows() && Files.isSameFile(location, other);
  }
}
