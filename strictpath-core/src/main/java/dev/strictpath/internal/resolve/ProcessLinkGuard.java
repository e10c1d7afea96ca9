package dev.strictpath.internal.resolve;

import dev.strictpath.internal.parse.Printable;
import java.io.IOException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;

/**
 * Refuses a root that is reached through a link such as {@code /proc/<pid>/root}. The kernel jumps
 * to the process's own directory, but the link's text names a place on this host, so the canonical
 * path would be another directory.
 */
final class ProcessLinkGuard extends PathCursor {
  private final Path root;

  ProcessLinkGuard(Path root) {
    super(root);
    this.root = root;
  }

  @Override
  public Path readLink(Path name) throws IOException {
    boolean suspect = name.endsWith("root") || name.endsWith("cwd") || here().endsWith("fd");
    if (suspect && isInProc()) {
      throw new FileSystemException(
          Printable.escape(root.toString()),
          null,
          "a root cannot be reached through a process's link in /proc: it has no canonical path");
    }
    return super.readLink(name);
  }

  private boolean isInProc() {
    try {
      return Files.getFileStore(here()).type().equals("proc");
    } catch (IOException e) {
      return here().startsWith("/proc"); // the JDK has no table of mounts without it
    }
  }
}
