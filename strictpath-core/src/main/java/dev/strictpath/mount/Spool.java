package dev.strictpath.mount;

import static java.nio.file.StandardOpenOption.DELETE_ON_CLOSE;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;

import dev.strictpath.internal.engine.Contents;
import dev.strictpath.internal.engine.Operand;
import dev.strictpath.internal.ops.Undo;
import java.io.IOException;
import java.io.InputStream;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;

/**
 * A local copy of a file that is open for writing in an object store or a zip file, which take a
 * file only as a whole. It has no name, so a killed process leaves nothing.
 */
final class Spool {
  final FileChannel content;

  /** Whether it has something that the root does not. */
  boolean changed;

  Spool(Operand file, boolean empty) throws IOException {
    content =
        FileChannel.open(
            Files.createTempFile("strictpath-mount-", null), READ, WRITE, DELETE_ON_CLOSE);
    if (!empty) {
      try (Undo undo = new Undo(file.location(), content::close);
          InputStream in = Contents.newInputStream(file)) {
        in.transferTo(Channels.newOutputStream(content));
        undo.cancel();
      }
    }
  }

  void save(Operand file) throws IOException {
    if (changed) {
      Contents.writeAtomically(file, Channels.newInputStream(content.position(0)));
      changed = false;
    }
  }
}
