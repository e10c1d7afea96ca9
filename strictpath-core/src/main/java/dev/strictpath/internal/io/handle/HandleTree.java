package dev.strictpath.internal.io.handle;

import dev.strictpath.Enforcement;
import dev.strictpath.internal.io.Directory;
import dev.strictpath.internal.io.NameByName;
import dev.strictpath.internal.io.Tree;
import dev.strictpath.internal.parse.Platform;
import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.SecureDirectoryStream;

/** The {@code DIRECTORY_HANDLE} level: from one {@link SecureDirectoryStream} to the next. */
public record HandleTree(Path anchor) implements Tree {
  /** Neither a {@code chmod} nor a passing shortage of descriptors may lower the level. */
  public static boolean worksOn(Path anchor) throws IOException {
    try (DirectoryStream<Path> stream = Files.newDirectoryStream(anchor)) {
      return stream instanceof SecureDirectoryStream;
    } catch (AccessDeniedException e) {
      return Platform.of(anchor).isLinux()
          || (anchor.getParent() != null && worksOn(anchor.getParent()));
    }
  }

  @Override
  public Enforcement enforcement() {
    return Enforcement.DIRECTORY_HANDLE;
  }

  @Override
  public Directory open(Path location) throws IOException {
    return NameByName.open(HandleDirectory.openAnchor(anchor), anchor, location);
  }
}
