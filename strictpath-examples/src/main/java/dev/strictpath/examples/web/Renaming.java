package dev.strictpath.examples.web;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import dev.strictpath.VirtualPath;
import java.io.IOException;
import java.nio.file.FileSystem;
import java.nio.file.Files;

/** Moves by way of the file system, which keeps the links that SFTP users make from leading out. */
final class Renaming {
  private Renaming() {}

  /** Moves {@code from}, which was joined from {@code text}. */
  static void move(VirtualPath<UserUploads> from, String text, VirtualPath<UserUploads> to)
      throws IOException {
    if (from.isRegularFile(NOFOLLOW_LINKS) || to.isSymbolicLink()) {
      // No link moves, and a Path would lose the final slash or the link of the target.
      from.moveTo(to);
    } else {
      // Failures go to the client, so these paths have the text that it knows.
      FileSystem home = from.virtualRoot().asFileSystem();
      Files.move(
          home.getPath("/", from.virtualRoot().joinNoFollow(text).relativePath()),
          home.getPath("/", to.relativePath()));
    }
  }
}
